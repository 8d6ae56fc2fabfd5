package org.shaplm.simulation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.Internal;
import org.shaplm.model.Cluster;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;

/**
 * A fit's scores against the truth, by name. A method has only the scores that apply to it.
 *
 * @param scores the constants of this class; those per covariate end in its number, from 1
 */
@Internal
public record Accuracy(Map<String, Double> scores) implements Serializable {
  public static final String MSE_BETA = "mse_beta";
  public static final String MSE_AVERAGED = "mse_averaged_beta";
  public static final String MSE_G = "mse_g";
  public static final String RAND = "rand_";
  public static final String ADJUSTED_RAND = "adjusted_rand_";
  public static final String CLUSTERS = "clusters_";

  /** 1 if every covariate has the true number of clusters, and else 0. */
  public static final String RIGHT_COUNTS = "right_counts";

  /** The share of clusters whose 95% interval holds the mean true slope of their sites. */
  public static final String CLUSTER_COVERAGE = "cluster_coverage";

  /** The share of sites whose true slope is in their cluster's 95% interval. */
  public static final String SITE_COVERAGE = "site_coverage";

  public static final String SECONDS = "seconds";

  /** 1 if every slope is of its true kind, and else 0. */
  public static final String RIGHT_KINDS = "right_kinds";

  /** The number of the intercept's own clusters. */
  public static final String INTERCEPT_CLUSTERS = "clusters_intercept";

  /** 1 if adding a constant to a covariate left every site in its cluster, and else 0. */
  public static final String SAME_CLUSTERS = "same_clusters";

  public static Accuracy of(Simulation truth, Fit fit, double seconds) {
    Estimates estimates = fit.estimates();
    Map<String, Double> scores = new TreeMap<>();
    scores.put(SECONDS, seconds);
    scores.put(MSE_BETA, Scores.meanSquaredError(truth.beta(), estimates.beta()));
    scores.put(MSE_G, Scores.meanSquaredError(truth.intercept(), estimates.intercept()));
    if (estimates.averaged().length > 0) {
      scores.put(MSE_AVERAGED, Scores.meanSquaredError(truth.beta(), estimates.averaged()));
    }
    if (estimates.cluster().length > 0) {
      boolean right = true;
      for (int k = 0; k < estimates.cluster().length; k++) {
        int[] found = estimates.cluster()[k];
        int count = Scores.clusterCount(found);
        scores.put(RAND + (k + 1), Scores.randIndex(truth.labels()[k], found));
        scores.put(ADJUSTED_RAND + (k + 1), Scores.adjustedRandIndex(truth.labels()[k], found));
        scores.put(CLUSTERS + (k + 1), (double) count);
        right &= count == Scores.clusterCount(truth.labels()[k]);
      }
      scores.put(RIGHT_COUNTS, right ? 1.0 : 0.0);
      addCoverage(truth, fit, scores);
    }
    if (!fit.kinds().isEmpty()) {
      scores.put(RIGHT_KINDS, fit.kinds().equals(truth.kinds()) ? 1.0 : 0.0);
      scores.put(INTERCEPT_CLUSTERS, (double) Scores.clusterCount(estimates.interceptCluster()));
    }
    return new Accuracy(scores);
  }

  /** The names of all scores for this many covariates, in the order of a table's columns. */
  public static List<String> names(int covariates) {
    List<String> names = new ArrayList<>(List.of(MSE_BETA, MSE_AVERAGED, MSE_G));
    for (String prefix : List.of(RAND, ADJUSTED_RAND, CLUSTERS)) {
      for (int k = 1; k <= covariates; k++) {
        names.add(prefix + k);
      }
    }
    names.addAll(List.of(RIGHT_COUNTS, CLUSTER_COVERAGE, SITE_COVERAGE, SECONDS));
    names.addAll(List.of(RIGHT_KINDS, INTERCEPT_CLUSTERS, SAME_CLUSTERS));
    return names;
  }

  private static void addCoverage(Simulation truth, Fit fit, Map<String, Double> scores) {
    int clustersCovered = 0;
    double sitesCovered = 0;
    for (Cluster cluster : fit.clusters()) {
      int k = truth.observations().covariateNames().indexOf(cluster.covariate());
      int[] found = fit.estimates().cluster()[k];
      double[][] drift = fit.estimates().drift();
      double lower = cluster.lower();
      double upper = cluster.upper();
      double sum = 0;
      for (int i = 0; i < found.length; i++) {
        if (found[i] == cluster.id()) {
          double level = truth.beta()[k][i] - (drift.length == 0 ? 0 : drift[k][i]);
          sum += level;
          sitesCovered += lower <= level && level <= upper ? 1 : 0;
        }
      }
      clustersCovered += covers(cluster, sum / cluster.rows()) ? 1 : 0;
    }
    scores.put(CLUSTER_COVERAGE, (double) clustersCovered / fit.clusters().size());
    scores.put(SITE_COVERAGE, sitesCovered / truth.beta().length / truth.intercept().length);
  }

  private static boolean covers(Cluster cluster, double slope) {
    return cluster.lower() <= slope && slope <= cluster.upper();
  }
}
