package org.shaplm.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shaplm.geometry.Graph;

/**
 * How well a model fits the rows that it was fitted to. Sums of squares use the rows' weights.
 *
 * @param effectiveDf the trace of the smoother plus the number of cluster coefficients
 * @param aicc absent when the effective df leave too few rows
 * @param moransI of the sites' mean residuals over the neighbour graph
 */
public record Diagnostics(
    double rSquared, double rmse, double effectiveDf, @Nullable Double aicc, double moransI)
    implements Serializable {

  /** Measures residuals in the order of {@code data}; {@code siteOfRow} maps rows to nodes. */
  public static Diagnostics of(
      Observations data, double[] residual, double df, Graph graph, int[] siteOfRow) {
    int n = data.size();
    double[] y = data.response();
    double[] weight = data.weights();
    double total = 0;
    double mean = 0;
    for (int i = 0; i < n; i++) {
      total += weight[i];
      mean += weight[i] * y[i];
    }
    mean /= total;
    double rss = 0;
    double tss = 0;
    for (int i = 0; i < n; i++) {
      rss += weight[i] * residual[i] * residual[i];
      tss += weight[i] * (y[i] - mean) * (y[i] - mean);
    }
    double variance = rss / total;
    Double aicc =
        variance > 0 && n - df - 2 > 0
            ? n * (Math.log(2 * Math.PI * variance) + (n + df) / (n - df - 2))
            : null;
    double explained = tss > 0 ? 1 - rss / tss : 1;
    return new Diagnostics(
        explained, Math.sqrt(variance), df, aicc, moransI(residual, graph, siteOfRow));
  }

  private static double moransI(double[] residual, Graph graph, int[] siteOfRow) {
    int sites = graph.size();
    double[] value = new double[sites];
    int[] count = new int[sites];
    for (int i = 0; i < residual.length; i++) {
      value[siteOfRow[i]] += residual[i];
      count[siteOfRow[i]]++;
    }
    double mean = 0;
    for (int s = 0; s < sites; s++) {
      value[s] /= count[s];
      mean += value[s] / sites;
    }
    double spread = 0;
    for (int s = 0; s < sites; s++) {
      value[s] -= mean;
      spread += value[s] * value[s] / sites;
    }
    double across = 0;
    for (int e = 0; e < graph.edgeCount(); e++) {
      across += value[graph.from()[e]] * value[graph.to()[e]] / graph.edgeCount();
    }
    return spread > 0 ? across / spread : 0;
  }
}
