package org.shaplm.estimate.auto;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.Journal;
import org.shaplm.estimate.design.Scale;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.estimate.partition.SlopeInterval;
import org.shaplm.estimate.result.ClusterTable;
import org.shaplm.estimate.result.FitAssembler;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Points;
import org.shaplm.model.Estimates;
import org.shaplm.model.FieldParts;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.Intervals;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Predictor;
import org.shaplm.model.TuningCurve;
import org.shaplm.spline.Spline;

/**
 * Turns the chosen model into a {@link Fit}. Every estimate is read off the surface that predicts.
 */
final class AutoAssembler {
  private final Design design;
  private final BoundaryStep.Result<FieldFit> found;
  private final boolean barrier;
  private final FieldFit fit;
  private final Terms terms;
  private final SmoothParts smooth;
  private final int p;
  private final double unit;

  AutoAssembler(Design design, BoundaryStep.Result<FieldFit> found, boolean barrier) {
    this.design = design;
    this.found = found;
    this.barrier = barrier;
    fit = found.fit();
    terms = fit.metric().terms();
    smooth = SmoothParts.of(design, fit, averagedResidual(), barrier ? design.clip() : null);
    p = terms.intercept();
    unit = design.responseScale().unit();
  }

  /**
   * The fields are linear in the residual, so with each doubtful site at its averaged slope they
   * are averaged over the boundaries too.
   */
  private double[] averagedResidual() {
    double[] residual = fit.residual().clone();
    double[][] beta = fit.beta();
    int[] siteOfRow = terms.problem().siteOfRow();
    for (int k = 0; k < beta.length; k++) {
      double pivot = fit.model().hinge(fit.partition(), k).pivot();
      for (int i = 0; i < residual.length; i++) {
        int site = siteOfRow[i];
        if (found.certainty()[k][site] < 1) {
          residual[i] -= (terms.covariate(k)[i] - pivot) * (found.mean()[k][site] - beta[k][site]);
        }
      }
    }
    return residual;
  }

  /** The models that the search dropped widen the intervals. */
  Fit fit(List<Alternative> dropped) {
    double meanDf = fit.system().df(fit.posterior(), fit.posterior().mean().length);
    FieldParts parts = parts(meanDf);
    FieldSurface uncentred = new FieldSurface(design.extent().plane(), design.clip(), parts);
    Points sites = design.sites();
    LocalCoefficients[] local = new LocalCoefficients[sites.size()];
    IntStream all = IntStream.range(0, local.length);
    (local.length > 1 << 15 ? all.parallel() : all)
        .forEach(
            site ->
                local[site] =
                    uncentred.at(
                        sites.x()[site], sites.y()[site], design.clip(), Predictor.CLUSTERED));
    double[] meanDrift = new double[p];
    Arrays.setAll(
        meanDrift, k -> Arrays.stream(local).mapToDouble(at -> at.drift()[k]).sum() / local.length);

    Partition partition = fit.partition();
    int[] number = ClusterTable.numbers(partition);
    double[] slope = new double[partition.first()[p]];
    double[] error = new double[slope.length];
    for (int k = 0; k < p; k++) {
      FieldParts.Term term = parts.terms().get(k);
      for (int c = partition.first()[k]; c < partition.first()[k + 1]; c++) {
        slope[c] = term.level()[number[c] - 1] + meanDrift[k];
        int column = fit.system().levelColumn(c);
        error[c] = unit / term.unit() * Math.sqrt(fit.posterior().covariance(column)[column]);
      }
    }
    ClusterTable table =
        ClusterTable.of(design, partition, slope, error, parts.errors().degreesOfFreedom());
    describe();
    design.journal().lap("results");
    SiteErrors errors = new SiteErrors(found, dropped);
    double multiplier = Intervals.multiplier(parts.errors().degreesOfFreedom());
    Estimates estimates =
        withIntervals(estimates(local, meanDrift, slope, errors), errors, multiplier);
    design.journal().lap("intervals");
    return FitAssembler.finish(
        design,
        uncentred.withMeanDrifts(meanDrift),
        estimates,
        table.clusters(),
        df(meanDf, parts.data().rows().noise()));
  }

  UnclusteredFit unclustered(List<Alternative> dropped) {
    double meanDf = fit.system().df(fit.posterior(), fit.posterior().mean().length);
    FieldParts parts = parts(meanDf);
    describe();
    SiteErrors errors = new SiteErrors(found, dropped);
    double[][] variance = new double[p][design.sites().size()];
    for (int k = 0; k < p; k++) {
      double scale = unit / design.covariateScales()[k].unit();
      for (int site = 0; site < variance[k].length; site++) {
        variance[k][site] = scale * scale * errors.variance(k, site);
      }
    }
    return new UnclusteredFit(parts, df(meanDf, parts.data().rows().noise()), variance);
  }

  private FieldParts parts(double meanDf) {
    List<FieldParts.Term> all = IntStream.rangeClosed(0, p).mapToObj(this::term).toList();
    return new FieldParts(
        design.sites(),
        terms.trend().basis().space().spline(smooth.psi()[p], unit, design.responseScale().shift()),
        all,
        smooth.data(),
        PredictionErrors.of(fit, meanDf),
        unit,
        barrier,
        Boolean.FALSE.equals(design.options().barrier()));
  }

  private FieldParts.Term term(int k) {
    Partition partition = fit.partition();
    int[] number = ClusterTable.numbers(partition);
    Scale scale = k < p ? design.covariateScales()[k] : new Scale(0, 1);
    double trendVariance = k < p ? smooth.variance()[k] : 0;
    double[] slope = fit.slope();
    double[] level = new double[Terms.clusters(partition, k)];
    double[] offset = new double[level.length];
    double[] variance = new double[level.length];
    for (int c = partition.first()[k]; c < partition.first()[k + 1]; c++) {
      int at = number[c] - 1;
      int column = fit.system().levelColumn(c);
      level[at] = k < p ? unit / scale.unit() * slope[c] : 0;
      offset[at] = k < p ? unit * fit.offset(k, c) - scale.shift() * level[at] : unit * slope[c];
      variance[at] = fit.posterior().covariance(column)[column] + trendVariance;
    }
    boolean drifts = k < p && smooth.psi()[k].length > 0;
    Spline trend =
        drifts
            ? terms.trend().basis().space().spline(smooth.psi()[k], unit / scale.unit(), 0)
            : null;
    int[] cluster = Arrays.stream(partition.label()[k]).map(c -> number[c]).toArray();
    return new FieldParts.Term(
        scale.shift(), scale.unit(), cluster, level, offset, variance, trend, 0);
  }

  private Estimates estimates(
      LocalCoefficients[] local, double[] meanDrift, double[] slope, SiteErrors errors) {
    int[] siteOf = FitAssembler.siteOfInput(design);
    int n = siteOf.length;
    double[] fitted = new double[n];
    double[] residual = new double[n];
    double[] values = new double[p];
    for (int i = 0; i < n; i++) {
      int row = i;
      Arrays.setAll(values, k -> design.data().covariate(k)[row]);
      fitted[i] = local[design.problem().siteOfRow()[i]].predict(values);
      residual[i] = design.data().response()[i] - fitted[i];
    }
    double[][] beta = new double[p][n];
    double[][] level = new double[p][n];
    double[][] drift = new double[p][n];
    double[][] averaged = new double[p][n];
    double[][] certainty = new double[p][n];
    int[][] cluster = new int[p][n];
    double[] standardised = fit.slope();
    for (int k = 0; k < p; k++) {
      double scale = unit / design.covariateScales()[k].unit();
      for (int i = 0; i < n; i++) {
        LocalCoefficients at = local[siteOf[i]];
        int c = fit.partition().label()[k][siteOf[i]];
        beta[k][i] = at.beta()[k];
        cluster[k][i] = at.cluster()[k];
        certainty[k][i] = errors.certainty(k, siteOf[i]);
        level[k][i] = slope[c];
        drift[k][i] = at.drift()[k] - meanDrift[k];
        // Beside a drift the levels wander together from sweep to sweep, and the drift makes up for
        // it.
        double mean =
            fit.model().drift(k) == null && Terms.clusters(fit.partition(), k) > 1
                ? found.mean()[k][siteOf[i]]
                : found.memberships().of(k, siteOf[i]).mean(standardised);
        averaged[k][i] = beta[k][i] + scale * (mean - standardised[c]);
      }
    }
    return new Estimates(
        design.inInputOrder(fitted),
        design.inInputOrder(residual),
        Arrays.stream(siteOf).mapToDouble(site -> local[site].intercept()).toArray(),
        beta,
        cluster,
        averaged,
        certainty,
        new double[0][],
        FitAssembler.outside(design),
        level,
        drift,
        Arrays.stream(siteOf).map(site -> local[site].interceptCluster()).toArray());
  }

  private Estimates withIntervals(Estimates estimates, SiteErrors errors, double multiplier) {
    int[] siteOf = FitAssembler.siteOfInput(design);
    double[][] error = new double[p][siteOf.length];
    double[][] lower = new double[p][siteOf.length];
    double[][] upper = new double[p][siteOf.length];
    for (int k = 0; k < p; k++) {
      double scale = unit / design.covariateScales()[k].unit();
      for (int i = 0; i < siteOf.length; i++) {
        SlopeInterval own =
            errors.interval(k, siteOf[i], estimates.beta()[k][i], scale, multiplier);
        error[k][i] = own.standardError();
        lower[k][i] = own.lower();
        upper[k][i] = own.upper();
      }
    }
    return estimates.withIntervals(error, lower, upper);
  }

  /** The trace of the hat matrix: {@code 1 - noise Q_ii} for each row, and the mean's share. */
  private double df(double meanDf, double[] noise) {
    double left = 0;
    for (int i = 0; i < noise.length; i++) {
      left += Math.min(1, noise[i] * fit.metric().factor().precision(i));
    }
    return noise.length - left * (1 - meanDf / noise.length);
  }

  private void describe() {
    Journal journal = design.journal();
    FieldModel model = fit.model();
    Double given = design.options().rho();
    double perStiffness = model.covariance().noise() / (2 * terms.rows());
    double rho = given == null ? model.stiffness().get(p) * perStiffness : given;
    if (given == null) {
      double[] values = new double[9];
      Arrays.setAll(values, j -> rho * StrictMath.exp(j - 4.0));
      double[] scores =
          Arrays.stream(values)
              .map(
                  value ->
                      -2
                          * fit.system()
                              .solve(model.withStiffness(p, value / perStiffness))
                              .evidence())
              .toArray();
      journal.plot(new TuningCurve("rho", "REML", values, scores, rho));
    }
    // Predictions rest on the clusters alone, with no blend.
    journal.tune("cluster_weight", 1);
    journal.tune("forest_weight", 0);
    journal.tune("rho", rho);
    journal.tune("spline_df", 1 + fit.system().df(fit.posterior(), terms.trend().size()));
    journal.tune("triangles", terms.trend().basis().space().mesh().triangleCount());
    journal.tune("noise_sd", unit * Math.sqrt(model.covariance().noise()));
    journal.tune("barrier", barrier ? 1 : 0);
  }
}
