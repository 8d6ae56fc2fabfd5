package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The data of an HDF4 array that is chunked, or else compressed whole, as one chunk. */
final class Hdf4Chunks implements Chunks {
  static final int DATA = 702;

  private static final int TABLE_AT = 25;
  private static final int RANK_AT = 31;

  private final Hdf4Elements elements;
  private final int elementBytes;
  private final ByteOrder order;
  private final int[] shape;
  private final int table;

  /** The tag and reference of each chunk, by its place counted in chunks. */
  private final Map<List<Integer>, Integer> index = new HashMap<>();

  private Hdf4Chunks(
      Hdf4Elements elements, int data, int[] extent, int elementBytes, ByteOrder order) {
    this.elements = elements;
    this.elementBytes = elementBytes;
    this.order = order;
    shape = extent.clone();
    ByteBuffer note = elements.special(DATA, data);
    if (note != null && note.getChar(0) == Hdf4Elements.CHUNKED) {
      table = note.getChar(TABLE_AT);
      // Each dimension has a flag, its length and that of a chunk.
      Arrays.setAll(shape, d -> note.getInt(RANK_AT + 12 * (d + 1)));
      if (note.getInt(RANK_AT) != shape.length || Arrays.stream(shape).anyMatch(n -> n < 1)) {
        throw FileBytes.damaged("its chunks have no size");
      }
    } else {
      table = 0;
      index.put(Arrays.stream(extent).mapToObj(unused -> 0).toList(), (DATA << 16) | data);
    }
  }

  /** {@code data} is the reference of the array's data, or 0 if it has none. */
  static Chunks of(
      Hdf4Elements elements, int data, int[] extent, int elementBytes, ByteOrder order) {
    Hdf4Elements.Span plain = elements.plain(DATA, data);
    if (plain == null) {
      return new Hdf4Chunks(elements, data, extent, elementBytes, order);
    }
    if (Arrays.stream(extent).asLongStream().reduce(elementBytes, Math::multiplyExact)
        > plain.length()) {
      throw FileBytes.damaged("an array has fewer bytes than its shape needs");
    }
    return new PlainChunks(elements.file(), plain.start(), extent, elementBytes, order, 0);
  }

  @Override
  public int[] shape() {
    return shape.clone();
  }

  @Override
  public @Nullable ByteBuffer read(int[] origin) {
    int size = Chunks.bytes(shape, elementBytes);
    if (index.isEmpty()) {
      readIndex();
    }
    List<Integer> place = new ArrayList<>();
    for (int d = 0; d < shape.length; d++) {
      place.add(origin[d] / shape[d]);
    }
    Integer key = index.get(place);
    ByteBuffer chunk = key == null ? null : elements.read(key >>> 16, key & 0xffff);
    if (chunk != null && chunk.limit() != size) {
      throw FileBytes.damaged("a chunk has the wrong size");
    }
    return chunk == null ? null : chunk.order(order);
  }

  private void readIndex() {
    ByteBuffer rows = Hdf4Table.read(elements, table).content(elements);
    while (rows.hasRemaining()) {
      List<Integer> place = new ArrayList<>();
      while (place.size() < shape.length) {
        place.add(rows.getInt());
      }
      index.put(place, rows.getInt());
    }
  }
}
