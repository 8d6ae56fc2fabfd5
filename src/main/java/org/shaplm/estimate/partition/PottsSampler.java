package org.shaplm.estimate.partition;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

/**
 * Gibbs sweeps in which a site on a boundary may take a neighbour's cluster. The prior charges for
 * each walk of one or two edges that ends in another cluster. The longer walks measure a boundary's
 * true length better than single edges, and so keep it straight.
 */
final class PottsSampler {
  /** Beyond it, exp would overflow. */
  private static final double LARGEST_LOG = 600;

  private final BoundaryRules rules;
  private final SplittableRandom random;
  private final int[] start;
  private final int[] neighbour;
  private final int[][] label;
  private final int[] first;
  private final int[] size;

  /** Per covariate and site, the number of neighbours in other clusters. */
  private final int[][] strangers;

  private final int[] choices;
  private final double[] odds;
  private SiteLoss loss;

  /** Is told of each move, before it is made. */
  @FunctionalInterface
  interface Observer {
    void leaves(int covariate, int site, int cluster);
  }

  PottsSampler(Graph graph, ClusterFit fit, BoundaryRules rules, SplittableRandom random) {
    Partition partition = fit.partition();
    loss = fit.siteLoss();
    this.rules = rules;
    this.random = random;
    start = graph.start();
    neighbour = graph.neighbour();
    label = Arrays.stream(partition.label()).map(int[]::clone).toArray(int[][]::new);
    first = partition.first();
    size = new int[partition.count()];
    strangers = new int[label.length][graph.size()];
    for (int k = 0; k < label.length; k++) {
      for (int site = 0; site < graph.size(); site++) {
        size[label[k][site]]++;
        for (int q = start[site]; q < start[site + 1]; q++) {
          strangers[k][site] += label[k][neighbour[q]] == label[k][site] ? 0 : 1;
        }
      }
    }

    choices = new int[size.length + 1];
    odds = new double[size.length];
  }

  /** The present labels. No cluster is empty, but one may have come apart. */
  Partition partition() {
    return new Partition(label, first);
  }

  /** Goes on from a fit to the present labels. */
  void condition(ClusterFit fit) {
    loss = fit.siteLoss();
  }

  /** Visits every boundary site once, under this share of the prior's full strength. */
  void sweep(double strength, Observer observer) {
    for (int k = 0; k < label.length; k++) {
      int[] onBoundary = strangers[k];
      for (int site = 0; site < onBoundary.length; site++) {
        if (onBoundary[site] > 0 && size[label[k][site]] > 1) {
          int chosen = draw(k, site, strength);
          if (chosen != label[k][site]) {
            observer.leaves(k, site, label[k][site]);
            move(k, site, chosen);
          }
        }
      }
    }
  }

  /**
   * Offers sites a neighbour's clusters for two covariates at once. With correlated covariates, two
   * wrong slopes can cancel, and then neither can be put right alone.
   */
  void sweepPairs(double strength) {
    for (int k = 0; k + 1 < label.length; k++) {
      int l = k + 1 + random.nextInt(label.length - k - 1);
      for (int site = 0; site < strangers[k].length; site++) {
        if (strangers[k][site] > 0 && strangers[l][site] > 0) {
          int other = neighbour[start[site] + random.nextInt(start[site + 1] - start[site])];
          offer(site, k, label[k][other], l, label[l][other], strength);
        }
      }
    }
  }

  private void offer(int site, int k, int forK, int l, int forL, double strength) {
    int ownK = label[k][site];
    int ownL = label[l][site];
    if (forK == ownK || forL == ownL || size[ownK] == 1 || size[ownL] == 1) {
      return;
    }
    double prior =
        prior(k, site, forK) - prior(k, site, ownK) + prior(l, site, forL) - prior(l, site, ownL);
    double logOdds =
        strength * prior
            + loss.after(site, k, ownK, ownK, l, ownL, ownL)
            - loss.after(site, k, ownK, forK, l, ownL, forL);
    if (random.nextDouble() < FastMath.exp(logOdds)) {
      move(k, site, forK);
      move(l, site, forL);
    }
  }

  private int draw(int k, int site, double strength) {
    int own = label[k][site];
    int count = listChoices(k, site);
    for (int c = 0; c < count; c++) {
      odds[c] =
          strength * prior(k, site, choices[c]) - loss.after(site, k, own, choices[c], k, own, own);
    }
    return choices[sample(count)];
  }

  /** The site's own cluster, and then its neighbours'. */
  private int listChoices(int k, int site) {
    int[] of = label[k];
    int count = 1;
    choices[0] = of[site];
    for (int q = start[site]; q < start[site + 1]; q++) {
      choices[count] = of[neighbour[q]];
      int seen = 0;
      while (choices[seen] != choices[count]) {
        seen++;
      }
      count += seen == count ? 1 : 0;
    }
    return count;
  }

  /**
   * The log likelihood that is lost if each site's cluster is not given, but foretold by its
   * neighbours' under the prior.
   */
  double optimism() {
    double sum = 0;
    for (int k = 0; k < label.length; k++) {
      for (int site = 0; site < label[k].length; site++) {
        if (strangers[k][site] > 0) {
          sum += optimism(k, site);
        }
      }
    }
    return sum;
  }

  private double optimism(int k, int site) {
    int own = label[k][site];
    int count = listChoices(k, site);
    double ownLoss = loss.after(site, k, own, own, k, own, own);
    double ownPrior = prior(k, site, own);
    double priors = 1;
    double posteriors = 1;
    for (int c = 1; c < count; c++) {
      double prior = prior(k, site, choices[c]) - ownPrior;
      double gain = ownLoss - loss.after(site, k, own, choices[c], k, own, own);
      priors += FastMath.exp(Math.min(prior, LARGEST_LOG));
      posteriors += FastMath.exp(Math.min(prior + gain, LARGEST_LOG));
    }
    return FastMath.log(priors / posteriors);
  }

  /** The log prior of a site's being in a cluster, up to a constant. */
  private double prior(int k, int site, int cluster) {
    int[] of = label[k];
    int edges = 0;
    int walks = 0;
    for (int q = start[site]; q < start[site + 1]; q++) {
      int via = neighbour[q];
      edges += of[via] == cluster ? 1 : 0;
      if (of[via] == cluster) {
        walks += start[via + 1] - start[via] - strangers[k][via];
      } else if (strangers[k][via] > 0) {
        for (int r = start[via]; r < start[via + 1]; r++) {
          walks += of[neighbour[r]] == cluster ? 1 : 0;
        }
      }
    }
    // Walks that come back to the site itself do not count.
    walks -= of[site] == cluster ? start[site + 1] - start[site] : 0;
    return rules.edgeCost() * edges + rules.walkCost() * walks;
  }

  /** Draws an index, given log odds. */
  private int sample(int count) {
    double highest = odds[0];
    for (int c = 1; c < count; c++) {
      highest = Math.max(highest, odds[c]);
    }
    double total = 0;
    for (int c = 0; c < count; c++) {
      total += odds[c] == highest ? 1 : FastMath.exp(odds[c] - highest);
      odds[c] = total;
    }
    double target = total * random.nextDouble();
    int c = 0;
    while (c < count - 1 && odds[c] <= target) {
      c++;
    }
    return c;
  }

  private void move(int k, int site, int cluster) {
    int[] of = label[k];
    int old = of[site];
    loss.move(site, k, old, cluster);
    for (int q = start[site]; q < start[site + 1]; q++) {
      int other = neighbour[q];
      int change = (of[other] == old ? 1 : 0) - (of[other] == cluster ? 1 : 0);
      strangers[k][other] += change;
      strangers[k][site] += change;
    }
    size[old]--;
    size[cluster]++;
    of[site] = cluster;
  }
}
