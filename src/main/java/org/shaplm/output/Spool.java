package org.shaplm.output;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Storage;

/**
 * Sorts encoded rows into groups in one pass and in bounded memory. Rows go to one scratch file in
 * runs, so that a task can read its own group and no other.
 */
@Internal
public final class Spool {
  /** The name of the only group when there is no group column. */
  public static final String WHOLE_TABLE = "all";

  private static final int BUFFER_BYTES = 4 << 20;
  private static final int MOST_GROUPS = 200_000;

  private final OutputStream out;
  private final Map<String, ByteArrayOutputStream> buffers = new HashMap<>();
  private final Map<String, long[]> runs = new HashMap<>();
  private long buffered;
  private long written;

  /** Takes rows off the front of a buffer. */
  public interface RowReader {
    void readRow(ByteBuffer rows) throws IOException;
  }

  /** Adds every row to a spool. */
  public interface Filler {
    void fill(Spool spool) throws IOException;
  }

  private Spool(OutputStream out) {
    this.out = out;
  }

  /** Writes the file, and returns the offset and the length of each run of each group. */
  public static Map<String, long[]> write(Storage storage, String path, Filler filler) {
    Map<String, long[]> index = new HashMap<>();
    storage.write(
        path,
        out -> {
          Spool spool = new Spool(out);
          filler.fill(spool);
          spool.flush();
          index.putAll(spool.runs);
        });
    return index;
  }

  /** Reads one group's rows in the order that they were added. */
  public static void read(Storage storage, String path, long[] runs, RowReader reader) {
    try (DataInputStream in = new DataInputStream(storage.stream(path))) {
      long position = 0;
      for (int i = 0; i < runs.length; i += 2) {
        byte[] run = new byte[(int) runs[i + 1]];
        in.skipNBytes(runs[i] - position);
        in.readFully(run);
        position = runs[i] + run.length;
        for (ByteBuffer rows = ByteBuffer.wrap(run); rows.hasRemaining(); ) {
          reader.readRow(rows);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }

  /** A row as its numbers, and then each text's length and bytes. */
  public static byte[] encode(double[] numbers, String... texts) {
    byte[][] bytes = new byte[texts.length][];
    int size = Double.BYTES * numbers.length;
    for (int i = 0; i < texts.length; i++) {
      bytes[i] = texts[i].getBytes(StandardCharsets.UTF_8);
      size += Integer.BYTES + bytes[i].length;
    }
    ByteBuffer row = ByteBuffer.allocate(size);
    for (double number : numbers) {
      row.putDouble(number);
    }
    for (byte[] text : bytes) {
      row.putInt(text.length).put(text);
    }
    return row.array();
  }

  public static String readText(ByteBuffer rows) {
    byte[] text = new byte[rows.getInt()];
    rows.get(text);
    return text.length == 0 ? "" : new String(text, StandardCharsets.UTF_8);
  }

  /** Makes a group known, though it may never get a row. */
  public void declare(String group) {
    if (runs.putIfAbsent(group, new long[0]) == null && runs.size() > MOST_GROUPS) {
      throw new InputException(
          "The group column has more distinct values than the limit of "
              + MOST_GROUPS
              + ". Each group has a model of its own, so --group should name a column such as the"
              + " date.");
    }
  }

  public void add(String group, byte[] row) throws IOException {
    if (!buffers.containsKey(group)) {
      declare(group);
    }
    buffers.computeIfAbsent(group, unused -> new ByteArrayOutputStream()).writeBytes(row);
    buffered += row.length;
    if (buffered > BUFFER_BYTES) {
      flush();
    }
  }

  private void flush() throws IOException {
    for (Map.Entry<String, ByteArrayOutputStream> entry : buffers.entrySet()) {
      long[] before = runs.getOrDefault(entry.getKey(), new long[0]);
      long[] after = Arrays.copyOf(before, before.length + 2);
      after[before.length] = written;
      after[before.length + 1] = entry.getValue().size();
      runs.put(entry.getKey(), after);
      entry.getValue().writeTo(out);
      written += entry.getValue().size();
    }
    buffers.clear();
    buffered = 0;
  }
}
