package org.shaplm.model;

import java.io.Serializable;

/**
 * One region of constant slope. The standard error and interval are conditional on the clusters
 * found: they leave out the uncertainty of the boundaries.
 *
 * @param id counted from 1 within the covariate, largest first
 * @param area the part of the domain nearest to its sites, in squared coordinate units or km^2
 * @param standardError infinite where the data do not determine the coefficient
 * @param degreesOfFreedom of the t distribution behind the interval; infinite for the normal
 */
public record Cluster(
    String covariate,
    int id,
    int sites,
    int rows,
    double area,
    double coefficient,
    double standardError,
    double degreesOfFreedom)
    implements Serializable {

  /** With a normal interval. */
  public Cluster(
      String covariate,
      int id,
      int sites,
      int rows,
      double area,
      double coefficient,
      double standardError) {
    this(covariate, id, sites, rows, area, coefficient, standardError, Double.POSITIVE_INFINITY);
  }

  /** The lower end of the 95% interval. */
  public double lower() {
    return coefficient - Intervals.multiplier(degreesOfFreedom) * standardError;
  }

  /** The upper end of the 95% interval. */
  public double upper() {
    return coefficient + Intervals.multiplier(degreesOfFreedom) * standardError;
  }
}
