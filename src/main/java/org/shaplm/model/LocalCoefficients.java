package org.shaplm.model;

/**
 * The regression that holds at one place.
 *
 * @param beta the slope of each covariate
 * @param cluster each covariate's cluster, counted from 1; empty where the method has no clusters
 */
public record LocalCoefficients(double intercept, double[] beta, int[] cluster) {
  public double predict(double[] covariates) {
    if (covariates.length != beta.length) {
      throw new IllegalArgumentException(
          "The model has " + beta.length + " covariates, not " + covariates.length);
    }
    double value = intercept;
    for (int k = 0; k < beta.length; k++) {
      value += covariates[k] * beta[k];
    }
    return value;
  }
}
