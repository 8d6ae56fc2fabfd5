package org.shaplm.io.raster;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Cuts a map, which comes row by row, into the deflated tiles of itself and of its overviews. Each
 * overview has half the size of the one before, down to a single tile.
 */
final class TilePyramid {
  private static final int USUAL_SIDE = 256;
  private static final int LEAST_SIDE = 16;

  /** A very wide map gets smaller tiles, so that a row of them stays below this. */
  private static final long MAX_ROW_BYTES = 32L << 20;

  /** Where a tile lies among the bytes that were written. */
  record Span(long start, int length) {}

  /** The map or an overview, with its tiles row by row. */
  record Level(int width, int height, List<Span> tiles) {}

  private final GeoTiffEncoder encoder;
  private final int bands;
  private final int noData;
  private final int side;
  private final List<Level> levels = new ArrayList<>();

  /** Of each level, the rows of its unfinished tiles: the bits of each pixel's bands. */
  private final List<List<int[]>> pending = new ArrayList<>();

  private final int[] rowsDone;
  private long written;

  TilePyramid(GeoTiffEncoder encoder) {
    this.encoder = encoder;
    bands = encoder.bands().size();
    noData = encoder.bits(Double.NaN);
    int width = encoder.grid().width();
    int height = encoder.grid().height();
    long fitting = Long.highestOneBit(MAX_ROW_BYTES / Integer.BYTES / bands / width);
    side = (int) Math.max(LEAST_SIDE, Math.min(USUAL_SIDE, fitting));
    while (true) {
      levels.add(new Level(width, height, new ArrayList<>()));
      pending.add(new ArrayList<>());
      if (Math.max(width, height) <= side) {
        break;
      }
      width = (width + 1) / 2;
      height = (height + 1) / 2;
    }
    rowsDone = new int[levels.size()];
  }

  int side() {
    return side;
  }

  /** From the full size down. */
  List<Level> levels() {
    return levels;
  }

  /** Takes the next strip, as the encoder made it, and writes the tiles that it completes. */
  void add(byte[] strip, OutputStream out) throws IOException {
    IntBuffer samples = ByteBuffer.wrap(GeoTiffEncoder.inflate(strip)).asIntBuffer();
    while (samples.hasRemaining()) {
      int[] row = new int[bands * levels.get(0).width()];
      samples.get(row);
      add(0, row, out);
    }
  }

  private void add(int level, int[] row, OutputStream out) throws IOException {
    List<int[]> rows = pending.get(level);
    rows.add(row);
    boolean last = ++rowsDone[level] == levels.get(level).height();
    boolean pair = rows.size() % 2 == 0;
    if (level + 1 < levels.size() && (pair || last)) {
      add(level + 1, halved(pair ? rows.get(rows.size() - 2) : row, row), out);
    }
    if (rows.size() == side || last) {
      for (int left = 0; left < row.length; left += side * bands) {
        byte[] tile = tile(rows, left);
        levels.get(level).tiles().add(new Span(written, tile.length));
        written += tile.length;
        out.write(tile);
      }
      rows.clear();
    }
  }

  private byte[] tile(List<int[]> rows, int left) {
    int[] samples = new int[side * side * bands];
    Arrays.fill(samples, noData);
    for (int r = 0; r < rows.size(); r++) {
      int count = Math.min(side * bands, rows.get(r).length - left);
      System.arraycopy(rows.get(r), left, samples, r * side * bands, count);
    }
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * samples.length);
    bytes.asIntBuffer().put(samples);
    return GeoTiffEncoder.deflate(bytes.array());
  }

  /** Of four pixels, the mean of those that have a value; of labels, the first. */
  private int[] halved(int[] upper, int[] lower) {
    int[] half = new int[(upper.length / bands + 1) / 2 * bands];
    for (int at = 0; at < half.length; at++) {
      int left = 2 * at - at % bands;
      int right = left + bands < upper.length ? left + bands : left;
      int first = noData;
      double sum = 0;
      int count = 0;
      for (int corner = 0; corner < 4; corner++) {
        int bits = (corner < 2 ? upper : lower)[corner % 2 == 0 ? left : right];
        if (bits != noData) {
          first = count++ == 0 ? bits : first;
          sum += Float.intBitsToFloat(bits);
        }
      }
      half[at] = encoder.integers() || count == 0 ? first : encoder.bits(sum / count);
    }
    return half;
  }
}
