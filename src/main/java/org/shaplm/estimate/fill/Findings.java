package org.shaplm.estimate.fill;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shaplm.model.Cluster;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;

/**
 * What measured values alone show, which predicted ones may sharpen but not overturn. Their errors
 * are alike across a cloud, and so could pass for a cluster.
 *
 * @param pilot fitted to the complete rows
 * @param fallback fitted to all rows, without the optional covariates
 */
record Findings(Fit pilot, Fit fallback, int[] complete) {
  /** In the pilot's standard errors, how far the other rows may move a slope's mean. */
  private static final double LARGEST_MOVE = 2;

  /** The options, holding each slope to the kind on which the two fits agree. */
  FitOptions limit(FitOptions options, List<String> names) {
    List<String> global = new ArrayList<>(options.globalCovariates());
    List<String> smooth = new ArrayList<>(options.smoothCovariates());
    List<String> clustered = new ArrayList<>(options.clusteredCovariates());
    for (String name : names) {
      int k = pilot.model().covariates().indexOf(name);
      int other = fallback.model().covariates().indexOf(name);
      if (k < 0 || global.contains(name) || smooth.contains(name) || clustered.contains(name)) {
        continue;
      }
      CoefficientKind kind = pilot.kinds().get(k);
      if (kind != CoefficientKind.BOTH && (other < 0 || fallback.kinds().get(other) == kind)) {
        (kind.jumps() ? clustered : kind.drifts() ? smooth : global).add(name);
      }
    }
    if (!names.contains(FitOptions.INTERCEPT)) {
      smooth.remove(FitOptions.INTERCEPT);
      clustered.remove(FitOptions.INTERCEPT);
      (interceptClusters(pilot) > 1 ? clustered : smooth).add(FitOptions.INTERCEPT);
    }
    return options.toBuilder()
        .globalCovariates(global)
        .smoothCovariates(smooth)
        .clusteredCovariates(clustered)
        .build();
  }

  /** Whether a fit to all rows has the pilot's clusters, and its slopes within their errors. */
  boolean standIn(Fit joint) {
    for (String name : joint.model().covariates()) {
      int found = clusters(joint, name).size();
      int expected = clusters(pilot, name).size();
      if (found < expected || found > Math.max(expected, clusters(fallback, name).size())) {
        return false;
      }
      if (!fallback.model().covariates().contains(name) && hasMoved(joint, name)) {
        return false;
      }
    }
    return interceptClusters(joint) == interceptClusters(pilot);
  }

  /** Judged in each of the pilot's clusters, whose moves could cancel. */
  private boolean hasMoved(Fit joint, String name) {
    int k = pilot.model().covariates().indexOf(name);
    int j = joint.model().covariates().indexOf(name);
    List<Cluster> clusters = clusters(pilot, name);
    double[] moves = new double[clusters.size()];
    int[] rows = new int[moves.length];
    for (int i = 0; i < complete.length; i++) {
      int c = pilot.estimates().cluster()[k][i] - 1;
      moves[c] += joint.estimates().beta()[j][complete[i]] - pilot.estimates().beta()[k][i];
      rows[c]++;
    }
    return clusters.stream()
        .anyMatch(
            c -> Math.abs(moves[c.id() - 1]) > LARGEST_MOVE * c.standardError() * rows[c.id() - 1]);
  }

  static List<Cluster> clusters(Fit fit, String name) {
    return fit.clusters().stream().filter(cluster -> cluster.covariate().equals(name)).toList();
  }

  private static int interceptClusters(Fit fit) {
    return Arrays.stream(fit.estimates().interceptCluster()).max().orElse(1);
  }
}
