package org.shaplm.estimate;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

/**
 * Gibbs sweeps in which a site on a boundary may take a neighbour's cluster. The prior charges for
 * each walk of one or two edges that ends in another cluster. The longer walks measure a boundary's
 * true length better than single edges, and so keep it straight.
 */
final class PottsSampler {
  private static final double EDGE_COST = 0.3;
  private static final double WALK_COST = 0.1;

  private final FusionProblem problem;
  private final ErrorModel errors;
  private final double[] leverage;
  private final SplittableRandom random;
  private final int[] start;
  private final int[] neighbour;
  private final int[] firstRow;
  private final int[][] label;
  private final int[] first;
  private final int[] size;

  /** Per covariate and site, the number of neighbours in other clusters. */
  private final int[][] strangers;

  private final int[] choices;
  private final double[] odds;
  private double[] slope = new double[0];
  private double[] residual = new double[0];

  /** Is told of each move, before it is made. */
  @FunctionalInterface
  interface Observer {
    void leaves(int covariate, int site, int cluster);
  }

  PottsSampler(Background background, Partition partition, SplittableRandom random) {
    problem = background.problem();
    errors = background.errors();
    leverage = background.leverage();
    this.random = random;
    Graph graph = problem.graph();
    start = graph.start();
    neighbour = graph.neighbour();
    firstRow = new int[graph.size() + 1];
    for (int i = 0; i < problem.rows(); i++) {
      firstRow[problem.siteOfRow()[i] + 1] = i + 1;
    }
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

  /** Sets the clusters' slopes, and the residuals that go with them and the present labels. */
  void condition(double[] slopes, double[] residuals) {
    slope = slopes;
    residual = residuals.clone();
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
            + loss(site, k, 0, l, 0)
            - loss(site, k, slope[forK] - slope[ownK], l, slope[forL] - slope[ownL]);
    if (random.nextDouble() < FastMath.exp(logOdds)) {
      move(k, site, forK);
      move(l, site, forL);
    }
  }

  private int draw(int k, int site, double strength) {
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
    for (int c = 0; c < count; c++) {
      double change = slope[choices[c]] - slope[of[site]];
      odds[c] = strength * prior(k, site, choices[c]) - loss(site, k, change, k, 0);
    }
    return choices[sample(count)];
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
    return EDGE_COST * edges + WALK_COST * walks;
  }

  /**
   * The loss of a site's rows after changes to two slopes. It is judged against the spline as it
   * would be without the row, which would otherwise favour staying put.
   */
  private double loss(int site, int k, double changeK, int l, double changeL) {
    double[][] x = problem.covariates();
    double loss = 0;
    for (int i = firstRow[site]; i < firstRow[site + 1]; i++) {
      double free = Math.max(1 - leverage[i], 1e-3);
      double error = residual[i] / free - x[k][i] * changeK - x[l][i] * changeL;
      loss += errors.loss(errors.precision()[i] * free * error * error, 1);
    }
    return loss;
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
    for (int i = firstRow[site]; i < firstRow[site + 1]; i++) {
      residual[i] -= (1 - leverage[i]) * problem.covariates()[k][i] * (slope[cluster] - slope[old]);
    }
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
