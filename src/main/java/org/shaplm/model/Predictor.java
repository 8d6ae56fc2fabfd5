package org.shaplm.model;

/** Which coefficients predict. The two differ only under {@link Preset#REFINED}. */
public enum Predictor {
  /** The averaged coefficients, which predict best. */
  BLENDED,
  /** The clusters' coefficients, which reproduce the fitted values. */
  CLUSTERED
}
