package org.shaplm.estimate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.geometry.Graph;
import org.shaplm.linalg.Dense;

/**
 * Moves cluster boundaries site by site, which no tree can do, and merges the clusters that do not
 * pay their way. Both the price of a cluster and the prior on boundaries start low and rise: a true
 * cluster earns little until its boundary is in place, and under the full prior a misplaced
 * boundary is too stiff to get there.
 */
final class BoundaryStep {
  /** The exact merge is cubic in the clusters, so beyond this many the weakest go first. */
  static final int MAX_CLUSTERS = 1000;

  private static final int CYCLES = 24;
  private static final int CYCLES_PER_UPDATE = 6;
  private static final int AVERAGING_CYCLES = 8;
  private static final int SWEEPS = 30;
  private static final double FIRST_PRICE = 0.1;
  private static final double LEAST_STRENGTH = 0.35;

  /** The cheap merge only clears away crumbs; the exact one decides the rest. */
  private static final double ROUGH_SHARE = 0.3;

  /**
   * The clusters, and per covariate and site the slope averaged over the sweeps and the share of
   * them spent in the final cluster.
   */
  record Result(PartitionFit fit, double[][] mean, double[][] certainty) {}

  private final Background background;
  private final SplittableRandom random;
  private final Graph graph;
  private boolean capped;

  BoundaryStep(Background background, SplittableRandom random) {
    this.background = background;
    this.random = random;
    graph = background.problem().graph();
  }

  /** Anneals from the given slopes, per covariate and then site. */
  Result run(double[][] start) {
    PartitionFit fit = tidy(Partition.ofSlopes(graph, start), start, FIRST_PRICE);
    for (int cycle = 1; cycle <= CYCLES; cycle++) {
      fit = cycle(fit, Math.min(1, FIRST_PRICE + (1 - FIRST_PRICE) * cycle / (CYCLES - 1)));
      if (cycle % CYCLES_PER_UPDATE == 0) {
        background.update(fit.beta(), fit.slope().length);
        fit = new PartitionFit(background.problem(), fit.partition());
      }
    }
    return average(fit);
  }

  /** Whether clusters that paid their way were merged to stay within the limit. */
  boolean wasCapped() {
    return capped;
  }

  private PartitionFit cycle(PartitionFit fit, double price) {
    if (fit.slope().length == background.problem().covariateCount()) {
      return fit;
    }
    PottsSampler sampler = new PottsSampler(background, fit.partition(), random);
    sampler.condition(fit.slope(), fit.residual());
    double strength = LEAST_STRENGTH + (1 - LEAST_STRENGTH) * price;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      sampler.sweep(strength, (k, site, cluster) -> {});
      sampler.sweepPairs(strength);
    }
    Partition moved = sampler.partition();
    return tidy(Partition.of(graph, moved.label()), moved.bySite(fit.slope()), price);
  }

  private PartitionFit tidy(Partition partition, double[][] beta, double price) {
    FusionProblem problem = background.problem();
    Partition few = Merger.roughly(background, partition, beta, ROUGH_SHARE * price);
    for (double raised = price; few.count() > MAX_CLUSTERS + beta.length; raised *= 2) {
      few = Merger.roughly(background, few, beta, raised);
      capped |= raised > 1;
    }
    PartitionFit fit = new PartitionFit(problem, few);
    Partition merged = Merger.exactly(background, fit, price);
    return merged.count() == few.count() ? fit : new PartitionFit(problem, merged);
  }

  private Result average(PartitionFit start) {
    int p = background.problem().covariateCount();
    PottsSampler sampler = new PottsSampler(background, start.partition(), random);
    Occupancy occupancy = new Occupancy(p, graph.size());
    PartitionFit fit = start;
    double[] slope = new double[fit.slope().length];
    for (int cycle = 0; cycle < AVERAGING_CYCLES; cycle++) {
      sampler.condition(fit.slope(), fit.residual());
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        sampler.sweep(1, occupancy);
        occupancy.countSweep();
      }
      fit = new PartitionFit(background.problem(), sampler.partition());
      Dense.add(slope, 1.0 / AVERAGING_CYCLES, fit.slope());
    }
    occupancy.close(sampler.partition().label());
    int[][] label = new int[p][graph.size()];
    double[][] mean = new double[p][graph.size()];
    for (int k = 0; k < p; k++) {
      int covariate = k;
      Arrays.setAll(label[k], site -> occupancy.nearest(covariate, site, slope));
      Arrays.setAll(mean[k], site -> occupancy.mean(covariate, site, c -> slope[c]));
    }
    PartitionFit last = tidy(Partition.of(graph, label), mean, 1);
    return new Result(last, mean, certainty(occupancy, label, last.partition()));
  }

  /** A sampled cluster counts for the final one that most of its sites ended in. */
  private static double[][] certainty(Occupancy occupancy, int[][] sampled, Partition last) {
    double[][] certainty = new double[sampled.length][sampled[0].length];
    for (int k = 0; k < sampled.length; k++) {
      int[] ended = last.label()[k];
      Map<Integer, Integer> becomes = majorities(sampled[k], ended);
      for (int site = 0; site < ended.length; site++) {
        int own = ended[site];
        certainty[k][site] =
            occupancy.mean(k, site, c -> becomes.getOrDefault(c, -1) == own ? 1 : 0);
      }
    }
    return certainty;
  }

  /** Boyer and Moore's vote, for each value of {@code from}. */
  private static Map<Integer, Integer> majorities(int[] from, int[] to) {
    Map<Integer, Integer> winner = new HashMap<>();
    int[] lead = new int[Arrays.stream(from).max().orElse(0) + 1];
    for (int site = 0; site < from.length; site++) {
      if (lead[from[site]] == 0) {
        winner.put(from[site], to[site]);
      }
      lead[from[site]] += winner.getOrDefault(from[site], -1) == to[site] ? 1 : -1;
    }
    return winner;
  }
}
