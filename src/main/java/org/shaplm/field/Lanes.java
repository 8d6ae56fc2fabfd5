package org.shaplm.field;

import java.util.Arrays;

/**
 * Arithmetic on many small problems at once, one to each index of the arrays. A block of a dozen
 * rows is too short for vector instructions, but the same step across hundreds of blocks is not. No
 * lane meets another, so the processor's vector width changes no digit. Each loop is kept small
 * enough for the JIT to vectorise.
 */
final class Lanes {
  /** Long enough to pay for a loop's start, and short enough for a batch to stay in the cache. */
  static final int WIDTH = 256;

  private Lanes() {}

  /** Not in one expression, which calls into the virtual machine. */
  static double[][] arrays(int count, int length) {
    double[][] arrays = new double[count][];
    for (int i = 0; i < count; i++) {
      arrays[i] = new double[length];
    }
    return arrays;
  }

  static double[][][] triangle(int size, int lanes) {
    double[][][] rows = new double[size][][];
    Arrays.setAll(rows, i -> arrays(i + 1, lanes));
    return rows;
  }

  /** {@code target -= a[0] b[0] + a[1] b[1] + ...}, over so many terms. */
  static void subtractProducts(double[] target, double[][] a, double[][] b, int terms) {
    int k = 0;
    for (; k + 1 < terms; k += 2) {
      subtractTwo(target, a[k], b[k], a[k + 1], b[k + 1]);
    }
    if (k < terms) {
      addProduct(target, -1, a[k], b[k]);
    }
  }

  /** {@code target = -(a[0] b[0] + a[1] b[1] + ...)}. */
  static void negatedProducts(double[] target, double[][] a, double[][] b, int terms) {
    Arrays.fill(target, 0);
    subtractProducts(target, a, b, terms);
  }

  private static void subtractTwo(double[] target, double[] a, double[] b, double[] c, double[] d) {
    for (int i = 0; i < target.length; i++) {
      target[i] -= a[i] * b[i] + c[i] * d[i];
    }
  }

  /** {@code target += factor a b}. */
  static void addProduct(double[] target, double factor, double[] a, double[] b) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * a[i] * b[i];
    }
  }

  /** {@code target += factor a b c}. */
  static void addProduct(double[] target, double factor, double[] a, double[] b, double[] c) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * a[i] * b[i] * c[i];
    }
  }

  /** {@code target = factor a b}. */
  static void product(double[] target, double factor, double[] a, double[] b) {
    for (int i = 0; i < target.length; i++) {
      target[i] = factor * a[i] * b[i];
    }
  }

  /** Between points given as one array for each of three axes. */
  static void distance(double[] target, double[][] from, double[][] to) {
    squaredDifferences(target, from[0], to[0], from[1], to[1]);
    rootWithDifference(target, from[2], to[2]);
  }

  private static void squaredDifferences(
      double[] target, double[] a, double[] b, double[] c, double[] d) {
    for (int i = 0; i < target.length; i++) {
      double first = a[i] - b[i];
      double second = c[i] - d[i];
      target[i] = first * first + second * second;
    }
  }

  private static void rootWithDifference(double[] target, double[] a, double[] b) {
    for (int i = 0; i < target.length; i++) {
      double difference = a[i] - b[i];
      target[i] = Math.sqrt(target[i] + difference * difference);
    }
  }

  static void root(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = Math.sqrt(values[i]);
    }
  }

  /** As {@link Triangle#factor}. The floor holds each row's least pivot. */
  static void factor(double[][][] a, double[][] floor) {
    for (int i = 0; i < a.length; i++) {
      forward(a, i, a[i]);
      subtractProducts(a[i][i], a[i], a[i], i);
      inverseRoot(a[i][i], floor[i]);
    }
  }

  private static void inverseRoot(double[] values, double[] least) {
    for (int i = 0; i < values.length; i++) {
      values[i] = 1 / Math.sqrt(Math.max(values[i], least[i]));
    }
  }

  static void forward(double[][][] l, int size, double[][] b) {
    for (int i = 0; i < size; i++) {
      subtractProducts(b[i], l[i], b, i);
      product(b[i], 1, b[i], l[i][i]);
    }
  }

  static void backward(double[][][] l, double[][] b) {
    for (int i = l.length - 1; i >= 0; i--) {
      product(b[i], 1, b[i], l[i][i]);
      for (int j = 0; j < i; j++) {
        addProduct(b[j], -1, b[i], l[i][j]);
      }
    }
  }
}
