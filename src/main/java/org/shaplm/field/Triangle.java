package org.shaplm.field;

import org.shaplm.Internal;
import org.shaplm.linalg.Dense;

/** Cholesky's method for the small blocks of a field, held as the rows of a lower triangle. */
@Internal
public final class Triangle {
  private static final double PIVOT_FLOOR = 1e-13;

  private Triangle() {}

  public static double[][] of(int size) {
    double[][] rows = new double[size][];
    for (int i = 0; i < size; i++) {
      rows[i] = new double[i + 1];
    }
    return rows;
  }

  /** Factors the first rows in place. The diagonal is left inverted, which saves the divisions. */
  public static void factor(double[][] a, int size) {
    int i = 0;
    for (; i + 4 <= size; i += 4) {
      forwardFour(a, i);
      factorFour(a, i);
    }
    for (; i < size; i++) {
      double[] row = a[i];
      forward(a, i, row);
      row[i] = inverseRoot(row[i], Dense.dot(row, row, 0, i));
    }
  }

  private static double inverseRoot(double diagonal, double explained) {
    double pivot = diagonal - explained;
    double least = PIVOT_FLOOR * diagonal;
    return 1 / Math.sqrt(pivot > least ? pivot : least);
  }

  /** Finishes four rows that are solved against all before them: ten products for four loads. */
  private static void factorFour(double[][] l, int i) {
    double[] a = l[i];
    double[] b = l[i + 1];
    double[] c = l[i + 2];
    double[] d = l[i + 3];
    double aa = 0;
    double ba = 0;
    double bb = 0;
    double ca = 0;
    double cb = 0;
    double cc = 0;
    double da = 0;
    double db = 0;
    double dc = 0;
    double dd = 0;
    for (int j = 0; j < i; j++) {
      aa += a[j] * a[j];
      ba += b[j] * a[j];
      bb += b[j] * b[j];
      ca += c[j] * a[j];
      cb += c[j] * b[j];
      cc += c[j] * c[j];
      da += d[j] * a[j];
      db += d[j] * b[j];
      dc += d[j] * c[j];
      dd += d[j] * d[j];
    }
    a[i] = inverseRoot(a[i], aa);
    b[i] = (b[i] - ba) * a[i];
    b[i + 1] = inverseRoot(b[i + 1], bb + b[i] * b[i]);
    finishTwo(c, i, c[i] - ca, c[i + 1] - cb, a, b);
    c[i + 2] = inverseRoot(c[i + 2], cc + c[i] * c[i] + c[i + 1] * c[i + 1]);
    finishTwo(d, i, d[i] - da, d[i + 1] - db, a, b);
    d[i + 2] = (d[i + 2] - dc - d[i] * c[i] - d[i + 1] * c[i + 1]) * c[i + 2];
    d[i + 3] = inverseRoot(d[i + 3], dd + d[i] * d[i] + d[i + 1] * d[i + 1] + d[i + 2] * d[i + 2]);
  }

  /** Solves four rows against all before them, two at a time: eight products for six loads. */
  private static void forwardFour(double[][] l, int first) {
    double[] a = l[first];
    double[] b = l[first + 1];
    double[] c = l[first + 2];
    double[] d = l[first + 3];
    for (int i = 0; i < first; i += 2) {
      double[] upper = l[i];
      double[] lower = l[i + 1];
      double a0 = a[i];
      double b0 = b[i];
      double c0 = c[i];
      double d0 = d[i];
      double a1 = a[i + 1];
      double b1 = b[i + 1];
      double c1 = c[i + 1];
      double d1 = d[i + 1];
      for (int j = 0; j < i; j++) {
        a0 -= upper[j] * a[j];
        b0 -= upper[j] * b[j];
        c0 -= upper[j] * c[j];
        d0 -= upper[j] * d[j];
        a1 -= lower[j] * a[j];
        b1 -= lower[j] * b[j];
        c1 -= lower[j] * c[j];
        d1 -= lower[j] * d[j];
      }
      finishTwo(a, i, a0, a1, upper, lower);
      finishTwo(b, i, b0, b1, upper, lower);
      finishTwo(c, i, c0, c1, upper, lower);
      finishTwo(d, i, d0, d1, upper, lower);
    }
  }

  private static void finishTwo(
      double[] b, int i, double first, double second, double[] upper, double[] lower) {
    b[i] = first * upper[i];
    b[i + 1] = (second - lower[i] * b[i]) * lower[i + 1];
  }

  /** Replaces the first entries of b with {@code L^-1 b}. */
  public static void forward(double[][] l, int size, double[] b) {
    int i = 0;
    for (; i + 3 < size; i += 4) {
      forwardFourRows(l, i, b);
    }
    if (i + 1 < size) {
      double[] upper = l[i];
      double[] lower = l[i + 1];
      double first = b[i];
      double second = b[i + 1];
      for (int j = 0; j < i; j += 2) {
        first -= upper[j] * b[j] + upper[j + 1] * b[j + 1];
        second -= lower[j] * b[j] + lower[j + 1] * b[j + 1];
      }
      finishTwo(b, i, first, second, upper, lower);
      i += 2;
    }
    if (i < size) {
      b[i] = (b[i] - Dense.dot(l[i], b, 0, i)) * l[i][i];
    }
  }

  /** Four rows share their loads of b, and give the processor four sums to work on. */
  private static void forwardFourRows(double[][] l, int i, double[] b) {
    double[] p = l[i];
    double[] q = l[i + 1];
    double[] r = l[i + 2];
    double[] s = l[i + 3];
    double ofP = b[i];
    double ofQ = b[i + 1];
    double ofR = b[i + 2];
    double ofS = b[i + 3];
    for (int j = 0; j < i; j += 2) {
      ofP -= p[j] * b[j] + p[j + 1] * b[j + 1];
      ofQ -= q[j] * b[j] + q[j + 1] * b[j + 1];
      ofR -= r[j] * b[j] + r[j + 1] * b[j + 1];
      ofS -= s[j] * b[j] + s[j + 1] * b[j + 1];
    }
    finishTwo(b, i, ofP, ofQ, p, q);
    ofR -= r[i] * b[i] + r[i + 1] * b[i + 1];
    ofS -= s[i] * b[i] + s[i + 1] * b[i + 1];
    finishTwo(b, i + 2, ofR, ofS, r, s);
  }

  /** One column of the inverse of the matrix that was factored. */
  public static double[] inverseColumn(double[][] l, int column) {
    double[] unit = new double[l.length];
    unit[column] = 1;
    forward(l, unit.length, unit);
    backward(l, unit.length, unit);
    return unit;
  }

  /** Replaces the first entries of b with {@code L'^-1 b}. */
  public static void backward(double[][] l, int size, double[] b) {
    int i = size - 1;
    for (; i > 0; i -= 2) {
      double[] lower = l[i];
      double[] upper = l[i - 1];
      double second = b[i] * lower[i];
      double first = (b[i - 1] - second * lower[i - 1]) * upper[i - 1];
      b[i] = second;
      b[i - 1] = first;
      for (int j = 0; j < i - 1; j++) {
        b[j] -= second * lower[j] + first * upper[j];
      }
    }
    if (i == 0) {
      b[0] *= l[0][0];
    }
  }
}
