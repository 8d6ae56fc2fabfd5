package org.shaplm.estimate.partition;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.Internal;

/**
 * The doubt about one site's slope, whose cluster may be any of several.
 *
 * @param standardError the root mean square of the estimate's error
 * @param lower the 95% interval, which holds the estimate and may lean to one side
 */
@Internal
public record SlopeInterval(double standardError, double lower, double upper) {
  private static final double NORMAL = 1.959963984540054;
  private static final double TAIL = 0.025;
  private static final int HALVINGS = 30;

  /** For a site that is sure of its cluster, with so many errors to either side. */
  public static SlopeInterval of(double slope, double error, double multiplier) {
    return new SlopeInterval(error, slope - multiplier * error, slope + multiplier * error);
  }

  /**
   * The middle 95% of a mixture.
   *
   * @param jump for a cluster, what the slope would gain there
   * @param error for a cluster, the slope's standard error there
   */
  public static SlopeInterval of(
      double slope,
      Memberships.Chances chances,
      IntToDoubleFunction jump,
      IntToDoubleFunction error,
      double multiplier) {
    double[] chance = chances.chance();
    double[] up = new double[chance.length];
    double[] down = new double[chance.length];
    double[] spread = new double[chance.length];
    double square = 0;
    for (int j = 0; j < chance.length; j++) {
      double own = error.applyAsDouble(chances.cluster()[j]);
      up[j] = jump.applyAsDouble(chances.cluster()[j]);
      down[j] = -up[j];
      spread[j] = Math.max(Double.MIN_NORMAL, own * multiplier / NORMAL);
      square += chance[j] * (own * own + up[j] * up[j]);
    }
    return new SlopeInterval(
        Math.sqrt(square), slope - reach(chance, down, spread), slope + reach(chance, up, spread));
  }

  /** Where a mixture of normals has one tail left, or 0 if that is farther. */
  private static double reach(double[] chance, double[] mean, double[] spread) {
    double near = 0;
    double far = 0;
    for (int j = 0; j < chance.length; j++) {
      far = Math.max(far, mean[j] + NORMAL * spread[j]);
    }
    for (int step = 0; step < HALVINGS; step++) {
      double middle = (near + far) / 2;
      double beyond = 0;
      for (int j = 0; j < chance.length; j++) {
        beyond += chance[j] * tail((middle - mean[j]) / spread[j]);
      }
      near = beyond > TAIL ? middle : near;
      far = beyond > TAIL ? far : middle;
    }
    return far;
  }

  /**
   * The normal's upper tail, within 1e-7 (Abramowitz and Stegun, 26.2.17). Commons Math's takes a
   * microsecond, and a fit needs it a million times.
   */
  private static double tail(double z) {
    double size = Math.abs(z);
    double tail = 0;
    if (size < 6) {
      double t = 1 / (1 + 0.2316419 * size);
      double series =
          0.319381530
              + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429)));
      tail = t * series * FastMath.exp(-size * size / 2) / Math.sqrt(2 * Math.PI);
    }
    return z < 0 ? 1 - tail : tail;
  }
}
