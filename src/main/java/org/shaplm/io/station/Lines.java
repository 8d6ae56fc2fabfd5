package org.shaplm.io.station;

import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Storage;
import org.shaplm.io.TextInput;

/** The lines of a GHCN file, none of which is long. */
final class Lines implements AutoCloseable {
  private static final int LONGEST = 1000;

  private final String path;
  private final TextInput text;
  private final char[] buffer = new char[1 << 15];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int limit;
  private long number;

  Lines(Storage storage, String path) {
    this.path = path;
    this.text = TextInput.open(storage, path, null);
  }

  /** The next line that is not blank, or null at the end. */
  @Nullable String next() {
    while (position < limit || refill()) {
      String found = readLine();
      if (!found.isBlank()) {
        return found;
      }
    }
    return null;
  }

  private String readLine() {
    number++;
    line.setLength(0);
    boolean ended = false;
    while (!ended && (position < limit || refill())) {
      int start = position;
      while (position < limit && buffer[position] != '\n') {
        position++;
      }
      line.append(buffer, start, position - start);
      ended = position++ < limit;
      if (line.length() > LONGEST) {
        throw refusal("it has over " + LONGEST + " characters, so this is no GHCN-Daily file");
      }
    }
    int end = line.length();
    return line.substring(0, end > 0 && line.charAt(end - 1) == '\r' ? end - 1 : end);
  }

  private boolean refill() {
    position = 0;
    limit = text.read(buffer, 0, buffer.length);
    return limit > 0;
  }

  String path() {
    return path;
  }

  long number() {
    return number;
  }

  InputException refusal(String problem) {
    return new InputException(path + ", line " + number + ": " + problem + ".");
  }

  @Override
  public void close() {
    text.close();
  }
}
