package org.shaplm.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.CrossValidation;
import org.shaplm.model.Cluster;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Fit;

/** The few lines that are printed about one fit. */
final class FitText {
  private static final int MOST_CLUSTERS = 6;
  private static final List<String> TUNING =
      List.of("lambda", "rho", "spline_df", "bandwidth", "noise_sd");

  private FitText() {}

  static List<String> describe(Group group, Fit fit, @Nullable CrossValidation heldOut) {
    List<String> lines = new ArrayList<>();
    int outside = outside(fit);
    lines.add(
        Words.count(group.rows(), "row")
            + (outside > 0 ? " (" + outside + " outside the outline)" : "")
            + (group.dropped() > 0 ? "; dropped " + group.whyDropped() : ""));
    StringBuilder quality = new StringBuilder();
    quality.append("R squared ").append(Words.number(fit.diagnostics().rSquared()));
    quality.append(", RMSE ").append(Words.number(fit.diagnostics().rmse()));
    for (String name : TUNING) {
      Double value = fit.tuning().get(name);
      if (value != null) {
        quality.append(", ").append(name.replace('_', ' ')).append(' ').append(Words.number(value));
      }
    }
    lines.add(quality.toString());
    if (heldOut != null) {
      lines.add(
          "held out: RMSE "
              + Words.number(heldOut.rmse())
              + ", MAE "
              + Words.number(heldOut.mae())
              + Words.intervals(heldOut.coverage(), heldOut.crps()));
    }
    List<String> covariates = fit.model().covariates();
    for (int k = 0; k < covariates.size(); k++) {
      String name = covariates.get(k);
      List<Cluster> clusters =
          fit.clusters().stream().filter(cluster -> cluster.covariate().equals(name)).toList();
      double[] slopes = fit.estimates().beta()[k];
      String found = clusters.isEmpty() ? spread(slopes) : list(clusters);
      lines.add(
          name
              + ": "
              + (fit.kinds().isEmpty() ? found : effect(fit.kinds().get(k), clusters, slopes)));
    }
    if (interceptClusters(fit) > 1) {
      lines.add("the intercept jumps between " + interceptClusters(fit) + " clusters of its own");
    }
    return lines;
  }

  /** It has none, not one, where the method does not seek them. */
  static int interceptClusters(Fit fit) {
    return Arrays.stream(fit.estimates().interceptCluster()).max().orElse(0);
  }

  private static String effect(CoefficientKind kind, List<Cluster> clusters, double[] slopes) {
    return switch (kind) {
      case CONSTANT -> "constant, " + Words.number(slopes[0]) + " everywhere";
      case SMOOTH -> "smooth, with " + spread(slopes);
      case CLUSTERED -> "clustered, in " + list(clusters);
      case BOTH ->
          "both smooth and clustered, with " + spread(slopes) + "; levels of its " + list(clusters);
    };
  }

  static int outside(Fit fit) {
    int count = 0;
    for (boolean outside : fit.estimates().outside()) {
      count += outside ? 1 : 0;
    }
    return count;
  }

  private static String list(List<Cluster> clusters) {
    String largest =
        clusters.stream()
            .limit(MOST_CLUSTERS)
            .map(
                cluster ->
                    Words.number(cluster.coefficient())
                        + " ("
                        + Words.count(cluster.sites(), "site")
                        + ")")
            .collect(Collectors.joining(", "));
    int more = clusters.size() - MOST_CLUSTERS;
    return Words.count(clusters.size(), "cluster")
        + ": "
        + largest
        + (more > 0 ? " and " + more + " smaller" : "");
  }

  private static String spread(double[] slopes) {
    double[] sorted = slopes.clone();
    Arrays.sort(sorted);
    return "slopes from "
        + Words.number(sorted[0])
        + " to "
        + Words.number(sorted[sorted.length - 1])
        + ", median "
        + Words.number(sorted[sorted.length / 2]);
  }
}
