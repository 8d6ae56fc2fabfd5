package org.shaplm.io.vector;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/**
 * The geometries of a .shp file, in the order of its .shx index. An edit can leave a stale record
 * in place and append the new one, so only without an index is the file read straight through.
 */
final class ShapeRecords implements AutoCloseable {
  static final int MAGIC = 9994;

  private static final int HEADER = 100;
  private static final int POINT = 1;
  private static final int LINE = 3;
  private static final int POLYGON = 5;
  private static final int MULTIPOINT = 8;
  private static final int MULTIPATCH = 31;

  /** The type, and the bounding box of all but a point. */
  private static final int RECORD_START = 36;

  private final ShapefileFiles files;
  private final long length;
  private final long count;
  private final @Nullable InputStream index;
  private InputStream shapes;
  private long position = HEADER;
  private long number;

  ShapeRecords(ShapefileFiles files) throws IOException {
    this.files = files;
    length = length("shp");
    count = files.size("shx") < 0 ? -1 : (length("shx") - HEADER) / 8;
    shapes = afterHeader("shp");
    index = count < 0 ? null : afterHeader("shx");
  }

  /** The kind of geometry that a file's header declares. */
  static String kind(ByteBuffer header) {
    int type = header.limit() < RECORD_START ? 0 : Integer.reverseBytes(header.getInt(32));
    return switch (type == MULTIPATCH ? 0 : type % 10) {
      case POINT, MULTIPOINT -> "POINT";
      case POLYGON -> "POLYGON";
      default -> "";
    };
  }

  /** Null at the end. */
  @Nullable Shape next() throws IOException {
    if (index == null ? position >= length : number == count) {
      return null;
    }
    number++;
    if (index != null) {
      moveTo(2 * Integer.toUnsignedLong(read(index, 8).getInt()));
    }
    long size = 2 * Integer.toUnsignedLong(read(shapes, 8).getInt(4));
    position += 8 + size;
    if (position > length || size < 4) {
      throw damaged();
    }
    if (size > Shape.MAX_BYTES) {
      throw new InputException(where() + ": " + Shape.TOO_MANY_VERTICES + ".");
    }
    try {
      return shape(read(shapes, (int) size).order(ByteOrder.LITTLE_ENDIAN));
    } catch (IndexOutOfBoundsException e) {
      throw damaged();
    }
  }

  String where() {
    return files.name("shp") + ", feature " + number;
  }

  @Override
  public void close() {
    Features.closeQuietly(shapes, index);
  }

  private Shape shape(ByteBuffer record) {
    int type = record.getInt(0);
    if (type == 0 || type == MULTIPATCH) {
      return type == 0 ? Shape.NONE : Shape.other("MultiPatch");
    }
    // The types with heights or measures are 10 and 20 more, and hold those after the x and y.
    return switch (type < 30 ? type % 10 : 0) {
      case POINT -> point(record, 4);
      case MULTIPOINT ->
          switch (record.getInt(RECORD_START)) {
            case 0 -> Shape.NONE;
            case 1 -> point(record, RECORD_START + 4);
            default -> Shape.other("MultiPoint");
          };
      case LINE -> Shape.other("LineString");
      case POLYGON -> Shape.area(Rings.nested(rings(record)));
      default -> throw damaged();
    };
  }

  /** The format takes any number below -1e38 for no value. */
  private static Shape point(ByteBuffer record, int at) {
    double x = record.getDouble(at);
    return x < -1e38 ? Shape.NONE : Shape.point(x, record.getDouble(at + 8));
  }

  private List<double[]> rings(ByteBuffer record) {
    int parts = record.getInt(RECORD_START);
    int points = record.getInt(RECORD_START + 4);
    long first = RECORD_START + 8 + 4L * parts;
    if (parts < 0 || points < 0 || first + 16L * points > record.limit()) {
      throw damaged();
    }
    if (points > Shape.MAX_VERTICES) {
      throw new InputException(where() + ": " + Shape.TOO_MANY_VERTICES + ".");
    }
    List<double[]> rings = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      int from = record.getInt(RECORD_START + 8 + 4 * part);
      int to = part + 1 < parts ? record.getInt(RECORD_START + 12 + 4 * part) : points;
      if (from < 0 || to < from || to > points) {
        throw damaged();
      }
      double[] ring = new double[2 * (to - from)];
      for (int i = 0; i < ring.length; i++) {
        ring[i] = record.getDouble((int) first + 16 * from + 8 * i);
        if (!Double.isFinite(ring[i])) {
          throw damaged();
        }
      }
      rings.add(ring);
    }
    return rings;
  }

  private void moveTo(long offset) throws IOException {
    if (offset < HEADER || offset >= length) {
      throw damaged();
    }
    if (offset < position) {
      shapes.close();
      shapes = afterHeader("shp");
      position = HEADER;
    }
    shapes.skipNBytes(offset - position);
    position = offset;
  }

  /** The length that a file's header gives, which the file must have. */
  private long length(String ending) throws IOException {
    try (InputStream in = files.open(ending)) {
      ByteBuffer header = ByteBuffer.wrap(in.readNBytes(HEADER));
      if (header.limit() >= 4 && header.getInt(0) != MAGIC) {
        throw new InputException(files.name(ending) + " is not part of a shapefile.");
      }
      long declared = header.limit() < HEADER ? 0 : 2 * Integer.toUnsignedLong(header.getInt(24));
      if (declared < HEADER || declared > files.size(ending)) {
        throw Features.cutOff(files.name(ending));
      }
      return declared;
    }
  }

  private InputStream afterHeader(String ending) throws IOException {
    InputStream in = files.open(ending);
    in.skipNBytes(HEADER);
    return in;
  }

  static ByteBuffer read(InputStream in, int size) throws IOException {
    byte[] bytes = in.readNBytes(size);
    if (bytes.length < size) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes);
  }

  private InputException damaged() {
    return Features.cutOff(where());
  }
}
