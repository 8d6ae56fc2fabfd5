package org.shaplm.io.csv;

import java.io.IOException;
import java.io.PushbackReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Column;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.NumberSpelling;
import org.shaplm.io.Storage;
import org.shaplm.io.TableDialect;
import org.shaplm.io.TablePart;
import org.shaplm.io.TextInput;
import org.shaplm.io.Warnings;

/** A delimited text file with a header. */
@Internal
public final class CsvPart implements TablePart {
  private static final int SAMPLE_CHARS = 1 << 18;

  private final String path;
  private final TextInput input;
  private final Warnings warnings;
  private final CsvRecords records;
  private final NumberSpelling numbers;
  private final List<String> columns;

  private CsvPart(
      String path,
      TextInput input,
      TableDialect dialect,
      Collection<String> wanted,
      Warnings warnings)
      throws IOException {
    this.path = path;
    this.input = input;
    this.warnings = warnings;
    PushbackReader reader = new PushbackReader(input, SAMPLE_CHARS);
    CsvLayout layout = CsvLayout.detect(sample(reader), dialect.delimiter(), wanted);
    numbers = new NumberSpelling(dialect.decimal(), layout.delimiter(), layout.sample());
    records = new CsvRecords(reader, path, layout.delimiter());
    boolean found = records.next();
    for (int i = 0; i < layout.titleRecords(); i++) {
      found = records.next();
    }
    List<String> names = new ArrayList<>(records.cells());
    if (layout.rowNames()) {
      // As in R's write.csv, the column of row names has no name.
      names.add(0, "");
      records.allowEscapedQuotes();
    }
    columns = found ? header(names, layout.sample()) : List.of();
  }

  public static CsvPart open(
      Storage storage,
      String path,
      TableDialect dialect,
      Collection<String> wanted,
      Warnings warnings) {
    TextInput input = TextInput.open(storage, path, dialect.encoding());
    try {
      return new CsvPart(path, input, dialect, wanted, warnings);
    } catch (IOException e) {
      input.close();
      throw Storage.failure("read", path, e);
    } catch (InputException e) {
      input.close();
      throw e;
    }
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public boolean next() {
    while (records.next()) {
      String first = records.cell(0);
      if (first.startsWith("#") && records.width() < columns.size()) {
        warnings.add("skipped a comment.", this::where);
      } else if (first.equals(columns.get(0)) && repeatsHeader()) {
        warnings.add("skipped a repeat of the header.", this::where);
      } else {
        checkWidth();
        if (first.equalsIgnoreCase("total") || first.equalsIgnoreCase("sum")) {
          warnings.add("this looks like a row of totals. If it is, remove it.", this::where);
        }
        return true;
      }
    }
    input.warnOfCodePage(warnings);
    return false;
  }

  /** Whether the row has fewer cells than the header. */
  public boolean isShort() {
    return records.width() < columns.size();
  }

  @Override
  public String text(int column) {
    return CsvWriter.unguard(records.cell(column));
  }

  @Override
  public double number(int column) {
    return numbers.parse(column, records.cell(column));
  }

  @Override
  public Column.Type type(int column) {
    return Column.Type.TEXT;
  }

  @Override
  public String where() {
    return path + ", line " + records.line();
  }

  @Override
  public void close() {
    input.close();
  }

  private boolean repeatsHeader() {
    for (int i = 1; i < columns.size(); i++) {
      if (!records.cell(i).equals(columns.get(i))) {
        return false;
      }
    }
    return columns.size() > 1;
  }

  private void checkWidth() {
    if (isShort()) {
      warnings.add("fewer cells than the header has; the last ones count as missing.", this::where);
    }
    for (int i = columns.size(); i < records.width(); i++) {
      if (!records.cell(i).isEmpty()) {
        throw new InputException(
            where()
                + " has "
                + records.width()
                + " cells, but the header has "
                + columns.size()
                + ". Put quotation marks around values that contain the delimiter, or name it with"
                + " --delimiter.");
      }
    }
  }

  /** Drops the nameless, empty columns that a trailing delimiter makes. */
  private static List<String> header(List<String> cells, List<List<String>> sample) {
    List<String> names = new ArrayList<>(cells);
    for (int last = names.size() - 1;
        last > 0 && names.get(last).isEmpty() && isEmpty(sample, last);
        last--) {
      names.remove(last);
    }
    return names.stream().map(CsvWriter::unguard).toList();
  }

  private static boolean isEmpty(List<List<String>> sample, int column) {
    return sample.stream().allMatch(cells -> column >= cells.size() || cells.get(column).isEmpty());
  }

  /** The first whole lines, which are then put back. */
  private static String sample(PushbackReader reader) throws IOException {
    char[] start = new char[SAMPLE_CHARS];
    int length = 0;
    for (int count = 0;
        count >= 0 && length < start.length;
        count = reader.read(start, length, start.length - length)) {
      length += count;
    }
    reader.unread(start, 0, length);
    String text = new String(start, 0, length);
    int lastBreak = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
    return length == start.length && lastBreak > 0 ? text.substring(0, lastBreak) : text;
  }
}
