package org.shaplm.estimate.refined;

import static org.shaplm.estimate.refined.RefinedConstants.MAX_REWEIGHTINGS;
import static org.shaplm.estimate.refined.RefinedConstants.ROWS_PER_SCALE_DF;
import static org.shaplm.estimate.refined.RefinedConstants.START_DF;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.RhoSearch;
import org.shaplm.estimate.design.Scale;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.estimate.partition.Metric;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.geometry.Graph;
import org.shaplm.model.TuningCurve;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;

/**
 * What the refined estimator learns along with the slopes: the errors' distribution, the weights
 * that follow from it, and the spline's penalty.
 */
final class SplineMetric implements Metric<SplineFit> {
  private final Design design;
  private final Basis basis;
  private final Smoother stiff;
  private final double stiffDf;
  private final double leastVariance;
  private Smoother smoother;
  private double[] leverage;
  private ErrorModel errors;
  private @Nullable TuningCurve curve;

  SplineMetric(Design design, Basis basis) {
    this.design = design;
    this.basis = basis;
    int rows = basis.rows();
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    stiff =
        new Smoother(basis, ones, RhoSearch.rhoFor(Math.min(50, rows / ROWS_PER_SCALE_DF), area()));
    stiffDf = stiff.df();
    leastVariance = leastVariance(design.problem().response());
    Double fixed = design.options().rho();
    double startDf = Math.min(rows / 10.0, START_DF * Math.sqrt(rows / 1e3));
    smoother =
        new Smoother(
            basis,
            design.problem().weight(),
            fixed == null ? RhoSearch.rhoFor(startDf, area()) : fixed);
    leverage = smoother.leverages();
    errors = new ErrorModel(design.problem().weight(), Double.POSITIVE_INFINITY, 1);
    for (int pass = 0; pass < MAX_REWEIGHTINGS; pass++) {
      double before = errors.variance();
      reweigh(PartitionFit.overall(problem()).residual(), design.problem().covariateCount());
      if (errors.variance() > 0.8 * before) {
        break;
      }
    }
  }

  @Override
  public Graph graph() {
    return design.problem().graph();
  }

  @Override
  public int[] siteOfRow() {
    return design.problem().siteOfRow();
  }

  @Override
  public SplineFit fit(Partition partition) {
    return new SplineFit(problem(), errors, leverage, new PartitionFit(problem(), partition));
  }

  @Override
  public Contrasts roughContrasts(Partition partition, double[][] beta) {
    return SlopeContrasts.rough(problem(), errors, partition, beta);
  }

  Smoother smoother() {
    return smoother;
  }

  FusionProblem problem() {
    return design.problem().with(smoother);
  }

  ErrorModel errors() {
    return errors;
  }

  /** The last search for rho, unless the user fixed it. */
  @Nullable TuningCurve curve() {
    return curve;
  }

  /** Learns the errors alone, from slopes that took about {@code slopeDf} parameters. */
  void updateErrors(double[][] beta, int slopeDf) {
    reweigh(problem().residual(beta), slopeDf);
    leverage = smoother.leverages();
  }

  /** Learns the errors, and then rho. */
  void update(double[][] beta, int slopeDf) {
    reweigh(problem().residual(beta), slopeDf);
    if (design.options().rho() == null) {
      curve = RhoSearch.byReml(smoother, design.problem().partialResidual(beta), slopeDf, area());
      smoother = smoother.withRho(curve.chosen());
    }
    leverage = smoother.leverages();
  }

  /**
   * The smoother with weights that curb the outliers from these slopes and nothing else. The full
   * weights would hide the very regions that a search has yet to explain.
   */
  Smoother curbingOutliers(double[][] beta) {
    double[] weight = errors.outlierWeights(design.problem().weight(), problem().residual(beta));
    return new Smoother(basis, weight, smoother.rho());
  }

  /** The same, with rho chosen for what these slopes leave, unless the user fixed it. */
  Smoother forPrediction(double[][] beta) {
    Smoother start = curbingOutliers(beta);
    if (design.options().rho() != null) {
      return start;
    }
    double[] values = design.problem().partialResidual(beta);
    return start.withRho(RhoSearch.byReml(start, values, beta.length, area()).chosen());
  }

  private void reweigh(double[] residual, int slopeDf) {
    double df = Arrays.stream(leverage).sum() + slopeDf;
    errors = ErrorModel.of(residual, df, design.problem().weight(), stiff, stiffDf, leastVariance);
    smoother = new Smoother(basis, errors.weights(residual), smoother.rho());
  }

  /** Without noise, what the spline misses of a smooth surface would pass for clusters. */
  private static double leastVariance(double[] response) {
    double spread = Scale.centralSpread(response);
    return Math.max(1e-14, 1e-7 * spread * spread);
  }

  private double area() {
    return design.extent().domain().area();
  }
}
