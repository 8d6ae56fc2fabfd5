package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Cuts an array that is stored in one uncompressed run, or one for each record, into chunks. */
final class PlainChunks implements Chunks {
  private static final int CHUNK_BYTES = 1 << 16;

  private final FileBytes file;
  private final long start;
  private final int[] extent;
  private final ByteOrder order;
  private final long[] strides;
  private final int[] shape;

  /** The slowest dimension along which a chunk has more than one element. */
  private final int cut;

  private final long cutBytes;

  /** {@code recordBytes} is the step along the first dimension, or 0 if nothing lies between. */
  PlainChunks(
      FileBytes file, long start, int[] extent, int bytes, ByteOrder order, long recordBytes) {
    this.file = file;
    this.start = start;
    this.extent = extent.length == 0 ? new int[] {1} : extent;
    this.order = order;
    int rank = this.extent.length;
    strides = new long[rank];
    long size = bytes;
    for (int d = rank - 1; d >= 0; d--) {
      strides[d] = size;
      size = Math.multiplyExact(size, this.extent[d]);
    }
    // A chunk is some rows of one plane, so that a cube is read a slice at a time.
    int slowest = Math.max(rank - 2, 0);
    while (strides[slowest] > CHUNK_BYTES && slowest < rank - 1) {
      slowest++;
    }
    cut = slowest;
    shape = this.extent.clone();
    Arrays.fill(shape, 0, cut, 1);
    boolean interleaved = recordBytes > 0 && cut == 0;
    shape[cut] =
        interleaved
            ? 1
            : (int) Math.max(1, Math.min(shape[cut], CHUNK_BYTES / Math.max(1, strides[cut])));
    cutBytes = strides[cut];
    if (recordBytes > 0) {
      strides[0] = recordBytes;
    }
    if (size > 0) {
      int[] last = Arrays.stream(this.extent).map(length -> length - 1).toArray();
      file.require(start, Math.addExact(offset(last), bytes));
    }
  }

  @Override
  public int[] shape() {
    return shape.clone();
  }

  @Override
  public ByteBuffer read(int[] origin) {
    long steps = Math.min(shape[cut], extent[cut] - origin[cut]);
    return file.read(start + offset(origin), steps * cutBytes).order(order);
  }

  private long offset(int[] indices) {
    long offset = 0;
    for (int d = 0; d < indices.length; d++) {
      offset = Math.addExact(offset, Math.multiplyExact(strides[d], indices[d]));
    }
    return offset;
  }
}
