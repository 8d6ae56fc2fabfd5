package org.shaplm.io.array;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.Internal;

/**
 * Lays out the header of a NetCDF file with 64-bit offsets. Behind it the caller writes, high byte
 * first and in the order of their definition, the fixed variables and then each record of the
 * others. No writer need seek, which Hadoop does not allow.
 */
@Internal
public final class NetCdf3Writer {
  /** The most that a variable, or one record of it, may hold. */
  public static final long MAX_BYTES = (1L << 32) - 4;

  private record Entry(
      String name, NumberType type, List<String> dimensions, Map<String, Object> attributes) {}

  private final String recordDimension;
  private final int records;
  private final Map<String, Integer> dimensions = new LinkedHashMap<>();
  private final List<Entry> entries = new ArrayList<>();

  public NetCdf3Writer(String recordDimension, int records) {
    this.recordDimension = recordDimension;
    this.records = records;
    dimensions.put(recordDimension, 0);
  }

  public void dimension(String name, int length) {
    dimensions.put(name, length);
  }

  /**
   * Defines a variable, whose bytes must be a multiple of four. An attribute is a String, a
   * double[], a Float or an Integer.
   */
  public void variable(
      String name, NumberType type, List<String> over, Map<String, Object> attributes) {
    entries.add(new Entry(name, type, over, attributes));
  }

  public byte[] header(Map<String, Object> attributes) throws IOException {
    return header(attributes, header(attributes, 0).length);
  }

  private byte[] header(Map<String, Object> attributes, long dataStart) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeBytes("CDF\2");
    out.writeInt(records);
    out.writeInt(NetCdf3Header.DIMENSIONS);
    out.writeInt(dimensions.size());
    for (Map.Entry<String, Integer> dimension : dimensions.entrySet()) {
      writeText(out, dimension.getKey());
      out.writeInt(dimension.getValue());
    }
    writeAttributes(out, attributes);
    out.writeInt(NetCdf3Header.VARIABLES);
    out.writeInt(entries.size());
    long fixed = dataStart;
    long recorded =
        dataStart + entries.stream().filter(e -> !hasRecords(e)).mapToLong(this::size).sum();
    for (Entry entry : entries) {
      writeText(out, entry.name());
      out.writeInt(entry.dimensions().size());
      for (String dimension : entry.dimensions()) {
        out.writeInt(List.copyOf(dimensions.keySet()).indexOf(dimension));
      }
      writeAttributes(out, entry.attributes());
      writeType(out, entry.type());
      out.writeInt((int) size(entry));
      out.writeLong(hasRecords(entry) ? recorded : fixed);
      if (hasRecords(entry)) {
        recorded += size(entry);
      } else {
        fixed += size(entry);
      }
    }
    return bytes.toByteArray();
  }

  private boolean hasRecords(Entry entry) {
    return entry.dimensions().contains(recordDimension);
  }

  private long size(Entry entry) {
    return entry.dimensions().stream()
        .mapToLong(name -> Math.max(1, dimensions.getOrDefault(name, 1)))
        .reduce(entry.type().bytes(), Math::multiplyExact);
  }

  private static void writeAttributes(DataOutputStream out, Map<String, Object> attributes)
      throws IOException {
    out.writeInt(attributes.isEmpty() ? 0 : NetCdf3Header.ATTRIBUTES);
    out.writeInt(attributes.size());
    // Sorted, so that the same maps give the same bytes.
    for (Map.Entry<String, Object> attribute : new TreeMap<>(attributes).entrySet()) {
      writeText(out, attribute.getKey());
      Object value = attribute.getValue();
      if (value instanceof double[] numbers) {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * numbers.length);
        bytes.asDoubleBuffer().put(numbers);
        writeType(out, NumberType.FLOAT64);
        out.writeInt(numbers.length);
        out.write(bytes.array());
      } else if (value instanceof Number number) {
        boolean whole = number instanceof Integer;
        writeType(out, whole ? NumberType.INT32 : NumberType.FLOAT32);
        out.writeInt(1);
        out.writeInt(whole ? number.intValue() : Float.floatToIntBits(number.floatValue()));
      } else {
        writeType(out, NumberType.TEXT);
        writeText(out, value.toString());
      }
    }
  }

  private static void writeType(DataOutputStream out, NumberType type) throws IOException {
    out.writeInt(NetCdf3Header.TYPES.indexOf(type) + 1);
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(Arrays.copyOf(bytes, (int) NetCdf3Header.padded(bytes.length)));
  }
}
