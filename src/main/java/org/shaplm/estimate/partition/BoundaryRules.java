package org.shaplm.estimate.partition;

import org.shaplm.Internal;

/**
 * The constants of a {@link BoundaryStep}. Costs are in log likelihood.
 *
 * @param edgeCost the sampler's prior, for each edge between clusters
 * @param walkCost the same for each walk of two edges
 * @param leastStrength the share of that prior which holds at a price of 0
 * @param sweeps between refits
 * @param averagingCycles the refits over which sweeps are averaged
 * @param clusterCost what one more cluster must gain
 * @param borderCost and what it must gain for each edge of its border
 * @param roughShare the share of the price that the rough merge charges
 * @param leastRows of a cluster
 * @param maxClusters beyond one per covariate
 */
@Internal
public record BoundaryRules(
    double edgeCost,
    double walkCost,
    double leastStrength,
    int sweeps,
    int averagingCycles,
    double clusterCost,
    double borderCost,
    double roughShare,
    int leastRows,
    int maxClusters) {

  /** What two clusters must gain to stay apart, at the full price. */
  public double cost(int edges) {
    return clusterCost + borderCost * edges;
  }

  /** For boundaries that are given, and so were not searched for. */
  public BoundaryRules withFreeBorders() {
    return new BoundaryRules(
        edgeCost,
        walkCost,
        leastStrength,
        sweeps,
        averagingCycles,
        clusterCost,
        0,
        roughShare,
        leastRows,
        maxClusters);
  }
}
