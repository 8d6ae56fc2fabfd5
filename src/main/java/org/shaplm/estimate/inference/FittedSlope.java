package org.shaplm.estimate.inference;

import java.util.List;
import org.shaplm.Internal;
import org.shaplm.model.Cluster;

/**
 * What the fit reported of one slope.
 *
 * @param clusters in the order of their ids
 * @param unit the user's slope for a standardised one of 1
 * @param label per site, its cluster's id less 1
 * @param slope per site, standardised
 * @param averaged the same, averaged over where the boundaries may lie
 */
@Internal
public record FittedSlope(
    List<Cluster> clusters, double unit, int[] label, double[] slope, double[] averaged) {

  String name() {
    return clusters.get(0).covariate();
  }

  boolean jumps() {
    return clusters.size() > 1;
  }
}
