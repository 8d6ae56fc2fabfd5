package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shaplm.InputException;

/** Parses the classic NetCDF formats: CDF-1, CDF-2 with 64-bit offsets, and CDF-5. */
final class NetCdf3Header {
  static final int DIMENSIONS = 10;
  static final int VARIABLES = 11;
  static final int ATTRIBUTES = 12;

  /** By their codes, which count from 1. */
  static final List<NumberType> TYPES =
      List.of(
          NumberType.INT8,
          NumberType.TEXT,
          NumberType.INT16,
          NumberType.INT32,
          NumberType.FLOAT32,
          NumberType.FLOAT64,
          NumberType.UINT8,
          NumberType.UINT16,
          NumberType.UINT32,
          NumberType.INT64,
          NumberType.UINT64);

  /** The record dimension has the length 0. */
  private record Dimension(String name, int length) {}

  private record Entry(
      String name, List<Dimension> dimensions, Attributes attributes, NumberType type, long start) {
    boolean hasRecords() {
      return !dimensions.isEmpty() && dimensions.get(0).length() == 0;
    }

    long bytesPerRecord() {
      return dimensions.stream()
          .skip(1)
          .mapToLong(Dimension::length)
          .reduce(type.bytes(), Math::multiplyExact);
    }
  }

  private final FileBytes file;
  private final int version;
  private long position;

  private NetCdf3Header(FileBytes file) {
    this.file = file;
    version = next(Integer.BYTES).get(3);
    if (version != 1 && version != 2 && version != 5) {
      throw new InputException("it starts like NetCDF, but is of no known version");
    }
  }

  static ArrayFile parse(FileBytes file) {
    return new NetCdf3Header(file).parse();
  }

  private ArrayFile parse() {
    long records = word(version == 5);
    List<Dimension> dimensions = new ArrayList<>();
    for (int left = listLength(DIMENSIONS); left > 0; left--) {
      dimensions.add(new Dimension(name(), count()));
    }
    Attributes global = attributes();
    List<Entry> entries = new ArrayList<>();
    for (int left = listLength(VARIABLES); left > 0; left--) {
      entries.add(entry(dimensions));
    }
    List<Entry> recorded = entries.stream().filter(Entry::hasRecords).toList();
    // Only a lone variable's records have no padding.
    long recordBytes =
        recorded.size() == 1
            ? recorded.get(0).bytesPerRecord()
            : recorded.stream().mapToLong(entry -> padded(entry.bytesPerRecord())).sum();
    if (records == -1 && recordBytes > 0) {
      // A streaming writer could not go back to note the count.
      records = (file.length() - recorded.get(0).start()) / recordBytes;
    }
    if (records < 0 || records > Integer.MAX_VALUE) {
      throw FileBytes.damaged("it counts " + records + " records");
    }
    List<Variable> variables = new ArrayList<>();
    for (Entry entry : entries) {
      variables.add(variable(entry, (int) records, recordBytes));
    }
    return new ArrayFile("NetCDF-3", global, variables);
  }

  private Entry entry(List<Dimension> all) {
    String name = name();
    List<Dimension> own = new ArrayList<>();
    for (int left = count(); left > 0; left--) {
      own.add(all.get(count()));
    }
    Attributes attributes = attributes();
    NumberType type = type();
    // The stated size is capped for large variables, so it is worked out anew.
    word(version == 5);
    return new Entry(name, own, attributes, type, word(version != 1));
  }

  private Variable variable(Entry entry, int records, long recordBytes) {
    int[] shape = entry.dimensions().stream().mapToInt(Dimension::length).toArray();
    if (entry.hasRecords()) {
      shape[0] = records;
    }
    if (entry.start() < position && Arrays.stream(shape).allMatch(length -> length > 0)) {
      throw FileBytes.damaged(entry.name() + " starts inside the header");
    }
    return new Variable(
        entry.name(),
        entry.dimensions().stream().map(Dimension::name).toList(),
        shape,
        entry.type(),
        entry.attributes(),
        new PlainChunks(
            file,
            entry.start(),
            shape,
            entry.type().bytes(),
            ByteOrder.BIG_ENDIAN,
            entry.hasRecords() ? recordBytes : 0));
  }

  private Attributes attributes() {
    Attributes attributes = new Attributes();
    for (int left = listLength(ATTRIBUTES); left > 0; left--) {
      String name = name();
      NumberType type = type();
      attributes.put(name, type, next((long) count() * type.bytes()));
    }
    return attributes;
  }

  private int listLength(int tag) {
    long found = word(false);
    int length = count();
    if (found != tag && (found != 0 || length != 0)) {
      throw FileBytes.damaged("its header is out of order");
    }
    return length;
  }

  private NumberType type() {
    long code = word(false);
    if (code < 1 || code > TYPES.size()) {
      throw FileBytes.damaged("it has the unknown type " + code);
    }
    return TYPES.get((int) code - 1);
  }

  private String name() {
    return new String(next(count()).array(), StandardCharsets.UTF_8);
  }

  private int count() {
    long count = word(version == 5);
    if (count < 0 || count > Integer.MAX_VALUE) {
      throw FileBytes.damaged("its header has the count " + count);
    }
    return (int) count;
  }

  private long word(boolean wide) {
    return wide ? next(Long.BYTES).getLong() : next(Integer.BYTES).getInt();
  }

  private ByteBuffer next(long bytes) {
    ByteBuffer read = file.read(position, bytes);
    position += padded(bytes);
    return read;
  }

  static long padded(long bytes) {
    return (bytes + 3) & ~3L;
  }
}
