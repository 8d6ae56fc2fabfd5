package org.shaplm.linalg;

import org.shaplm.Internal;

/**
 * Inner loops over plain arrays. They are written here because a native BLAS rounds differently
 * from one machine to the next, and a cluster's tasks must agree bit for bit. Each loop uses one
 * index for all of its arrays, which is the form that the JIT vectorises.
 */
@Internal
public final class Dense {
  private Dense() {}

  public static double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  public static double dot(double[] a, double[] b, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i + 3 < to; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < to; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** The weighted inner product. */
  public static double dot(double[] weight, double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += weight[i] * a[i] * b[i];
    }
    return sum;
  }

  /** {@code target += factor * source}. */
  public static void add(double[] target, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * source[i];
    }
  }

  /**
   * Over entries {@code from} to {@code to}, subtracts from {@code target} each of the columns
   * {@code first} to {@code last} times {@code factors} at the column's own position.
   */
  public static void subtract(
      double[] target,
      double[][] columns,
      int first,
      int last,
      double[] factors,
      int from,
      int to) {
    int k = first;
    for (; k + 3 < last; k += 4) {
      double a = factors[k];
      double b = factors[k + 1];
      double c = factors[k + 2];
      double d = factors[k + 3];
      if (a != 0 || b != 0 || c != 0 || d != 0) {
        subtractFour(target, columns, k, a, b, c, d, from, to);
      }
    }
    for (; k < last; k++) {
      double a = factors[k];
      if (a != 0) {
        subtractOne(target, columns[k], a, from, to);
      }
    }
  }

  static void subtractOne(double[] target, double[] column, double a, int from, int to) {
    for (int i = from; i < to; i++) {
      target[i] -= a * column[i];
    }
  }

  private static void subtractFour(
      double[] target,
      double[][] columns,
      int k,
      double a,
      double b,
      double c,
      double d,
      int from,
      int to) {
    double[] p = columns[k];
    double[] q = columns[k + 1];
    double[] r = columns[k + 2];
    double[] s = columns[k + 3];
    for (int i = from; i < to; i++) {
      target[i] -= (a * p[i] + b * q[i]) + (c * r[i] + d * s[i]);
    }
  }

  /** The inner products of all pairs of vectors, at {@code [i][j]} for {@code j >= i}. */
  public static double[][] gram(double[][] vectors) {
    int count = vectors.length;
    double[][] gram = new double[count][count];
    for (int i = 0; i < count; i += 2) {
      for (int j = i; j < count; j += 2) {
        gramBlock(vectors, i, Math.min(i + 1, count - 1), j, Math.min(j + 1, count - 1), gram);
      }
    }
    return gram;
  }

  /** Four products at a time halve the loads. */
  private static void gramBlock(double[][] vectors, int i, int i1, int j, int j1, double[][] gram) {
    double[] a = vectors[i];
    double[] b = vectors[i1];
    double[] c = vectors[j];
    double[] d = vectors[j1];
    double ac = 0;
    double ad = 0;
    double bc = 0;
    double bd = 0;
    for (int k = 0; k < a.length; k++) {
      ac += a[k] * c[k];
      ad += a[k] * d[k];
      bc += b[k] * c[k];
      bd += b[k] * d[k];
    }
    gram[i][j] = ac;
    gram[i][j1] = ad;
    gram[i1][j] = bc;
    gram[i1][j1] = bd;
  }
}
