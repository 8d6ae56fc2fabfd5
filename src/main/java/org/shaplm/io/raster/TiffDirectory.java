package org.shaplm.io.raster;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Lays out the start of a big-endian TIFF or BigTIFF: the header, the directories and their values.
 */
final class TiffDirectory {
  private static final int ASCII = 2;
  private static final int SHORT = 3;
  private static final int LONG = 4;
  private static final int DOUBLE = 12;
  private static final int LONG8 = 16;

  private record Field(int type, int count, byte[] bytes) {}

  private final Map<Integer, Field> fields = new TreeMap<>();
  private final boolean big;

  /** The size of an offset, which is also the room for a value inside its entry. */
  private final int word;

  TiffDirectory(boolean big) {
    this.big = big;
    this.word = big ? Long.BYTES : Integer.BYTES;
  }

  void shorts(int tag, int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * values.length);
    Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
    put(tag, SHORT, values.length, bytes.array());
  }

  /** A number of 32 bits, in a BigTIFF too. */
  void flags(int tag, int value) {
    put(tag, LONG, 1, ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
  }

  void longs(int tag, long... values) {
    ByteBuffer bytes = ByteBuffer.allocate(word * values.length);
    Arrays.stream(values).forEach(value -> putWord(bytes, value));
    put(tag, big ? LONG8 : LONG, values.length, bytes.array());
  }

  void doubles(int tag, double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
    bytes.asDoubleBuffer().put(values);
    put(tag, DOUBLE, values.length, bytes.array());
  }

  void text(int tag, String value) {
    byte[] bytes = (value + '\0').getBytes(StandardCharsets.UTF_8);
    put(tag, ASCII, value.isEmpty() ? 0 : bytes.length, bytes);
  }

  private void put(int tag, int type, int count, byte[] bytes) {
    if (count > 0) {
      fields.put(tag, new Field(type, count, bytes));
    }
  }

  /** The header, a note that readers pass over, and the directories in their order. */
  static byte[] toBytes(byte[] note, List<TiffDirectory> directories) {
    boolean big = directories.get(0).big;
    int first = (big ? 16 : 8) + note.length + note.length % 2;
    ByteBuffer out =
        ByteBuffer.allocate(first + directories.stream().mapToInt(TiffDirectory::size).sum());
    out.put((byte) 'M').put((byte) 'M');
    if (big) {
      out.putShort((short) 43).putShort((short) Long.BYTES).putShort((short) 0).putLong(first);
    } else {
      out.putShort((short) 42).putInt(first);
    }
    out.put(note).position(first);
    directories.forEach(directory -> directory.writeTo(out));
    return out.array();
  }

  private int entriesSize() {
    return (big ? Long.BYTES : Short.BYTES) + fields.size() * (4 + 2 * word) + word;
  }

  private int size() {
    return entriesSize() + fields.values().stream().mapToInt(this::sizeOutside).sum();
  }

  private void writeTo(ByteBuffer out) {
    int next = out.position() + entriesSize();
    if (big) {
      out.putLong(fields.size());
    } else {
      out.putShort((short) fields.size());
    }
    for (Map.Entry<Integer, Field> entry : fields.entrySet()) {
      Field field = entry.getValue();
      out.putShort(entry.getKey().shortValue()).putShort((short) field.type());
      putWord(out, field.count());
      if (sizeOutside(field) == 0) {
        out.put(Arrays.copyOf(field.bytes(), word));
      } else {
        putWord(out, next);
        out.put(next, field.bytes());
        next += sizeOutside(field);
      }
    }
    putWord(out, next == out.limit() ? 0 : next);
    out.position(next);
  }

  /** Values start on even bytes. */
  private int sizeOutside(Field field) {
    int length = field.bytes().length;
    return length <= word ? 0 : length + length % 2;
  }

  private void putWord(ByteBuffer out, long value) {
    if (big) {
      out.putLong(value);
    } else {
      out.putInt((int) value);
    }
  }
}
