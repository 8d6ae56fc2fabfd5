package org.shaplm.geometry;

import java.math.BigDecimal;
import org.locationtech.jts.algorithm.CGAlgorithmsDD;
import org.shaplm.Internal;

/** Geometric signs that are exact for points of the working plane, and small planar measures. */
@Internal
public final class Predicates {
  private Predicates() {}

  /** 1 if a, b, c turn counter-clockwise, -1 if clockwise, 0 if they are on a line. */
  public static int orientation(double ax, double ay, double bx, double by, double cx, double cy) {
    return CGAlgorithmsDD.orientationIndex(ax, ay, bx, by, cx, cy);
  }

  /** Twice the signed area of a triangle, in floating point. */
  public static double cross(double ax, double ay, double bx, double by, double cx, double cy) {
    return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  }

  public static double distance(double dx, double dy) {
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** How far along the segment from a to b, from 0 to 1, its nearest point to p lies. */
  static double along(double ax, double ay, double bx, double by, double px, double py) {
    double dx = bx - ax;
    double dy = by - ay;
    return Math.max(0, Math.min(1, ((px - ax) * dx + (py - ay) * dy) / (dx * dx + dy * dy)));
  }

  /** Whether d is strictly inside the circle through the counter-clockwise points a, b, c. */
  public static boolean inCircle(double[] x, double[] y, int a, int b, int c, int d) {
    double ax = x[a] - x[d];
    double ay = y[a] - y[d];
    double bx = x[b] - x[d];
    double by = y[b] - y[d];
    double cx = x[c] - x[d];
    double cy = y[c] - y[d];
    double liftA = ax * ax + ay * ay;
    double liftB = bx * bx + by * by;
    double liftC = cx * cx + cy * cy;
    double determinant =
        liftA * (bx * cy - by * cx) + liftB * (cx * ay - cy * ax) + liftC * (ax * by - ay * bx);
    double error = 2e-15 * (liftA * liftB + liftB * liftC + liftC * liftA);
    if (Math.abs(determinant) > error) {
      return determinant > 0;
    }
    int[] corners = {a, b, c, d};
    boolean fitsLong = error < 0x1p-59;
    for (int i : corners) {
      fitsLong &= onLattice(x[i]) && onLattice(y[i]);
    }
    return fitsLong ? latticeInCircle(x, y, corners) : decimalInCircle(x, y, corners);
  }

  private static boolean onLattice(double value) {
    return Math.abs(value) < 0x1p20 && Math.rint(value * Plane.LATTICE) == value * Plane.LATTICE;
  }

  /** The terms may overflow, but the sum is known to fit a long, so it is right modulo 2^64. */
  private static boolean latticeInCircle(double[] x, double[] y, int[] corners) {
    long sum = 0;
    int d = corners[3];
    for (int i = 0; i < 3; i++) {
      int a = corners[i];
      int b = corners[(i + 1) % 3];
      int c = corners[(i + 2) % 3];
      long lift = steps(x, a, d) * steps(x, a, d) + steps(y, a, d) * steps(y, a, d);
      sum += lift * (steps(x, b, d) * steps(y, c, d) - steps(y, b, d) * steps(x, c, d));
    }
    return sum > 0;
  }

  private static long steps(double[] values, int to, int from) {
    return (long) ((values[to] - values[from]) * Plane.LATTICE);
  }

  private static boolean decimalInCircle(double[] x, double[] y, int[] corners) {
    BigDecimal[] dx = new BigDecimal[3];
    BigDecimal[] dy = new BigDecimal[3];
    for (int i = 0; i < 3; i++) {
      dx[i] = new BigDecimal(x[corners[i]]).subtract(new BigDecimal(x[corners[3]]));
      dy[i] = new BigDecimal(y[corners[i]]).subtract(new BigDecimal(y[corners[3]]));
    }
    BigDecimal sum = BigDecimal.ZERO;
    for (int a = 0; a < 3; a++) {
      int b = (a + 1) % 3;
      int c = (a + 2) % 3;
      BigDecimal cross = dx[b].multiply(dy[c]).subtract(dy[b].multiply(dx[c]));
      sum = sum.add(dx[a].pow(2).add(dy[a].pow(2)).multiply(cross));
    }
    return sum.signum() > 0;
  }
}
