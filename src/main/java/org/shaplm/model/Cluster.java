package org.shaplm.model;

import java.io.Serializable;

/**
 * One region of constant slope. The standard error and interval are conditional on the clusters
 * found: they leave out the uncertainty of the boundaries.
 *
 * @param id counted from 1 within the covariate, largest first
 * @param area the part of the domain nearest to its sites, in squared coordinate units or km^2
 * @param standardError infinite where the data do not determine the coefficient
 */
public record Cluster(
    String covariate,
    int id,
    int sites,
    int rows,
    double area,
    double coefficient,
    double standardError)
    implements Serializable {
  private static final double NORMAL_95 = 1.959963984540054;

  /** The lower end of the 95% interval. */
  public double lower() {
    return coefficient - NORMAL_95 * standardError;
  }

  /** The upper end of the 95% interval. */
  public double upper() {
    return coefficient + NORMAL_95 * standardError;
  }
}
