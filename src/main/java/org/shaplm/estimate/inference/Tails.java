package org.shaplm.estimate.inference;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/** Upper tail probabilities. */
final class Tails {
  private static final int HALVINGS = 100;

  /** Nearer to the mean than this many deviations, the saddlepoint formula is 0 over 0. */
  private static final double CENTRE = 1e-3;

  private Tails() {}

  static double normal(double z) {
    return Erf.erfc(z / Math.sqrt(2)) / 2;
  }

  /**
   * Of a weighted sum of squared standard normals, by the saddlepoint method of Kuonen (1999). Its
   * relative error stays bounded far into the tail, where a false discovery rate needs it.
   */
  static double quadratic(double[] weights, double value) {
    double largest = Arrays.stream(weights).max().orElse(0);
    if (!(largest > 0 && value > 0)) {
      return 1;
    }
    double[] scaled = Arrays.stream(weights).map(w -> Math.max(0, w) / largest).toArray();
    double q = value / largest;
    double low = -scaled.length / (2 * q);
    double high = 0.5;
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (low + high) / 2;
      if (tilted(scaled, middle, 1) < q) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double t = low;
    double variance = 2 * tilted(scaled, t, 2);
    double v = t * Math.sqrt(variance);
    if (Math.abs(v) < CENTRE) {
      return normal(8 * tilted(scaled, t, 3) / (6 * variance * Math.sqrt(variance)));
    }
    double cumulant = -Arrays.stream(scaled).map(w -> StrictMath.log1p(-2 * t * w)).sum() / 2;
    double w = Math.signum(t) * Math.sqrt(2 * (t * q - cumulant));
    return normal(w + StrictMath.log(v / w) / w);
  }

  /** The sum of a power of the weights, after exponential tilting by t. */
  private static double tilted(double[] weights, double t, int power) {
    double sum = 0;
    for (double weight : weights) {
      double own = weight / (1 - 2 * t * weight);
      sum += power == 1 ? own : power == 2 ? own * own : own * own * own;
    }
    return sum;
  }
}
