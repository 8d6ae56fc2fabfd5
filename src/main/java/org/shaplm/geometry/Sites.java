package org.shaplm.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import org.shaplm.Internal;

/** The distinct locations of a table's rows, along a Hilbert curve, whatever the rows' order. */
@Internal
public final class Sites implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int CELLS = 1 << 16;

  private final Points points;
  private final int[] siteOfRow;

  private Sites(Points points, int[] siteOfRow) {
    this.points = points;
    this.siteOfRow = siteOfRow;
  }

  public static Sites of(Points rows) {
    double[] x = new double[rows.size()];
    double[] y = new double[rows.size()];
    int[] siteOfRow = new int[rows.size()];
    int count = 0;
    for (int row : hilbertOrder(rows)) {
      if (count == 0 || rows.x()[row] != x[count - 1] || rows.y()[row] != y[count - 1]) {
        x[count] = rows.x()[row] + 0.0;
        y[count] = rows.y()[row] + 0.0;
        count++;
      }
      siteOfRow[row] = count - 1;
    }
    return new Sites(new Points(Arrays.copyOf(x, count), Arrays.copyOf(y, count)), siteOfRow);
  }

  public Points points() {
    return points;
  }

  public int size() {
    return points.size();
  }

  public int[] siteOfRow() {
    return siteOfRow;
  }

  /** Points in one cell of the curve are ordered by x and then y. */
  public static int[] hilbertOrder(Points points) {
    double[] x = points.x();
    double[] y = points.y();
    Box box = Box.of(points);
    double scale = (CELLS - 1) / box.longerSide();
    long[] keys = new long[x.length];
    for (int i = 0; i < keys.length; i++) {
      int column = (int) ((x[i] - box.minX()) * scale);
      keys[i] = (hilbert(column, (int) ((y[i] - box.minY()) * scale)) << 31) | i;
    }
    Arrays.sort(keys);
    int[] order = new int[keys.length];
    Arrays.setAll(order, i -> (int) (keys[i] & Integer.MAX_VALUE));
    Comparator<Integer> byPlace =
        Comparator.<Integer>comparingDouble(i -> x[i] + 0.0).thenComparingDouble(i -> y[i] + 0.0);
    int from = 0;
    for (int to = 1; to <= keys.length; to++) {
      if (to == keys.length || keys[to] >> 31 != keys[from] >> 31) {
        if (to - from > 1) {
          int[] run =
              Arrays.stream(order, from, to).boxed().sorted(byPlace).mapToInt(i -> i).toArray();
          System.arraycopy(run, 0, order, from, run.length);
        }
        from = to;
      }
    }
    return order;
  }

  private static long hilbert(int column, int row) {
    int x = column;
    int y = row;
    long position = 0;
    for (int bit = 15; bit >= 0; bit--) {
      int right = (x >> bit) & 1;
      int up = (y >> bit) & 1;
      position = (position << 2) | ((3 * right) ^ up);
      // The lower quadrants are transposed and the lower right one is also reversed.
      int reverse = -(right & (1 - up));
      int swap = (x ^ y) & (up - 1);
      x ^= swap ^ reverse;
      y ^= swap ^ reverse;
    }
    return position;
  }
}
