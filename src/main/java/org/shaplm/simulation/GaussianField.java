package org.shaplm.simulation;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.shaplm.geometry.Points;

/**
 * A Gaussian process with covariance exp(-h / range), as a sum of plane waves.
 *
 * <p>The share of the variance above frequency w is 1 / sqrt(1 + (range w)^2). Frequencies drawn
 * straight from that law would leave the fine scales, which decide how rough the field is, to a
 * handful of waves. So each octave gets the same number of waves, and each wave carries its band's
 * variance. The covariance is exact in expectation, and the cost is linear in the sites.
 */
final class GaussianField {
  private static final int WAVES = 2048;
  private static final double HIGHEST_FREQUENCY = 2e4;
  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
  private static final int BLOCK = 512;

  /** A table is many times faster than a cosine, and the same on every machine. */
  private static final double[] COSINE = new double[4096];

  static {
    Arrays.setAll(COSINE, i -> StrictMath.cos(2 * Math.PI * (i + 0.5) / COSINE.length));
  }

  /** Frequencies and phases, in steps of the table. */
  private final double[] alongX = new double[WAVES];

  private final double[] alongY = new double[WAVES];
  private final double[] phase = new double[WAVES];
  private final double[] amplitude = new double[WAVES];

  GaussianField(double range, SplittableRandom random) {
    double leastShare = 1 / StrictMath.hypot(1, range * HIGHEST_FREQUENCY);
    double direction = 2 * Math.PI * random.nextDouble();
    for (int k = 0; k < WAVES; k++) {
      double upper = StrictMath.pow(leastShare, (double) k / WAVES);
      double lower = k == WAVES - 1 ? 0 : StrictMath.pow(leastShare, (k + 1.0) / WAVES);
      double share = upper - (upper - lower) * random.nextDouble();
      double frequency = Math.sqrt(1 / (share * share) - 1) / range * COSINE.length / (2 * Math.PI);
      alongX[k] = frequency * StrictMath.cos(direction + k * GOLDEN_ANGLE);
      alongY[k] = frequency * StrictMath.sin(direction + k * GOLDEN_ANGLE);
      phase[k] = COSINE.length * (0x1p30 + random.nextDouble());
      amplitude[k] = Math.sqrt(2 * (upper - lower));
    }
  }

  double[] at(Points sites) {
    double[] x = sites.x();
    double[] y = sites.y();
    double[] value = new double[x.length];
    int mask = COSINE.length - 1;
    for (int from = 0; from < value.length; from += BLOCK) {
      int to = Math.min(value.length, from + BLOCK);
      for (int k = 0; k < WAVES; k++) {
        double u = alongX[k];
        double v = alongY[k];
        double shift = phase[k];
        double size = amplitude[k];
        for (int i = from; i < to; i++) {
          value[i] += size * COSINE[(int) (long) (u * x[i] + v * y[i] + shift) & mask];
        }
      }
    }
    return value;
  }
}
