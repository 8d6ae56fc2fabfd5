package org.shaplm.estimate;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.linalg.Dense;
import org.shaplm.model.Cluster;
import org.shaplm.model.ClusterSurface;
import org.shaplm.model.Diagnostics;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Surface;
import org.shaplm.spline.Smoother;
import org.shaplm.spline.Spline;

/** Turns what an estimator found into a {@link Fit} in the user's units and row order. */
final class Results {
  private Results() {}

  static Fit of(Sample sample, Solution solution) {
    FusionProblem problem = solution.problem();
    double[] left = problem.residual(solution.beta());
    double interceptDf = problem.intercept().df();
    double df = interceptDf + solution.partition().count();
    double variance = solution.inflation() * problem.rss(left) / Math.max(1, problem.rows() - df);
    ClusterTable table = ClusterTable.of(sample, solution, variance);
    if (problem.intercept() instanceof Smoother smoother) {
      sample.journal.tuning.put("rho", smoother.rho());
      sample.journal.tuning.put("spline_df", interceptDf);
      sample.journal.tuning.put(
          "triangles", (double) smoother.basis().space().mesh().triangleCount());
    }
    Solution.Averages averages = solution.averages();
    ClusterSurface.Layer clustered = layer(sample, problem, solution.beta(), null);
    ClusterSurface.Layer blended =
        averages == null
            ? null
            : layer(sample, problem, averages.blended().beta(), averages.blended().psi());

    double[] intercept = problem.partialResidual(solution.beta());
    double[] fitted = new double[left.length];
    double[] residual = new double[left.length];
    double shift = problem.intercept() instanceof Smoother ? sample.responseScale.shift() : 0;
    for (int i = 0; i < left.length; i++) {
      int site = problem.siteOfRow()[i];
      intercept[i] =
          shift + sample.responseScale.unit() * (intercept[i] - left[i]) + clustered.offset()[site];
      fitted[i] = intercept[i];
      for (int k = 0; k < clustered.beta().length; k++) {
        fitted[i] += sample.data.covariate(k)[i] * clustered.beta()[k][site];
      }
      residual[i] = sample.data.response()[i] - fitted[i];
    }
    int[] siteOfInput = siteOfInput(sample);
    double[][] none = new double[0][];
    Estimates estimates =
        new Estimates(
            sample.inInputOrder(fitted),
            sample.inInputOrder(residual),
            sample.inInputOrder(intercept),
            byRow(clustered.beta(), siteOfInput),
            Arrays.stream(table.id())
                .map(id -> Arrays.stream(siteOfInput).map(site -> id[site]).toArray())
                .toArray(int[][]::new),
            byRow(averages == null ? none : slopes(sample, averages.mean()), siteOfInput),
            byRow(averages == null ? none : averages.certainty(), siteOfInput),
            none,
            outside(sample));
    Surface surface = new ClusterSurface(sample.sites, table.id(), clustered, blended);
    return finish(sample, surface, estimates, table.clusters(), df);
  }

  /** Adds the diagnostics, the provenance and the journal. */
  static Fit finish(
      Sample sample, Surface surface, Estimates estimates, List<Cluster> clusters, double df) {
    double[] residual =
        Arrays.stream(sample.order).mapToDouble(i -> estimates.residual()[i]).toArray();
    if (!Arrays.stream(residual).allMatch(Double::isFinite)) {
      throw new InputException(
          "The fit broke down numerically. Look for extreme values, weights or coordinates, or try"
              + " a coarser mesh.");
    }
    Diagnostics diagnostics =
        Diagnostics.of(
            sample.data, residual, df, sample.problem.graph(), sample.problem.siteOfRow());
    FittedModel model =
        new FittedModel(
            sample.options.describe(),
            sample.data.covariateNames(),
            sample.extent.plane(),
            sample.extent.domain(),
            surface);
    Journal journal = sample.journal;
    journal.lap("results");
    return new Fit(
        model,
        estimates,
        clusters,
        diagnostics,
        Collections.unmodifiableMap(journal.tuning),
        List.copyOf(journal.curves),
        Collections.unmodifiableMap(journal.seconds),
        List.copyOf(journal.warnings));
  }

  /** Whether each row lies beyond the domain, in the input's order. */
  static boolean[] outside(Sample sample) {
    boolean[] outside = new boolean[sample.order.length];
    for (int i = 0; i < outside.length; i++) {
      int site = sample.problem.siteOfRow()[i];
      outside[sample.order[i]] =
          !sample.extent.domain().contains(sample.sites.x()[site], sample.sites.y()[site]);
    }
    return outside;
  }

  /** Without {@code psi}, the spline is the one that best fits what the slopes leave. */
  private static ClusterSurface.Layer layer(
      Sample sample, FusionProblem problem, double[][] beta, double @Nullable [] psi) {
    Scale response = sample.responseScale;
    int p = sample.covariateScales.length;
    double[] offset = new double[sample.sites.size()];
    Spline spline = null;
    if (problem.intercept() instanceof Smoother smoother) {
      double[] used = psi == null ? smoother.coefficients(problem.partialResidual(beta)) : psi;
      spline = smoother.basis().space().spline(used, response.unit(), response.shift());
    } else {
      Arrays.setAll(offset, site -> response.shift() + response.unit() * beta[p][site]);
    }
    double[][] slopes = slopes(sample, beta);
    for (int k = 0; k < p; k++) {
      Dense.add(offset, -sample.covariateScales[k].shift(), slopes[k]);
    }
    return new ClusterSurface.Layer(spline, offset, slopes);
  }

  private static double[][] slopes(Sample sample, double[][] beta) {
    double[][] slopes = new double[sample.covariateScales.length][sample.sites.size()];
    for (int k = 0; k < slopes.length; k++) {
      Dense.add(slopes[k], sample.responseScale.unit() / sample.covariateScales[k].unit(), beta[k]);
    }
    return slopes;
  }

  private static int[] siteOfInput(Sample sample) {
    int[] site = new int[sample.order.length];
    for (int i = 0; i < site.length; i++) {
      site[sample.order[i]] = sample.problem.siteOfRow()[i];
    }
    return site;
  }

  private static double[][] byRow(double[][] bySite, int[] siteOfRow) {
    return Arrays.stream(bySite)
        .map(values -> Arrays.stream(siteOfRow).mapToDouble(site -> values[site]).toArray())
        .toArray(double[][]::new);
  }
}
