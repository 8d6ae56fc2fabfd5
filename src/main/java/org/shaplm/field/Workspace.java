package org.shaplm.field;

import java.util.Arrays;
import java.util.List;

/**
 * One thread's arrays for kriging. Fresh ones for each patch and place would never be in the
 * processor's cache. Nothing is carried from one use to the next.
 */
final class Workspace {
  private static final ThreadLocal<Workspace> OWN = ThreadLocal.withInitial(Workspace::new);

  /** Enough for a patch with one row at each site. A larger triangle is not worth keeping. */
  private static final int KEPT_ROWS = 80;

  private final double[][] triangle = Triangle.of(KEPT_ROWS);
  private double[] distance = new double[0];
  private double[] scaled = new double[0];
  private double[][] correlation = new double[0][];

  private Workspace() {}

  static Workspace get() {
    return OWN.get();
  }

  /** A lower triangle of zeros. */
  double[][] triangle(int size) {
    double[][] rows = Arrays.copyOf(triangle, size);
    for (int i = 0; i < size; i++) {
      if (i < KEPT_ROWS) {
        Arrays.fill(rows[i], 0);
      } else {
        rows[i] = new double[i + 1];
      }
    }
    return rows;
  }

  /** Room for at least so many squared distances. */
  double[] squares(int count) {
    if (count > distance.length) {
      distance = new double[count];
      scaled = new double[count];
      correlation = new double[0][];
    }
    return distance;
  }

  /** Per field, the correlations at the first so many {@link #squares}, which it uses up. */
  double[][] correlations(List<Field> fields, int count) {
    if (fields.size() > correlation.length) {
      correlation = Lanes.arrays(fields.size(), distance.length);
    }
    Lanes.root(distance, count);
    for (int f = 0; f < fields.size(); f++) {
      Field field = fields.get(f);
      field.shape().correlations(distance, count, field.range(), scaled, correlation[f]);
    }
    return correlation;
  }
}
