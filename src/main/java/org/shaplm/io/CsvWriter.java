package org.shaplm.io;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import org.shaplm.Internal;

/**
 * UTF-8 CSV with numbers that read back exactly. Text that a spreadsheet would run as a formula
 * gets an apostrophe in front, which {@link Table} takes off again.
 */
@Internal
public final class CsvWriter implements TableWriter {
  private static final Pattern SIGNED_NUMBER =
      Pattern.compile("[+-](\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?");
  private static final int FLUSH_CHARS = 1 << 15;

  private final OutputStream out;
  private final List<String> header;
  private final StringBuilder pending = new StringBuilder();
  private int column;

  /** Starts a table with its header; with an empty header, rows may have any width. */
  public CsvWriter(OutputStream out, List<String> header) throws IOException {
    this.out = out;
    this.header = List.copyOf(header);
    if (!header.isEmpty()) {
      for (String name : header) {
        text(name);
      }
      endRow();
    }
  }

  /** The shortest decimal that reads back as the same double. */
  public static String format(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    return NumberOutput.toString(value, true);
  }

  @Override
  public CsvWriter text(String value) {
    String safe = looksLikeFormula(value) ? "'" + value : value;
    if (needsQuotes(safe)) {
      cell().append('"').append(safe.replace("\"", "\"\"")).append('"');
    } else {
      cell().append(safe);
    }
    return this;
  }

  @Override
  public CsvWriter number(double value) {
    if (!Double.isFinite(value)) {
      String name = column < header.size() ? header.get(column) : "column " + (column + 1);
      throw new IllegalStateException("The value of " + name + " is " + value);
    }
    appendNumber(cell(), value);
    return this;
  }

  /** As {@link #format}, but quicker for the few decimals that most readings have. */
  private static void appendNumber(StringBuilder out, double value) {
    double size = Math.abs(value);
    long units = Math.round(size * 1e4);
    if (size < 1e-3 || size >= 1e7 || (double) units / 1e4 != size) {
      out.append(format(value));
      return;
    }
    out.append(value < 0 ? "-" : "").append(units / 10_000);
    int rest = (int) (units % 10_000);
    if (rest > 0) {
      out.append('.');
    }
    for (int place = 1000; rest > 0; rest %= place, place /= 10) {
      out.append((char) ('0' + rest / place));
    }
  }

  @Override
  public CsvWriter integer(long value) {
    cell().append(value);
    return this;
  }

  @Override
  public CsvWriter flag(boolean value) {
    cell().append(value);
    return this;
  }

  @Override
  public CsvWriter missing() {
    return text("");
  }

  @Override
  public void endRow() throws IOException {
    if (!header.isEmpty() && column != header.size()) {
      throw new IllegalStateException(column + " cells under a header of " + header.size());
    }
    column = 0;
    if (pending.append('\n').length() >= FLUSH_CHARS) {
      drain();
    }
  }

  @Override
  public void close() throws IOException {
    drain();
    out.close();
  }

  /** Undoes the guard that {@link #text} puts before a formula. */
  public static String unguard(String text) {
    return text.startsWith("'") && looksLikeFormula(text) ? text.substring(1) : text;
  }

  private static boolean looksLikeFormula(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c != '\'' && !Character.isWhitespace(c)) {
        return "=+-@".indexOf(c) >= 0 && !SIGNED_NUMBER.matcher(text).matches();
      }
    }
    return false;
  }

  private static boolean needsQuotes(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      // Semicolons and tabs too: some spreadsheets split there, and could find a formula after.
      if (c == ',' || c == '"' || c == ';' || c < ' ') {
        return true;
      }
    }
    return false;
  }

  private StringBuilder cell() {
    return column++ == 0 ? pending : pending.append(',');
  }

  private void drain() throws IOException {
    out.write(pending.toString().getBytes(StandardCharsets.UTF_8));
    pending.setLength(0);
  }
}
