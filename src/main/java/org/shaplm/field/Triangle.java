package org.shaplm.field;

import java.util.Arrays;
import org.shaplm.Internal;
import org.shaplm.linalg.Dense;

/** Cholesky's method for the small blocks of a field, held as the rows of a lower triangle. */
@Internal
public final class Triangle {
  private static final double PIVOT_FLOOR = 1e-13;

  private Triangle() {}

  public static double[][] of(int size) {
    double[][] rows = new double[size][];
    Arrays.setAll(rows, i -> new double[i + 1]);
    return rows;
  }

  /** Factors the first rows in place. The diagonal is left inverted, which saves the divisions. */
  public static void factor(double[][] a, int size) {
    for (int i = 0; i < size; i++) {
      double[] row = a[i];
      forward(a, i, row);
      double pivot = row[i] - Dense.dot(row, row, 0, i);
      double least = PIVOT_FLOOR * row[i];
      row[i] = 1 / Math.sqrt(pivot > least ? pivot : least);
    }
  }

  /** Replaces the first entries of b with {@code L^-1 b}. */
  public static void forward(double[][] l, int size, double[] b) {
    int i = 0;
    // Two rows at a time share their loads, and give the processor two sums to work on.
    for (; i + 1 < size; i += 2) {
      double[] upper = l[i];
      double[] lower = l[i + 1];
      double first = b[i];
      double second = b[i + 1];
      for (int j = 0; j < i; j += 2) {
        first -= upper[j] * b[j] + upper[j + 1] * b[j + 1];
        second -= lower[j] * b[j] + lower[j + 1] * b[j + 1];
      }
      b[i] = first * upper[i];
      b[i + 1] = (second - lower[i] * b[i]) * lower[i + 1];
    }
    if (i < size) {
      b[i] = (b[i] - Dense.dot(l[i], b, 0, i)) * l[i][i];
    }
  }

  /** Replaces the first entries of b with {@code L'^-1 b}. */
  public static void backward(double[][] l, int size, double[] b) {
    for (int i = size - 1; i >= 0; i--) {
      double[] row = l[i];
      double value = b[i] * row[i];
      b[i] = value;
      for (int j = 0; j < i; j++) {
        b[j] -= value * row[j];
      }
    }
  }
}
