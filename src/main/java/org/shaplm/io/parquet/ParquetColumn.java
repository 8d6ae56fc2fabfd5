package org.shaplm.io.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.shaplm.io.Column;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.NumberSpelling;

/** Turns one Parquet column's stored values into text and numbers. Times are given in UTC. */
record ParquetColumn(PrimitiveType field, int index) {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;

  Column.Type type() {
    var meaning = field.getLogicalTypeAnnotation();
    return switch (field.getPrimitiveTypeName()) {
      case DOUBLE, FLOAT -> Column.Type.NUMBER;
      case BOOLEAN -> Column.Type.FLAG;
      case INT32, INT64 ->
          meaning == null || meaning instanceof IntLogicalTypeAnnotation
              ? Column.Type.INTEGER
              : Column.Type.TEXT;
      default -> Column.Type.TEXT;
    };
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
      case BINARY, FIXED_LEN_BYTE_ARRAY ->
          field.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation decimal
              ? new BigDecimal(
                      new BigInteger(row.getBinary(index, 0).getBytes()), decimal.getScale())
                  .toPlainString()
              : row.getBinary(index, 0).toStringUsingUTF8().strip();
    };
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
      return Instant.EPOCH.plus(value, ChronoUnit.valueOf(time.getUnit().name())).toString();
    }
    boolean unsigned =
        meaning instanceof IntLogicalTypeAnnotation type
            && !type.isSigned()
            && type.getBitWidth() == 32;
    return Long.toString(unsigned ? Integer.toUnsignedLong((int) value) : value);
  }

  private static String legacyTime(ByteBuffer stored) {
    ByteBuffer bytes = stored.order(ByteOrder.LITTLE_ENDIAN);
    long nanos = bytes.getLong();
    return Instant.EPOCH
        .plus(bytes.getInt() - JULIAN_DAY_OF_EPOCH, ChronoUnit.DAYS)
        .plusNanos(nanos)
        .toString();
  }
}
