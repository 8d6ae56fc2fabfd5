package org.shaplm.model;

/** Which coefficients predict. They differ under the refined and auto presets. */
public enum Predictor {
  /**
   * Under the auto preset, the clusters' slopes, with an intercept that allows for doubt about the
   * side of a boundary. Under the refined one, a mixture of the clusters, a forest and one overall
   * slope, weighed by held-out error.
   */
  BLENDED,
  /** The clusters' coefficients, which reproduce the fitted values. */
  CLUSTERED
}
