package org.shaplm;

import breeze.linalg.DenseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Dense algebra by Breeze, which shares no code with the product's. */
public final class DenseAnswers {
  static {
    // Breeze would load any native LAPACK, and a threaded OpenBLAS overflows the JVM's stack.
    System.setProperty("dev.ludovic.netlib.lapack.nativeLib", "none");
    System.setProperty("dev.ludovic.netlib.blas.nativeLib", "none");
  }

  private DenseAnswers() {}

  public static double[][] inverse(double[][] matrix) {
    int n = matrix.length;
    double[] identity = new double[n * n];
    Arrays.setAll(identity, i -> i % (n + 1) == 0 ? 1 : 0);
    DenseMatrix<Object> solved =
        breeze.linalg.operators.HasOps$.MODULE$
            .impl_OpSolveMatrixBy_DMD_DMD_eq_DMD()
            .apply(breeze(matrix), new DenseMatrix<>(n, n, identity));
    double[][] inverse = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        inverse[i][j] = (Double) solved.apply(i, j);
      }
    }
    return inverse;
  }

  /** Of a positive definite matrix. */
  public static double logDeterminant(double[][] matrix) {
    DenseMatrix<Object> factor =
        breeze.linalg.cholesky.ImplCholesky_DM$.MODULE$.apply(breeze(matrix));
    return IntStream.range(0, matrix.length)
        .mapToDouble(i -> 2 * Math.log((Double) factor.apply(i, i)))
        .sum();
  }

  /** The log density of a normal about zero, without its constant. */
  public static double logDensity(double[][] covariance, double[] values) {
    return -(logDeterminant(covariance) + dot(values, times(inverse(covariance), values))) / 2;
  }

  public static double[] times(double[][] matrix, double[] vector) {
    return Arrays.stream(matrix).mapToDouble(row -> dot(row, vector)).toArray();
  }

  public static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  /** What least squares on these columns leaves of the values. */
  public static double[] residual(List<double[]> columns, double[] values) {
    double[][] design = columns.toArray(double[][]::new);
    double[][] gram =
        columns.stream().map(column -> times(design, column)).toArray(double[][]::new);
    double[] slopes = times(inverse(gram), times(design, values));
    double[] left = values.clone();
    for (int j = 0; j < slopes.length; j++) {
      for (int i = 0; i < left.length; i++) {
        left[i] -= slopes[j] * design[j][i];
      }
    }
    return left;
  }

  /** From the lower triangle, as Breeze wants exact symmetry. */
  private static DenseMatrix<Object> breeze(double[][] matrix) {
    int n = matrix.length;
    double[] values = new double[n * n];
    Arrays.setAll(values, i -> matrix[Math.max(i / n, i % n)][Math.min(i / n, i % n)]);
    return new DenseMatrix<>(n, n, values);
  }
}
