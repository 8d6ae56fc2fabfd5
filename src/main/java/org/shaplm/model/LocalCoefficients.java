package org.shaplm.model;

/**
 * The regression that holds at one place.
 *
 * @param beta the slope of each covariate
 * @param cluster each covariate's cluster, counted from 1; empty where the method has no clusters
 * @param drift the part of {@code beta} that is not its cluster's level; empty where the method
 *     does not split them
 * @param interceptCluster counted from 1; 0 where the method gives the intercept no clusters
 */
public record LocalCoefficients(
    double intercept, double[] beta, int[] cluster, double[] drift, int interceptCluster) {
  public LocalCoefficients(double intercept, double[] beta, int[] cluster) {
    this(intercept, beta, cluster, new double[0], 0);
  }

  /**
   * The part of a slope that its cluster shares; NaN where the method does not split slopes.
   *
   * @since 1.1
   */
  public double level(int covariate) {
    return drift.length == 0 ? Double.NaN : beta[covariate] - drift[covariate];
  }

  /** With so much more in the intercept. */
  LocalCoefficients raised(double step) {
    return new LocalCoefficients(intercept + step, beta, cluster, drift, interceptCluster);
  }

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
