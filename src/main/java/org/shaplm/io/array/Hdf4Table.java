package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * The header of what HDF4 calls a Vdata: a table, which holds an attribute or a list of chunks.
 *
 * @param type the code of its first field's type
 */
record Hdf4Table(int reference, String name, String kind, int type, int rows, int rowBytes) {
  static final int HEADER = 1962;
  private static final int ROWS = 1963;

  static Hdf4Table read(Hdf4Elements elements, int reference) {
    ByteBuffer header = elements.require(HEADER, reference).position(Short.BYTES);
    int rows = header.getInt();
    int rowBytes = header.getChar();
    int fields = header.getChar();
    int type = fields == 0 ? 0 : header.getChar(header.position());
    // Each field has a type, a size, an offset, a count and a name.
    header.position(header.position() + 4 * Short.BYTES * fields);
    for (int field = 0; field < fields; field++) {
      text(header);
    }
    return new Hdf4Table(reference, text(header), text(header), type, rows, rowBytes);
  }

  ByteBuffer content(Hdf4Elements elements) {
    return rows == 0
        ? ByteBuffer.allocate(0)
        : elements.require(ROWS, reference).limit(Math.multiplyExact(rows, rowBytes));
  }

  /** Reads a length and so many characters. */
  static String text(ByteBuffer in) {
    byte[] bytes = new byte[in.getChar()];
    in.get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
