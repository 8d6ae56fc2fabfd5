package org.shaplm.estimate.partition;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.estimate.design.Journal;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;
import org.shaplm.linalg.Dense;

/**
 * Moves cluster boundaries site by site, which no tree can do, and merges the clusters that do not
 * pay their way. Both the price of a cluster and the prior on boundaries start low and rise: a true
 * cluster earns little until its boundary is in place, and under the full prior a misplaced
 * boundary is too stiff to get there.
 */
@Internal
public final class BoundaryStep<F extends ClusterFit> {
  /**
   * The clusters, and per covariate and site the slope averaged over the sweeps and the share of
   * them spent in the final cluster.
   */
  public record Result<F extends ClusterFit>(
      F fit, double[][] mean, double[][] certainty, Memberships memberships) {
    /** For a fit that was not sampled. */
    public Result(F fit, double[][] mean, double[][] certainty) {
      this(fit, mean, certainty, Memberships.sure(fit.partition()));
    }
  }

  private final Metric<F> metric;
  private final BoundaryRules rules;
  private final SplittableRandom random;
  private final Graph graph;
  private boolean capped;

  public BoundaryStep(Metric<F> metric, BoundaryRules rules, SplittableRandom random) {
    this.metric = metric;
    this.rules = rules;
    this.random = random;
    graph = metric.graph();
  }

  /** Says so if clusters that paid their way were merged to stay within the limit. */
  public void warnIfCapped(Journal journal) {
    if (capped) {
      journal.warn(
          "The data support more than "
              + rules.maxClusters()
              + " clusters, so the weakest were merged. Fit smaller regions to see them all.");
    }
  }

  /** Sweeps the boundaries, then merges and refits, at a share of the full price. */
  public F cycle(F fit, double price) {
    if (fit.partition().count() == fit.partition().label().length) {
      return fit;
    }
    PottsSampler sampler = new PottsSampler(graph, fit, rules, random);
    double strength = rules.leastStrength() + (1 - rules.leastStrength()) * price;
    for (int sweep = 0; sweep < rules.sweeps(); sweep++) {
      sampler.sweep(strength, (k, site, cluster) -> {});
      sampler.sweepPairs(strength);
    }
    Partition moved = sampler.partition();
    return tidy(Partition.of(graph, moved.label()), moved.bySite(fit.slope()), price);
  }

  /** Merges what does not pay this share of the price, given slopes per covariate and site. */
  public F tidy(Partition partition, double[][] beta, double price) {
    return merge(metric.fit(thin(partition, beta, price)), price);
  }

  /** Clears away the crumbs, cheaply, and as many more as the limit on clusters asks. */
  public Partition thin(Partition partition, double[][] beta, double price) {
    Partition few = roughly(partition, beta, rules.roughShare() * price);
    for (double raised = price; few.count() > rules.maxClusters() + beta.length; raised *= 2) {
      few = roughly(few, beta, raised);
      capped |= raised > 1;
    }
    return few;
  }

  /** What a fit's likelihood owes to each boundary site's having chosen its own cluster. */
  public double optimism(F fit) {
    return new PottsSampler(graph, fit, rules, random).optimism();
  }

  /** Merges exactly. */
  public F merge(F fit, double price) {
    Partition merged = merged(fit.partition(), fit.contrasts(), price);
    return merged.count() == fit.partition().count() ? fit : metric.fit(merged);
  }

  /** The partition that is left after merging under these contrasts. */
  public Partition merged(Partition partition, Contrasts contrasts, double price) {
    return new Merger(metric, partition, contrasts, rules, price).run();
  }

  private Partition roughly(Partition partition, double[][] beta, double price) {
    return merged(partition, metric.roughContrasts(partition, beta), price);
  }

  /** Sweeps on at full strength, and puts each site where its slope is nearest to its mean. */
  public Result<F> average(F start) {
    return consensus(start, rules.averagingCycles());
  }

  /** The same over fewer refits. */
  public Result<F> consensus(F start, int cycles) {
    int p = start.partition().label().length;
    PottsSampler sampler = new PottsSampler(graph, start, rules, random);
    Occupancy occupancy = new Occupancy(p, graph.size());
    double[] slope = new double[start.slope().length];
    for (int cycle = 0; cycle < cycles; cycle++) {
      for (int sweep = 0; sweep < rules.sweeps(); sweep++) {
        sampler.sweep(1, occupancy);
        occupancy.countSweep();
      }
      F fit = metric.fit(sampler.partition());
      sampler.condition(fit);
      Dense.add(slope, 1.0 / cycles, fit.slope());
    }
    occupancy.close(sampler.partition().label());
    int[][] label = new int[p][graph.size()];
    double[][] mean = new double[p][graph.size()];
    for (int k = 0; k < p; k++) {
      int covariate = k;
      Arrays.setAll(label[k], site -> occupancy.nearest(covariate, site, slope));
      Arrays.setAll(mean[k], site -> occupancy.mean(covariate, site, c -> slope[c]));
    }
    F last = tidy(Partition.of(graph, label), mean, 1);
    return result(last, mean, occupancy, label);
  }

  /** A sampled cluster counts for the final one that most of its sites ended in. */
  private Result<F> result(F last, double[][] mean, Occupancy occupancy, int[][] sampled) {
    double[][] certainty = new double[sampled.length][graph.size()];
    Memberships.@Nullable Chances[][] doubtful =
        new Memberships.Chances[sampled.length][graph.size()];
    for (int k = 0; k < sampled.length; k++) {
      int[] ended = last.partition().label()[k];
      Map<Integer, Integer> becomes = majorities(sampled[k], ended);
      Map<Integer, Integer> madeOf = majorities(ended, sampled[k]);
      for (int site = 0; site < ended.length; site++) {
        int own = ended[site];
        certainty[k][site] =
            occupancy.mean(k, site, c -> becomes.getOrDefault(c, -1) == own ? 1 : 0);
        if (certainty[k][site] < 1) {
          // A sampled cluster may end in two pieces, and then each stands for it at its own sites.
          int source = madeOf.getOrDefault(own, -1);
          IntUnaryOperator renamed = c -> c == source ? own : becomes.getOrDefault(c, -1);
          doubtful[k][site] = Memberships.Chances.of(occupancy.sweepsIn(k, site, renamed));
        }
      }
    }
    return new Result<>(last, mean, certainty, new Memberships(last.partition().label(), doubtful));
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
