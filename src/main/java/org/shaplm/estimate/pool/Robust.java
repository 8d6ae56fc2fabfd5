package org.shaplm.estimate.pool;

import java.util.Arrays;
import org.shaplm.estimate.design.Scale;

/** Summaries that a few wild values do not move. */
final class Robust {
  /** The median of a squared standard normal. */
  static final double MEDIAN_SQUARE = 0.455;

  private Robust() {}

  static double variance(double[] values) {
    // From the 10th to the 90th percentile a normal spans 2.56 standard deviations.
    double deviation = Scale.centralSpread(values) / 2.56;
    return deviation * deviation;
  }

  /** The variance from one value to the next, for values whose order follows their places. */
  static double localVariance(double[] values) {
    double[] steps = new double[values.length - 1];
    Arrays.setAll(steps, i -> (values[i + 1] - values[i]) * (values[i + 1] - values[i]) / 2);
    return Scale.median(steps) / MEDIAN_SQUARE;
  }
}
