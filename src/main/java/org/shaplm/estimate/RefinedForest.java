package org.shaplm.estimate;

import org.shaplm.fusion.Criterion;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.GreedyCuts;
import org.shaplm.fusion.LassoPath;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.linalg.Dense;
import org.shaplm.model.FitOptions;
import org.shaplm.model.TuningCurve;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Intercept;
import org.shaplm.spline.Smoother;

/**
 * The refined estimator: rounds of light trials, each guided by the last, then the adaptive fit,
 * the boundary step, and the blend that predicts.
 */
final class RefinedForest {
  /** Cuts per covariate in each round, over the root of the sites, as a boundary's length goes. */
  private static final double[] CUTS = {2, 1.25, 1};

  private static final double BLEND_CUTS = 4;
  private static final double RIDGE = 1;
  private static final int ROWS_PER_CUT = 5;

  private final Sample sample;
  private final FitOptions options;
  private final Background background;
  private final int varying;

  private RefinedForest(Sample sample, Basis basis) {
    this.sample = sample;
    options = sample.options;
    background = new Background(sample, basis);
    int count = 0;
    for (boolean global : sample.problem.global()) {
      count += global ? 0 : 1;
    }
    varying = count;
    sample.journal.lap("spline");
  }

  static Solution fit(Sample sample, TrialRunner runner) {
    return new RefinedForest(sample, sample.basis()).fit(runner);
  }

  private Solution fit(TrialRunner runner) {
    double[][] overall = PartitionFit.overall(background.problem()).beta();
    if (varying == 0 || options.trees() == 0) {
      Forest.Penalty penalty = Forest.Penalty.euclidean(sample.problem.graph(), overall.length);
      BoundaryStep.Result found = clusters(overall, penalty);
      double[] psi =
          background
              .forPrediction(found.mean())
              .coefficients(sample.problem.partialResidual(found.mean()));
      return solution(found, new Solution.Blended(psi, found.mean()));
    }
    Smoother stiff = background.curbingOutliers(overall);
    FusionProblem problem = sample.problem.with(stiff);
    LightTrial.Design design =
        new LightTrial.Design(problem, stiff.basis(), GreedyCuts.Start.of(problem));
    try (TrialRunner.Session<LightTrial.Design> session = runner.open(design)) {
      double[][] average = rounds(session);
      BoundaryStep.Result found =
          clusters(average, Forest.Penalty.adaptive(problem.graph(), average));
      Blend blend = new Blend(sample, background.forPrediction(found.mean()));
      return solution(found, blend.mix(found, session, CUTS.length, cuts(BLEND_CUTS)));
    }
  }

  private double[][] rounds(TrialRunner.Session<LightTrial.Design> session) {
    double[][] average = new double[0][];
    for (int round = 0; round < CUTS.length; round++) {
      LightTrial trial = new LightTrial(options.seed(), round, cuts(CUTS[round]), RIDGE, average);
      average = Forest.average(session.run(trial, options.trees()));
    }
    sample.journal.lap("trials");
    background.updateErrors(average, cuts(CUTS[CUTS.length - 1]));
    return average;
  }

  private BoundaryStep.Result clusters(double[][] beta, Forest.Penalty penalty) {
    BoundaryStep step = new BoundaryStep(background, Forest.random(options.seed(), -2, 0));
    BoundaryStep.Result found = step.run(lassoFit(beta, penalty));
    if (step.wasCapped()) {
      sample.journal.warnings.add(
          "The data support more than "
              + BoundaryStep.MAX_CLUSTERS
              + " clusters, so the weakest were merged. Fit smaller regions to see them all.");
    }
    TuningCurve curve = background.curve();
    if (curve != null) {
      sample.journal.curves.add(curve);
    }
    sample.journal.lap("boundaries");
    return found;
  }

  private Solution solution(BoundaryStep.Result found, Solution.Blended blended) {
    sample.journal.lap("blend");
    return new Solution(
        background.problem(),
        found.fit().partition(),
        found.fit().beta(),
        background.errors().inflation(),
        new Solution.Averages(blended, found.mean(), found.certainty()));
  }

  /** Holds the intercept where {@code beta} puts it; the boundary step frees it again. */
  private double[][] lassoFit(double[][] beta, Forest.Penalty penalty) {
    FusionProblem problem = background.problem();
    double[] target = problem.response().clone();
    Dense.add(target, -1, problem.partialResidual(beta));
    Dense.add(target, 1, problem.residual(beta));
    FusionProblem given = problem.withResponse(target).with(Intercept.none(problem.weight()));
    int maxCuts = cuts(CUTS[CUTS.length - 1]);
    LassoPath path =
        LassoPath.of(given, penalty.solver(given), Criterion.AIC, options.lambda(), maxCuts);
    ForestLasso.record(path, Criterion.AIC, sample.journal);
    return path.beta();
  }

  private int cuts(double rate) {
    double wanted = rate * varying * Math.sqrt(sample.sites.size());
    return (int) Math.min(wanted, (double) sample.problem.rows() / ROWS_PER_CUT);
  }
}
