package org.shaplm.estimate.result;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.Journal;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.linalg.Dense;
import org.shaplm.model.Cluster;
import org.shaplm.model.ClusterSurface;
import org.shaplm.model.Diagnostics;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Provenance;
import org.shaplm.model.Surface;

/** Turns what an estimator found into a {@link Fit} in the user's units and row order. */
@Internal
public final class FitAssembler {
  private FitAssembler() {}

  public static Fit of(Design design, Solution solution) {
    FusionProblem problem = solution.problem();
    double[] left = problem.residual(solution.beta());
    double interceptDf = problem.intercept().df();
    double df = interceptDf + solution.partition().count();
    double variance = solution.inflation() * problem.rss(left) / Math.max(1, problem.rows() - df);
    ClusterTable table = table(design, solution, variance, Math.max(1, problem.rows() - df));
    InterceptForm form = solution.intercept();
    form.describe(design.journal(), interceptDf);

    Solution.Averages averages = solution.averages();
    ClusterSurface.Layer clustered = layer(design, form, solution.beta(), null);
    ClusterSurface.Layer blended =
        averages == null
            ? null
            : layer(design, form, averages.blended().beta(), averages.blended().psi());

    double[] offset = clustered.offset();
    double[][] beta = clustered.beta();
    double[] intercept = problem.partialResidual(solution.beta());
    double[] fitted = new double[left.length];
    double[] residual = new double[left.length];
    double shift = form.smoothShift(design.responseScale());
    for (int i = 0; i < left.length; i++) {
      int site = problem.siteOfRow()[i];
      intercept[i] =
          shift + design.responseScale().unit() * (intercept[i] - left[i]) + offset[site];
      fitted[i] = intercept[i];
      for (int k = 0; k < beta.length; k++) {
        fitted[i] += design.data().covariate(k)[i] * beta[k][site];
      }
      residual[i] = design.data().response()[i] - fitted[i];
    }
    int[] siteOfInput = siteOfInput(design);
    double[][] none = new double[0][];
    Estimates estimates =
        new Estimates(
            design.inInputOrder(fitted),
            design.inInputOrder(residual),
            design.inInputOrder(intercept),
            byRow(beta, siteOfInput),
            Arrays.stream(table.id())
                .map(id -> Arrays.stream(siteOfInput).map(site -> id[site]).toArray())
                .toArray(int[][]::new),
            byRow(averages == null ? none : slopes(design, averages.mean()), siteOfInput),
            byRow(averages == null ? none : averages.certainty(), siteOfInput),
            none,
            outside(design));
    Surface surface = new ClusterSurface(design.sites(), table.id(), clustered, blended);
    return finish(design, surface, estimates, table.clusters(), df);
  }

  /** Tabulates a solution whose errors have this variance at weight 1. */
  private static ClusterTable table(
      Design design, Solution solution, double variance, double residualDf) {
    Partition partition = solution.partition();
    PartitionFit refit = new PartitionFit(solution.problem(), partition);
    int p = design.covariateScales().length;
    double[] slope = new double[partition.first()[p]];
    double[] error = new double[slope.length];
    for (int k = 0; k < p; k++) {
      double unit = design.responseScale().unit() / design.covariateScales()[k].unit();
      for (int site = 0; site < design.sites().size(); site++) {
        slope[partition.label()[k][site]] = unit * solution.beta()[k][site];
      }
      for (int c = partition.first()[k]; c < partition.first()[k + 1]; c++) {
        double spread = refit.variance(c);
        error[c] = Double.isInfinite(spread) ? spread : unit * Math.sqrt(variance * spread);
      }
    }
    return ClusterTable.of(design, partition, slope, error, residualDf);
  }

  /** Adds the diagnostics, the provenance and the journal. */
  public static Fit finish(
      Design design, Surface surface, Estimates estimates, List<Cluster> clusters, double df) {
    double[] residual =
        Arrays.stream(design.order()).mapToDouble(i -> estimates.residual()[i]).toArray();
    requireFinite(residual);
    Diagnostics diagnostics =
        Diagnostics.of(
            design.data(), residual, df, design.problem().graph(), design.problem().siteOfRow());
    FittedModel model =
        new FittedModel(
            design.options().describe(),
            design.data().covariateNames(),
            design.extent().plane(),
            design.clip(),
            surface,
            Provenance.of(design.data()));
    return finish(model, estimates, clusters, diagnostics, design.journal());
  }

  /** Refuses a fit that broke down numerically. */
  public static void requireFinite(double[] residual) {
    if (!Arrays.stream(residual).allMatch(Double::isFinite)) {
      throw new InputException(
          "The fit broke down numerically. Look for extreme values, weights or coordinates, or try"
              + " a coarser mesh.");
    }
  }

  /** Closes the journal, and puts its notes beside the results. */
  public static Fit finish(
      FittedModel model,
      Estimates estimates,
      List<Cluster> clusters,
      Diagnostics diagnostics,
      Journal journal) {
    journal.lap("results");
    return new Fit(
        model,
        estimates,
        clusters,
        diagnostics,
        journal.tuning(),
        journal.curves(),
        journal.seconds(),
        journal.warnings(),
        model.kinds());
  }

  /** Whether each row lies beyond the domain, in the input's order. */
  public static boolean[] outside(Design design) {
    boolean[] outside = new boolean[design.order().length];
    for (int i = 0; i < outside.length; i++) {
      int site = design.problem().siteOfRow()[i];
      outside[design.order()[i]] =
          !design.clip().contains(design.sites().x()[site], design.sites().y()[site]);
    }
    return outside;
  }

  private static ClusterSurface.Layer layer(
      Design design, InterceptForm form, double[][] beta, double @Nullable [] psi) {
    int p = design.covariateScales().length;
    InterceptForm.Parts parts = form.parts(design, beta, psi);
    double[] offset = parts.offset();
    double[][] slopes = slopes(design, beta);
    for (int k = 0; k < p; k++) {
      Dense.add(offset, -design.covariateScales()[k].shift(), slopes[k]);
    }
    return new ClusterSurface.Layer(parts.spline(), offset, slopes);
  }

  private static double[][] slopes(Design design, double[][] beta) {
    double[][] slopes = new double[design.covariateScales().length][design.sites().size()];
    for (int k = 0; k < slopes.length; k++) {
      Dense.add(
          slopes[k], design.responseScale().unit() / design.covariateScales()[k].unit(), beta[k]);
    }
    return slopes;
  }

  /** Each row's site, in the input's order. */
  public static int[] siteOfInput(Design design) {
    int[] site = new int[design.order().length];
    for (int i = 0; i < site.length; i++) {
      site[design.order()[i]] = design.problem().siteOfRow()[i];
    }
    return site;
  }

  public static double[][] byRow(double[][] bySite, int[] siteOfRow) {
    return Arrays.stream(bySite)
        .map(values -> Arrays.stream(siteOfRow).mapToDouble(site -> values[site]).toArray())
        .toArray(double[][]::new);
  }
}
