package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.util.Locale;
import org.shaplm.Internal;

/** How an array stores its elements. */
@Internal
public enum NumberType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  FLOAT32(4),
  FLOAT64(8),
  /** Characters, or anything else that is no number. */
  TEXT(1);

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  public int bytes() {
    return bytes;
  }

  public boolean isFloat() {
    return this == FLOAT32 || this == FLOAT64;
  }

  public boolean isUnsigned() {
    return !isFloat() && this == unsigned();
  }

  /** The same bits without a sign. */
  public NumberType unsigned() {
    return switch (this) {
      case INT8 -> UINT8;
      case INT16 -> UINT16;
      case INT32 -> UINT32;
      case INT64 -> UINT64;
      default -> this;
    };
  }

  /** The element of this index, in the buffer's byte order. */
  public double read(ByteBuffer elements, int index) {
    int at = index * bytes;
    return switch (this) {
      case INT8 -> elements.get(at);
      case UINT8, TEXT -> elements.get(at) & 0xff;
      case INT16 -> elements.getShort(at);
      case UINT16 -> elements.getShort(at) & 0xffff;
      case INT32 -> elements.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(elements.getInt(at));
      case INT64 -> (double) elements.getLong(at);
      case UINT64 -> (double) elements.getLong(at) + (elements.getLong(at) < 0 ? 0x1p64 : 0);
      case FLOAT32 -> elements.getFloat(at);
      case FLOAT64 -> elements.getDouble(at);
    };
  }

  /** As {@link #read}, but a float is the decimal that its writer meant: 0.1, not 0.100000001. */
  double readAsTyped(ByteBuffer elements, int index) {
    double value = read(elements, index);
    return this == FLOAT32 ? Double.parseDouble(Float.toString((float) value)) : value;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
