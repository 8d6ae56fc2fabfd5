package org.shaplm.field;

import org.shaplm.Internal;

/** The Matern correlations that need no Bessel function, at a distance t in units of the range. */
@Internal
public enum Matern {
  /** Smoothness 1/2: {@code exp(-t)}. */
  ROUGH,
  /** Smoothness 3/2: {@code (1 + t) exp(-t)}. */
  SMOOTH;

  /** Beyond so many ranges the correlation is rounding. */
  private static final double LIMIT = 40;

  /**
   * Fills in the correlations at the first so many distances.
   *
   * @param scaled is left holding t
   */
  void correlations(
      double[] distance, int count, double range, double[] scaled, double[] correlation) {
    scale(distance, count, 1 / range, scaled);
    series(scaled, count, correlation);
    raise(correlation, count);
    if (this == SMOOTH) {
      for (int i = 0; i < count; i++) {
        correlation[i] += correlation[i] * scaled[i];
      }
    }
  }

  /** Replaces t with the derivative by the log of the range. */
  void byLogRange(double[] scaled, double[] correlation) {
    if (this == SMOOTH) {
      for (int i = 0; i < scaled.length; i++) {
        scaled[i] = scaled[i] * scaled[i] / (1 + scaled[i]);
      }
    }
    Lanes.product(scaled, 1, scaled, correlation);
  }

  private static void scale(double[] distance, int count, double inverse, double[] scaled) {
    for (int i = 0; i < count; i++) {
      scaled[i] = Math.min(distance[i] * inverse, LIMIT);
    }
  }

  /**
   * {@code exp(-t / 256)}. Raised to that power it is right to 1e-12, is the same on every machine,
   * and unlike a call to exp it vectorises.
   */
  private static void series(double[] scaled, int count, double[] values) {
    for (int i = 0; i < count; i++) {
      double h = scaled[i] * (-1.0 / 256);
      values[i] = 1 + h * (1 + h * (0.5 + h * (1.0 / 6 + h * (1.0 / 24 + h * (1.0 / 120)))));
    }
  }

  private static void raise(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      double value = values[i];
      value *= value;
      value *= value;
      value *= value;
      value *= value;
      value *= value;
      value *= value;
      value *= value;
      values[i] = value * value;
    }
  }
}
