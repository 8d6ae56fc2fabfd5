package org.shaplm.io.csv;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Storage;

/**
 * Splits text into records as RFC 4180 does, with any line ending, blanks around quotes, line
 * numbers for messages and bounded memory. A space as the delimiter means any run of blanks.
 */
@Internal
public final class CsvRecords {
  public static final int MAX_COLUMNS = 20_000;
  public static final int MAX_RECORD_CHARS = 4_000_000;
  private static final int END = -1;
  private static final int LONGEST_VECTOR = 100;
  private static final Pattern OPEN_VECTOR =
      Pattern.compile("c\\(((-?\\d[-+.\\de]*|NA|NaN)(, ?|$))+");

  private final Reader reader;
  private final String path;
  private final char delimiter;
  private final char[] buffer = new char[1 << 14];
  private int position;
  private int limit;
  private char[] cells = new char[1 << 10];
  private int length;
  private int[] ends = new int[16];
  private int width;
  private long nextLine = 1;
  private long line;
  private boolean startsQuoted;
  private boolean escapedQuotes;

  CsvRecords(Reader reader, String path, char delimiter) {
    this.reader = reader;
    this.path = path;
    this.delimiter = delimiter;
  }

  /** Moves to the next record that has any content. */
  boolean next() {
    while (peek() != END) {
      readRecord();
      for (int i = 0; i < length; i++) {
        if (!isBlank(cells[i])) {
          return true;
        }
      }
    }
    return false;
  }

  /** The line on which the record starts, counted from 1. */
  long line() {
    return line;
  }

  /** From here on a backslash before a quotation mark makes it text, as R's write.table has it. */
  void allowEscapedQuotes() {
    escapedQuotes = true;
  }

  boolean startsQuoted() {
    return startsQuoted;
  }

  int width() {
    return width;
  }

  /** A cell without the blanks around it; empty beyond the record's end. */
  String cell(int index) {
    if (index >= width) {
      return "";
    }
    int from = index == 0 ? 0 : ends[index - 1];
    int to = ends[index];
    while (from < to && isBlank(cells[from])) {
      from++;
    }
    while (to > from && isBlank(cells[to - 1])) {
      to--;
    }
    return new String(cells, from, to - from);
  }

  List<String> cells() {
    List<String> all = new ArrayList<>(width);
    for (int i = 0; i < width; i++) {
      all.add(cell(i));
    }
    return all;
  }

  /** Includes the no-break space, stray byte-order marks and DOS's end-of-file character. */
  static boolean isBlank(char c) {
    return c <= ' '
        || (c >= '\u00a0' && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }

  private void readRecord() {
    line = nextLine;
    length = 0;
    width = 0;
    int c;
    do {
      skipPadding();
      boolean quoted = peek() == '"';
      startsQuoted = width == 0 ? quoted : startsQuoted;
      if (quoted) {
        readQuoted();
      }
      for (c = take();
          c != END && c != '\n' && c != '\r' && (!isDelimiter(c) || (!quoted && isInsideVector(c)));
          c = take()) {
        append(c);
      }
      endCell();
    } while (isDelimiter(c));
    if (c == '\r' && peek() == '\n') {
      position++;
    }
    nextLine++;
  }

  private boolean isDelimiter(int c) {
    return c == delimiter || (delimiter == ' ' && c == '\t');
  }

  /** R writes a point of sf as c(16.8, 45.9), without quotation marks. */
  private boolean isInsideVector(int mark) {
    int from = width == 0 ? 0 : ends[width - 1];
    return length - from > 2
        && length - from < LONGEST_VECTOR
        && cells[from] == 'c'
        && cells[from + 1] == '('
        && (mark == ',' ? peek() == ' ' : mark == ' ' && cells[length - 1] == ',')
        && OPEN_VECTOR.matcher(new String(cells, from, length - from)).matches();
  }

  private void skipPadding() {
    for (int skipped = 0; peek() == ' ' || (peek() == '\t' && delimiter != '\t'); skipped++) {
      position++;
      if (skipped > MAX_RECORD_CHARS) {
        throw tooLong();
      }
    }
  }

  private void readQuoted() {
    position++;
    while (true) {
      int c = take();
      if (c == END) {
        throw new InputException(
            path
                + ", line "
                + line
                + ": a quotation mark is never closed. The file may be cut off.");
      }
      if (c == '\\' && escapedQuotes && peek() == '"') {
        c = take();
      } else if (c == '"') {
        if (peek() != '"') {
          return;
        }
        position++;
      } else if (c == '\n' || (c == '\r' && peek() != '\n')) {
        nextLine++;
      }
      append(c);
    }
  }

  private void append(int c) {
    if (length == cells.length) {
      if (length >= MAX_RECORD_CHARS) {
        throw tooLong();
      }
      cells = Arrays.copyOf(cells, Math.min(2 * length, MAX_RECORD_CHARS));
    }
    cells[length++] = (char) c;
  }

  private InputException tooLong() {
    return new InputException(
        path
            + ", line "
            + line
            + ": the row is longer than the limit of "
            + MAX_RECORD_CHARS
            + " characters. Check that this is a table, and that its quotation marks are closed.");
  }

  private void endCell() {
    if (width == MAX_COLUMNS) {
      throw new InputException(
          path + ", line " + line + ": more columns than the limit of " + MAX_COLUMNS + ".");
    }
    if (width == ends.length) {
      ends = Arrays.copyOf(ends, 2 * width);
    }
    ends[width++] = length;
  }

  private int take() {
    int c = peek();
    if (c != END) {
      position++;
    }
    return c;
  }

  private int peek() {
    if (position == limit) {
      try {
        limit = Math.max(0, reader.read(buffer, 0, buffer.length));
      } catch (IOException e) {
        throw Storage.failure("read", path, e);
      }
      position = 0;
    }
    return position < limit ? buffer[position] : END;
  }
}
