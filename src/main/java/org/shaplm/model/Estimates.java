package org.shaplm.model;

import java.io.Serializable;

/**
 * Results per row, in the order and units of the observations. Two-dimensional arrays go by
 * covariate, then row, and have no entries at all where the method does not give them. Always,
 * {@code fitted = intercept + sum(covariate * beta)}.
 *
 * @param cluster counted from 1, largest first; none under GWR
 * @param averaged {@code beta} averaged over where the boundaries may lie; refined preset only
 * @param certainty the probability that the site is in its cluster; refined preset only
 * @param standardError of {@code beta}; GWR only
 * @param outside whether the row lies beyond the domain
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
    boolean[] outside)
    implements Serializable {}
