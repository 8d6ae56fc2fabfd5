package org.shaplm.estimate.auto;

import java.util.Arrays;
import org.shaplm.estimate.design.Scale;
import org.shaplm.geometry.Graph;
import org.shaplm.linalg.Dense;
import org.shaplm.linalg.Ranks;
import org.shaplm.model.FieldParts;

/** Scales the model's prediction variance so that it agrees with the left-out errors. */
final class PredictionErrors {
  private static final double NORMAL_95 = 1.959963984540054;

  /** With fewer rows, the 95th percentile is too unsteady, and the mean square serves. */
  private static final int ROWS_FOR_PERCENTILE = 200;

  /** A squared error counts up to this in a region's scale, so that one outlier does not set it. */
  private static final double LARGEST_SQUARE = 9;

  private PredictionErrors() {}

  /** For a fit whose mean took so many degrees of freedom. */
  static FieldParts.Errors of(FieldFit fit, double meanDf) {
    Terms terms = fit.metric().terms();
    int n = terms.rows();
    int[] siteOfRow = terms.problem().siteOfRow();
    double free = Math.max(1, n - meanDf);
    double[] error = fit.leftOutErrors();
    double[] squares = new double[n];
    Arrays.setAll(squares, i -> error[i] * error[i] / fit.metric().leftOutVariance(i) * n / free);
    double[] bounded =
        Arrays.stream(squares).map(square -> Math.min(square, LARGEST_SQUARE)).toArray();
    double[] region = RegionalScale.of(terms, bounded);
    double factor = Scale.mean(bounded);
    if (n >= ROWS_FOR_PERCENTILE) {
      Arrays.setAll(squares, i -> squares[i] / region[siteOfRow[i]]);
      factor = Ranks.value(squares, (int) (0.95 * n)) / (NORMAL_95 * NORMAL_95);
    }
    double[] spread = new double[region.length];
    Dense.add(spread, Math.max(factor, 1e-6), region);
    double[] scale = fit.model().noise().region();
    double[] noise = new double[region.length];
    // A new reading has no weight, so it is taken to be as noisy as the rows are on average.
    double typical = Arrays.stream(terms.problem().weight()).map(weight -> 1 / weight).sum() / n;
    Dense.add(noise, typical * fit.model().covariance().noise(), scale);
    return new FieldParts.Errors(
        Arrays.stream(scale).map(NoiseModel::amplitude).toArray(), noise, spread, tilt(fit), free);
  }

  /** The variance of the trend's gradient along an axis, as a mean over the graph's edges. */
  private static double tilt(FieldFit fit) {
    Terms terms = fit.metric().terms();
    Graph graph = terms.graph();
    double[][] shapes = terms.trend().columns();
    double[][] covariance = new double[shapes.length][];
    Arrays.setAll(covariance, fit.posterior()::covariance);
    double[] step = new double[shapes.length];
    double squares = 0;
    double lengths = 0;
    for (int e = 0; e < graph.edgeCount(); e += 1 + graph.edgeCount() / 1000) {
      int from = terms.firstRow()[graph.from()[e]];
      int to = terms.firstRow()[graph.to()[e]];
      Arrays.setAll(step, a -> shapes[a][to] - shapes[a][from]);
      for (int a = 0; a < step.length; a++) {
        squares += step[a] * Dense.dot(step, covariance[a]);
      }
      lengths += graph.length()[e] * graph.length()[e];
    }
    return squares / lengths;
  }
}
