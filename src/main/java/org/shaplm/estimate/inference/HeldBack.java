package org.shaplm.estimate.inference;

import java.util.Arrays;
import java.util.stream.Stream;
import org.shaplm.field.Triangle;
import org.shaplm.linalg.Dense;

/**
 * Estimates the effects of columns D that a search chose, from scores t that were held back from
 * it. Under the null t has mean 0 whatever the search saw, and an effect b moves it by {@code PDb}.
 * The estimate is by weighted least squares of t on PD. The weights decide only the power, since
 * the variance of any {@code a't} is known.
 */
final class HeldBack {
  /** One over an effect's prior variance. It matters only where the scores say nothing. */
  private static final double RIDGE = 0.01;

  private final int[] rows;
  private final int size;
  private final double[] score;
  private final double[] weight;
  private final double[][] design;
  private final double[][] factor;

  /** The columns have a value for every row; the scores and weights for the given rows alone. */
  HeldBack(NullModel model, Stream<double[]> columns, int[] rows, double[] score, double[] weight) {
    this.rows = rows;
    this.score = score;
    this.weight = weight;
    size = model.rows();
    design =
        columns
            .map(column -> at(rows, model.scores(model.innovations(column))))
            .toArray(double[][]::new);
    factor = Triangle.of(design.length);
    for (int a = 0; a < design.length; a++) {
      for (int b = 0; b <= a; b++) {
        factor[a][b] = Dense.dot(weight, design[a], design[b]) + (a == b ? RIDGE : 0);
      }
    }
    Triangle.factor(factor, design.length);
  }

  static double[] at(int[] rows, double[] values) {
    return Arrays.stream(rows).mapToDouble(i -> values[i]).toArray();
  }

  /** The a, for every row, with which {@code a't} estimates this sum of the first effects. */
  double[] estimator(double... contrast) {
    double[] mix = solve(Arrays.copyOf(contrast, design.length));
    double[] sum = new double[rows.length];
    for (int a = 0; a < design.length; a++) {
      Dense.add(sum, mix[a], design[a]);
    }
    double[] estimator = new double[size];
    for (int j = 0; j < rows.length; j++) {
      estimator[rows[j]] = weight[j] * sum[j];
    }
    return estimator;
  }

  /** What the estimated effects leave of the scores. */
  double[] residual() {
    double[] effect =
        solve(Arrays.stream(design).mapToDouble(own -> Dense.dot(weight, own, score)).toArray());
    double[] left = score.clone();
    Dense.subtract(left, design, 0, design.length, effect, 0, left.length);
    return left;
  }

  private double[] solve(double[] values) {
    Triangle.forward(factor, values.length, values);
    Triangle.backward(factor, values.length, values);
    return values;
  }
}
