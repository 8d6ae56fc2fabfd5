package org.shaplm;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.Points;

/** Small seeded inputs for the numerical tests. */
public final class Fixtures {
  private Fixtures() {}

  public static double[] ones(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return ones;
  }

  public static double[] normals(int size, Random random) {
    return DoubleStream.generate(random::nextGaussian).limit(size).toArray();
  }

  /** Uniform on the unit square. */
  public static Points points(int size, Random random) {
    return new Points(random.doubles(size).toArray(), random.doubles(size).toArray());
  }

  /** The unit square in halved cells, its inner vertices moved by up to a share of a cell. */
  public static Mesh grid(int cells, double jitter, Random random) {
    int side = cells + 1;
    double[] x = new double[side * side];
    double[] y = new double[x.length];
    int[] corners = new int[6 * cells * cells];
    int next = 0;
    for (int v = 0; v < x.length; v++) {
      int column = v % side;
      int row = v / side;
      double move = column % cells == 0 || row % cells == 0 ? 0 : jitter;
      x[v] = (column + move * (2 * random.nextDouble() - 1)) / cells;
      y[v] = (row + move * (2 * random.nextDouble() - 1)) / cells;
      if (column < cells && row < cells) {
        for (int corner : new int[] {v, v + 1, v + side + 1, v, v + side + 1, v + side}) {
          corners[next++] = corner;
        }
      }
    }
    return new Mesh(x, y, corners);
  }
}
