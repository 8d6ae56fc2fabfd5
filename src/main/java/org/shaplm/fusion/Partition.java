package org.shaplm.fusion;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.geometry.Graph;

/**
 * Connected clusters of sites for every covariate, numbered in one sequence.
 *
 * @param label per covariate, then site
 * @param first each covariate's first cluster, then the number of clusters
 */
@Internal
public record Partition(int[][] label, int[] first) {
  /** Splits labels into their connected parts. */
  public static Partition of(Graph graph, int[][] labels) {
    int[][] label = new int[labels.length][];
    int[] first = new int[labels.length + 1];
    for (int k = 0; k < labels.length; k++) {
      label[k] = graph.components(labels[k]);
      int highest = 0;
      for (int site = 0; site < label[k].length; site++) {
        label[k][site] += first[k];
        highest = Math.max(highest, label[k][site]);
      }
      first[k + 1] = highest + 1;
    }
    return new Partition(label, first);
  }

  /** The connected regions on which each slope is exactly constant. */
  public static Partition ofSlopes(Graph graph, double[][] beta) {
    int[][] labels = new int[beta.length][graph.size()];
    for (int k = 0; k < beta.length; k++) {
      double[] sorted = beta[k].clone();
      Arrays.sort(sorted);
      for (int site = 0; site < sorted.length; site++) {
        labels[k][site] = Arrays.binarySearch(sorted, beta[k][site]);
      }
    }
    return of(graph, labels);
  }

  /** One cluster per covariate. */
  public static Partition whole(Graph graph, int covariates) {
    int[][] label = new int[covariates][graph.size()];
    for (int k = 0; k < covariates; k++) {
      Arrays.fill(label[k], k);
    }
    return new Partition(label, IntStream.rangeClosed(0, covariates).toArray());
  }

  public int count() {
    return first[label.length];
  }

  /** Spreads a value per cluster to each covariate and site. */
  public double[][] bySite(double[] value) {
    double[][] spread = new double[label.length][];
    for (int k = 0; k < label.length; k++) {
      spread[k] = new double[label[k].length];
      for (int site = 0; site < label[k].length; site++) {
        spread[k][site] = value[label[k][site]];
      }
    }
    return spread;
  }
}
