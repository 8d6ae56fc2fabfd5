package org.shaplm.fusion;

import java.util.Arrays;
import org.shaplm.linalg.Dense;

/**
 * Improves one slope per segment, jointly with the intercept, by conjugate gradients. An iteration
 * is one pass over the rows, however many segments there are.
 */
final class SlopeRefit {
  private final FusionProblem problem;
  private final int[][] segmentOfRow;

  SlopeRefit(FusionProblem problem, int[][] segmentOfRow) {
    this.problem = problem;
    this.segmentOfRow = segmentOfRow;
  }

  /**
   * Lowers the weighted sum of squares plus {@code ridge |shift|^2}, keeping {@code residual} in
   * step with {@code shift}, until an iteration gains less than {@code enough}.
   */
  void improve(double[] shift, double[] residual, double ridge, double enough, int maxIterations) {
    int count = shift.length;
    double[] diagonal = new double[count];
    for (int k = 0; k < segmentOfRow.length; k++) {
      addSums(k, problem.covariates()[k], diagonal);
    }
    double[] descent = sums(residual, count);
    Dense.add(descent, -ridge, shift);
    double[] direction = new double[count];
    double[] change = new double[residual.length];
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < maxIterations; iteration++) {
      double size = 0;
      for (int j = 0; j < count; j++) {
        size += descent[j] * descent[j] / (diagonal[j] + ridge);
      }
      for (int j = 0; j < count; j++) {
        direction[j] = descent[j] / (diagonal[j] + ridge) + size / previous * direction[j];
      }
      previous = size;
      spread(direction, change);
      problem.intercept().residualize(change);
      double[] product = sums(change, count);
      Dense.add(product, ridge, direction);
      double curvature = Dense.dot(direction, product);
      if (!(curvature > 0)) {
        return;
      }
      double length = size / curvature;
      Dense.add(shift, length, direction);
      Dense.add(residual, -length, change);
      Dense.add(descent, -length, product);
      if (length * size <= enough) {
        return;
      }
    }
  }

  private void spread(double[] slope, double[] values) {
    Arrays.fill(values, 0);
    for (int k = 0; k < segmentOfRow.length; k++) {
      double[] x = problem.covariates()[k];
      int[] segment = segmentOfRow[k];
      for (int i = 0; i < values.length; i++) {
        values[i] += x[i] * slope[segment[i]];
      }
    }
  }

  private double[] sums(double[] values, int count) {
    double[] sums = new double[count];
    for (int k = 0; k < segmentOfRow.length; k++) {
      addSums(k, values, sums);
    }
    return sums;
  }

  /** Neighbouring rows mostly share a segment, so a run is summed in a register. */
  private void addSums(int k, double[] values, double[] sums) {
    double[] weight = problem.weight();
    double[] x = problem.covariates()[k];
    int[] segment = segmentOfRow[k];
    int current = segment[0];
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      if (segment[i] != current) {
        sums[current] += sum;
        current = segment[i];
        sum = 0;
      }
      sum += weight[i] * x[i] * values[i];
    }
    sums[current] += sum;
  }
}
