package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.shaplm.Internal;

/**
 * Reads an array one two-dimensional plane at a time, and holds one row of its chunks.
 *
 * <p>A chunk of a cube often spans many times, and would be unpacked anew for each. So as many of
 * its planes as fit in a budget are kept for the times that follow.
 */
@Internal
public final class Planes {
  private static final ByteBuffer UNWRITTEN = ByteBuffer.allocate(0);
  private static final long BUDGET =
      Math.min(
          128L << 20,
          Runtime.getRuntime().maxMemory() / 8 / Runtime.getRuntime().availableProcessors());

  private final Chunks chunks;
  private final NumberType type;
  private final int[] box;
  private final int rows;
  private final int columns;
  private final int times;

  /** How many times are kept of each chunk. */
  private final int depth;

  /** Of each chunk, the kept times, by row and column. */
  private final Map<Long, ByteBuffer> blocks = new HashMap<>();

  /** The indices of the first kept plane, and the chosen plane's distance from it. */
  private int[] first = new int[0];

  private int ahead;
  private long lastKey = -1;
  private ByteBuffer last = UNWRITTEN;

  /**
   * Names the dimensions of the rows, the columns and the times; the last is -1 if there is none.
   *
   * @param type may differ from the array's own in its sign
   */
  public Planes(Variable array, NumberType type, int rows, int columns, int times) {
    this.chunks = array.chunks();
    this.type = type;
    this.rows = rows;
    this.columns = columns;
    this.times = times;
    box = chunks.shape();
    Chunks.bytes(box, type.bytes());
    int width = covering(array.shape()[columns], box[columns]);
    Chunks.bytes(new int[] {box[rows], width}, type.bytes());
    long plane = (long) covering(array.shape()[rows], box[rows]) * width * type.bytes();
    depth = times < 0 ? 1 : (int) Math.max(1, Math.min(box[times], BUDGET / plane));
  }

  private static int covering(int length, int step) {
    return ((length - 1) / step + 1) * step;
  }

  /** Picks a plane by an index for each dimension, which is 0 for the rows and the columns. */
  public void select(int[] indices) {
    int[] start = indices.clone();
    ahead = times < 0 ? 0 : indices[times] % box[times] % depth;
    if (ahead > 0) {
      start[times] -= ahead;
    }
    if (!Arrays.equals(start, first)) {
      forget();
      first = start;
    }
  }

  /** NaN where nothing was written. Ask row by row, or chunks are unpacked again and again. */
  public double value(int row, int column) {
    int blockRow = row / box[rows];
    int blockColumn = column / box[columns];
    long key = ((long) blockRow << Integer.SIZE) | blockColumn;
    if (key != lastKey) {
      if (depth == 1 && lastKey >> Integer.SIZE != blockRow) {
        forget();
      }
      last = blocks.computeIfAbsent(key, unused -> block(blockRow, blockColumn));
      lastKey = key;
    }
    int element = (ahead * box[rows] + row % box[rows]) * box[columns] + column % box[columns];
    return last.limit() == 0 ? Double.NaN : type.read(last, element);
  }

  /** Frees the chunks, unless they hold times that may be asked for next. */
  public void release() {
    if (depth == 1) {
      forget();
    }
  }

  private void forget() {
    blocks.clear();
    last = UNWRITTEN;
    lastKey = -1;
  }

  private ByteBuffer block(int blockRow, int blockColumn) {
    int[] origin = new int[box.length];
    int[] strides = new int[box.length];
    int size = 1;
    int start = 0;
    for (int d = box.length - 1; d >= 0; d--) {
      strides[d] = size;
      size *= box[d];
      origin[d] = first[d] - first[d] % box[d];
      start += first[d] % box[d] * strides[d];
    }
    origin[rows] = blockRow * box[rows];
    origin[columns] = blockColumn * box[columns];
    ByteBuffer chunk = chunks.read(origin);
    if (chunk == null) {
      return UNWRITTEN;
    }
    boolean inOrder = times < rows && rows < columns;
    return inOrder && size == depth * box[rows] * box[columns]
        ? chunk
        : extract(chunk, start, strides);
  }

  private ByteBuffer extract(ByteBuffer chunk, int start, int[] strides) {
    int bytes = type.bytes();
    int planes = times < 0 ? 1 : Math.min(depth, box[times] - first[times] % box[times]);
    int run = strides[columns] == 1 ? box[columns] : 1;
    byte[] kept = new byte[planes * box[rows] * box[columns] * bytes];
    int to = 0;
    for (int plane = 0; plane < planes; plane++) {
      for (int row = 0; row < box[rows]; row++) {
        int line = start + (plane == 0 ? 0 : plane * strides[times]) + row * strides[rows];
        for (int column = 0; column < box[columns]; column += run, to += run * bytes) {
          int from = (line + column * strides[columns]) * bytes;
          // The last chunk of a plain array ends with the array.
          if (from < chunk.limit()) {
            chunk.get(from, kept, to, Math.min(run * bytes, chunk.limit() - from));
          }
        }
      }
    }
    return ByteBuffer.wrap(kept).order(chunk.order());
  }
}
