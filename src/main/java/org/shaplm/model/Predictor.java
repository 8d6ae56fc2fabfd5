package org.shaplm.model;

/** Which coefficients predict. The two differ only under {@link Preset#REFINED}. */
public enum Predictor {
  /** A mixture of the clusters, a forest and one overall slope, weighed by held-out error. */
  BLENDED,
  /** The clusters' coefficients, which reproduce the fitted values. */
  CLUSTERED
}
