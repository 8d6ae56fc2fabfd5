package org.shaplm.estimate.auto;

import java.util.Arrays;
import org.shaplm.field.Vecchia;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

/**
 * Proposes new boundaries inside a fit's clusters. Sweeps and merges never add a cluster, so a weak
 * jump that was merged while the strong ones were still blurred would stay lost.
 */
final class Splits {
  private Splits() {}

  /** Cuts these slopes' clusters where the smoothed pull of the residuals changes its sign. */
  static Partition of(FieldFit fit, int[] slopes, int passes) {
    Graph graph = fit.metric().graph();
    int[][] labels = fit.partition().label().clone();
    for (int k : slopes) {
      int[] label = labels[k];
      double[] pull = smooth(graph, label, pull(fit, k), passes);
      labels[k] = new int[label.length];
      Arrays.setAll(labels[k], site -> 2 * label[site] + (pull[site] > 0 ? 1 : 0));
    }
    return Partition.of(graph, labels);
  }

  /** Per site, the derivative of the log likelihood by its slope. */
  private static double[] pull(FieldFit fit, int slope) {
    Vecchia factor = fit.metric().factor();
    double[] innovations = factor.whiten(fit.residual());
    double[] x = fit.metric().terms().covariate(slope);
    double pivot = fit.model().hinge(fit.partition(), slope).pivot();
    int[] siteOfRow = fit.metric().siteOfRow();
    double[] pull = new double[fit.metric().graph().size()];
    for (int i = 0; i < x.length; i++) {
      pull[siteOfRow[i]] += (x[i] - pivot) * factor.pull(i, innovations);
    }
    return pull;
  }

  /** Diffusion that stays within each cluster and keeps its sum. */
  private static double[] smooth(Graph graph, int[] label, double[] given, int passes) {
    int[] from = graph.from();
    int[] to = graph.to();
    int[] start = graph.start();
    double[] share = new double[graph.edgeCount()];
    for (int e = 0; e < share.length; e++) {
      int degree = Math.max(start[from[e] + 1] - start[from[e]], start[to[e] + 1] - start[to[e]]);
      share[e] = label[from[e]] == label[to[e]] ? 1.0 / (1 + degree) : 0;
    }
    double[] values = given;
    for (int pass = 0; pass < passes; pass++) {
      double[] next = values.clone();
      for (int e = 0; e < share.length; e++) {
        double flow = share[e] * (values[from[e]] - values[to[e]]);
        next[from[e]] -= flow;
        next[to[e]] += flow;
      }
      values = next;
    }
    return values;
  }
}
