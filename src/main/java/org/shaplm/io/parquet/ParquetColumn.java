package org.shaplm.io.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.UUID;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Column;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.NumberSpelling;

/**
 * Turns one Parquet column's stored values into text and numbers.
 *
 * @param zone in which instants were meant, where the file tells; else they are given in UTC
 * @param newType whether it has a logical type that this version of the library does not know
 */
record ParquetColumn(PrimitiveType field, int index, @Nullable ZoneId zone, boolean newType) {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;

  Column.Type type() {
    var meaning = field.getLogicalTypeAnnotation();
    return switch (field.getPrimitiveTypeName()) {
      case DOUBLE, FLOAT -> Column.Type.NUMBER;
      case BOOLEAN -> Column.Type.FLAG;
      case INT32, INT64 ->
          meaning == null || (meaning instanceof IntLogicalTypeAnnotation && !isUnsigned(Long.SIZE))
              ? Column.Type.INTEGER
              : Column.Type.TEXT;
      default -> isHalfFloat() ? Column.Type.NUMBER : Column.Type.TEXT;
    };
  }

  boolean lacksZone() {
    return zone == null
        && (field.getPrimitiveTypeName() == PrimitiveTypeName.INT96
            || (field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
                && time.isAdjustedToUTC()));
  }

  private boolean isUnsigned(int bits) {
    return field.getLogicalTypeAnnotation() instanceof IntLogicalTypeAnnotation type
        && !type.isSigned()
        && type.getBitWidth() == bits;
  }

  /** No other logical type has two bytes. */
  private boolean isHalfFloat() {
    return field.getTypeLength() == Short.BYTES
        && (newType || String.valueOf(field.getLogicalTypeAnnotation()).equals("FLOAT16"));
  }

  double number(Group row) {
    if (row.getFieldRepetitionCount(index) == 0) {
      return Double.NaN;
    }
    if (field.getPrimitiveTypeName() == PrimitiveTypeName.DOUBLE) {
      return row.getDouble(index, 0);
    }
    if (field.getPrimitiveTypeName() == PrimitiveTypeName.BOOLEAN) {
      return row.getBoolean(index, 0) ? 1 : 0;
    }
    // Through its text, a float of 12.3 becomes the 12.3 that a CSV file would give.
    String text = text(row);
    return NumberSpelling.isPlain(text) ? Double.parseDouble(text) : Double.NaN;
  }

  String text(Group row) {
    if (row.getFieldRepetitionCount(index) == 0) {
      return "";
    }
    return switch (field.getPrimitiveTypeName()) {
      case DOUBLE -> CsvWriter.format(row.getDouble(index, 0));
      case FLOAT -> Float.toString(row.getFloat(index, 0));
      case BOOLEAN -> Boolean.toString(row.getBoolean(index, 0));
      case INT32 -> whole(row.getInteger(index, 0));
      case INT64 -> whole(row.getLong(index, 0));
      case INT96 -> legacyTime(row.getInt96(index, 0).toByteBuffer());
      case BINARY, FIXED_LEN_BYTE_ARRAY -> binary(row.getBinary(index, 0));
    };
  }

  private String binary(Binary value) {
    var meaning = field.getLogicalTypeAnnotation();
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale()).toPlainString();
    }
    ByteBuffer bytes = value.toByteBuffer().slice();
    if (meaning instanceof UUIDLogicalTypeAnnotation) {
      return new UUID(bytes.getLong(), bytes.getLong()).toString();
    }
    if (isHalfFloat()) {
      return Double.toString(halfFloat(bytes.order(ByteOrder.LITTLE_ENDIAN).getShort()));
    }
    String text = value.toStringUsingUTF8();
    // Bytes that are no text would all decode alike, and so merge their ids or groups.
    boolean raw =
        !(meaning instanceof StringLogicalTypeAnnotation)
            && text.chars().anyMatch(c -> c == 0xfffd || c < '\t');
    return raw ? HexFormat.of().formatHex(value.getBytes()) : text.strip();
  }

  /** IEEE 754: a sign, five bits of exponent and ten of fraction. */
  private static double halfFloat(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits < 0 ? -size : size;
  }

  private String whole(long value) {
    var meaning = field.getLogicalTypeAnnotation();
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(value).toString();
    }
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return BigDecimal.valueOf(value, decimal.getScale()).toPlainString();
    }
    if (meaning instanceof TimestampLogicalTypeAnnotation time) {
      Instant instant = Instant.EPOCH.plus(value, ChronoUnit.valueOf(time.getUnit().name()));
      return time.isAdjustedToUTC()
          ? onTheClock(instant)
          : CalendarTime.of(LocalDateTime.ofInstant(instant, ZoneOffset.UTC)).toString();
    }
    if (isUnsigned(Long.SIZE)) {
      return Long.toUnsignedString(value);
    }
    return Long.toString(isUnsigned(Integer.SIZE) ? Integer.toUnsignedLong((int) value) : value);
  }

  private String onTheClock(Instant instant) {
    return zone == null
        ? instant.toString()
        : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(instant.atZone(zone));
  }

  private String legacyTime(ByteBuffer stored) {
    ByteBuffer bytes = stored.order(ByteOrder.LITTLE_ENDIAN);
    long nanos = bytes.getLong();
    return onTheClock(
        Instant.EPOCH.plus(bytes.getInt() - JULIAN_DAY_OF_EPOCH, ChronoUnit.DAYS).plusNanos(nanos));
  }
}
