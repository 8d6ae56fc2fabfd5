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
   * Fills in the correlations at these distances.
   *
   * @param scaled is left holding t
   */
  void correlations(double[] distance, double range, double[] scaled, double[] correlation) {
    scale(distance, 1 / range, scaled);
    series(scaled, correlation);
    raise(correlation);
    if (this == SMOOTH) {
      Lanes.addProduct(correlation, 1, correlation, scaled);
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

  private static void scale(double[] distance, double inverse, double[] scaled) {
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = Math.min(distance[i] * inverse, LIMIT);
    }
  }

  /**
   * {@code exp(-t / 256)}. Raised to that power it is right to 1e-12, is the same on every machine,
   * and unlike a call to exp it vectorises.
   */
  private static void series(double[] scaled, double[] values) {
    for (int i = 0; i < values.length; i++) {
      double h = scaled[i] * (-1.0 / 256);
      values[i] = 1 + h * (1 + h * (0.5 + h * (1.0 / 6 + h * (1.0 / 24 + h * (1.0 / 120)))));
    }
  }

  private static void raise(double[] values) {
    for (int i = 0; i < values.length; i++) {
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
