package org.shaplm.estimate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.model.TuningCurve;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;

/**
 * What the refined estimator learns along with the slopes: the errors' distribution, the weights
 * that follow from it, and the spline's penalty.
 */
final class Background {
  /**
   * At 1,000 rows. The spline stays this stiff until the clusters are sharp: tuned to blurred ones,
   * it would turn flexible and swallow their jumps.
   */
  private static final double START_DF = 12;

  private static final double ROWS_PER_SCALE_DF = 150;
  private static final int MAX_REWEIGHTINGS = 30;

  private final Sample sample;
  private final Basis basis;
  private final Smoother stiff;
  private final double stiffDf;
  private final double leastVariance;
  private Smoother smoother;
  private double[] leverage;
  private ErrorModel errors;
  private @Nullable TuningCurve curve;

  Background(Sample sample, Basis basis) {
    this.sample = sample;
    this.basis = basis;
    int rows = basis.rows();
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    stiff =
        new Smoother(basis, ones, RhoSearch.rhoFor(Math.min(50, rows / ROWS_PER_SCALE_DF), area()));
    stiffDf = stiff.df();
    leastVariance = leastVariance(sample.problem.response());
    Double fixed = sample.options.rho();
    double startDf = Math.min(rows / 10.0, START_DF * Math.sqrt(rows / 1e3));
    smoother =
        new Smoother(
            basis,
            sample.problem.weight(),
            fixed == null ? RhoSearch.rhoFor(startDf, area()) : fixed);
    leverage = smoother.leverages();
    errors = new ErrorModel(sample.problem.weight(), Double.POSITIVE_INFINITY, 1);
    // A gross outlier bends the first fit, and takes a few reweightings to lose its hold.
    for (int pass = 0; pass < MAX_REWEIGHTINGS; pass++) {
      double before = errors.variance();
      reweigh(PartitionFit.overall(problem()).residual(), sample.problem.covariateCount());
      if (errors.variance() > 0.8 * before) {
        break;
      }
    }
  }

  FusionProblem problem() {
    return sample.problem.with(smoother);
  }

  ErrorModel errors() {
    return errors;
  }

  double[] leverage() {
    return leverage;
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
    if (sample.options.rho() == null) {
      curve = RhoSearch.byReml(smoother, sample.problem.partialResidual(beta), slopeDf, area());
      smoother = smoother.withRho(curve.chosen());
    }
    leverage = smoother.leverages();
  }

  /**
   * The smoother with weights that curb the outliers from these slopes and nothing else. The full
   * weights would hide the very regions that a search has yet to explain.
   */
  Smoother curbingOutliers(double[][] beta) {
    double[] weight = errors.outlierWeights(sample.problem.weight(), problem().residual(beta));
    return new Smoother(basis, weight, smoother.rho());
  }

  /** The same, with rho chosen for what these slopes leave, unless the user fixed it. */
  Smoother forPrediction(double[][] beta) {
    Smoother start = curbingOutliers(beta);
    if (sample.options.rho() != null) {
      return start;
    }
    double[] values = sample.problem.partialResidual(beta);
    return start.withRho(RhoSearch.byReml(start, values, beta.length, area()).chosen());
  }

  private void reweigh(double[] residual, int slopeDf) {
    double df = Arrays.stream(leverage).sum() + slopeDf;
    errors = ErrorModel.of(residual, df, sample.problem.weight(), stiff, stiffDf, leastVariance);
    smoother = new Smoother(basis, errors.weights(residual), smoother.rho());
  }

  /** Without noise, what the spline misses of a smooth surface would pass for clusters. */
  private static double leastVariance(double[] response) {
    double[] sorted = response.clone();
    Arrays.sort(sorted);
    double spread = Scale.centralSpread(sorted);
    return Math.max(1e-14, 1e-7 * spread * spread);
  }

  private double area() {
    return sample.extent.domain().area();
  }
}
