package org.shaplm.model;

import java.io.Serializable;

/**
 * Results per row, in the order and units of the observations. Two-dimensional arrays go by
 * covariate, then row, and have no entries at all where the method does not give them. Always,
 * {@code fitted = intercept + sum(covariate * beta)}.
 *
 * @param cluster counted from 1, largest first; none under GWR
 * @param averaged {@code beta} averaged over where the boundaries may lie; auto and refined presets
 *     only
 * @param certainty the probability that the site is in its cluster; auto and refined presets only
 * @param standardError of {@code beta}; GWR only
 * @param outside whether the row lies beyond the domain
 * @param level the part of {@code beta} that its cluster shares; auto preset only
 * @param drift the rest of {@code beta}; auto preset only
 * @param interceptCluster the intercept's own clusters, counted from 1; auto preset only
 */
public record Estimates(
    double[] fitted,
    double[] residual,
    double[] intercept,
    double[][] beta,
    int[][] cluster,
    double[][] averaged,
    double[][] certainty,
    double[][] standardError,
    boolean[] outside,
    double[][] level,
    double[][] drift,
    int[] interceptCluster)
    implements Serializable {

  /** Without the parts of the slopes, and without the intercept's clusters. */
  public Estimates(
      double[] fitted,
      double[] residual,
      double[] intercept,
      double[][] beta,
      int[][] cluster,
      double[][] averaged,
      double[][] certainty,
      double[][] standardError,
      boolean[] outside) {
    this(
        fitted,
        residual,
        intercept,
        beta,
        cluster,
        averaged,
        certainty,
        standardError,
        outside,
        new double[0][],
        new double[0][],
        new int[0]);
  }
}
