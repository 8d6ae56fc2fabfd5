package org.shaplm.estimate.partition;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/** How many sweeps each site spent in each cluster. Sites that never move cost nothing. */
final class Occupancy implements PottsSampler.Observer {
  private static final int[] NONE = new int[0];

  /** Per covariate and site, pairs of a cluster and its sweeps. */
  private final int[][][] visits;

  private final int[][] since;
  private int sweeps;

  Occupancy(int covariates, int sites) {
    visits = new int[covariates][sites][];
    since = new int[covariates][sites];
    for (int[][] ofSite : visits) {
      Arrays.fill(ofSite, NONE);
    }
  }

  @Override
  public void leaves(int covariate, int site, int cluster) {
    int[] pairs = visits[covariate][site];
    int at = 0;
    while (at < pairs.length && pairs[at] != cluster) {
      at += 2;
    }
    if (at == pairs.length) {
      pairs = Arrays.copyOf(pairs, at + 2);
      pairs[at] = cluster;
      visits[covariate][site] = pairs;
    }
    pairs[at + 1] += sweeps - since[covariate][site];
    since[covariate][site] = sweeps;
  }

  void countSweep() {
    sweeps++;
  }

  /** Credits every site's last cluster. */
  void close(int[][] label) {
    for (int k = 0; k < label.length; k++) {
      for (int site = 0; site < label[k].length; site++) {
        leaves(k, site, label[k][site]);
      }
    }
  }

  /** The mean over the sweeps of a value per cluster. */
  double mean(int covariate, int site, IntToDoubleFunction value) {
    int[] pairs = visits[covariate][site];
    double sum = 0;
    for (int at = 0; at < pairs.length; at += 2) {
      sum += value.applyAsDouble(pairs[at]) * pairs[at + 1];
    }
    return sum / sweeps;
  }

  /** The sweeps spent in each of the final clusters, given what each sampled one becomes, or -1. */
  Map<Integer, Double> sweepsIn(int covariate, int site, IntUnaryOperator becomes) {
    Map<Integer, Double> spent = new TreeMap<>();
    int[] pairs = visits[covariate][site];
    for (int at = 0; at < pairs.length; at += 2) {
      int cluster = becomes.applyAsInt(pairs[at]);
      if (cluster >= 0 && pairs[at + 1] > 0) {
        spent.merge(cluster, (double) pairs[at + 1], Double::sum);
      }
    }
    return spent;
  }

  /** Of the clusters visited, the one that has the least expected squared error. */
  int nearest(int covariate, int site, double[] slope) {
    double mean = mean(covariate, site, c -> slope[c]);
    int[] pairs = visits[covariate][site];
    int best = -1;
    for (int at = 0; at < pairs.length; at += 2) {
      boolean often = pairs[at + 1] * pairs.length >= sweeps;
      if (often && (best < 0 || Math.abs(slope[pairs[at]] - mean) < Math.abs(slope[best] - mean))) {
        best = pairs[at];
      }
    }
    return best;
  }
}
