package org.shaplm.estimate.refined;

import static org.shaplm.estimate.refined.RefinedConstants.BLEND_CUTS;
import static org.shaplm.estimate.refined.RefinedConstants.CUTS;
import static org.shaplm.estimate.refined.RefinedConstants.CYCLES;
import static org.shaplm.estimate.refined.RefinedConstants.CYCLES_PER_UPDATE;
import static org.shaplm.estimate.refined.RefinedConstants.FIRST_PRICE;
import static org.shaplm.estimate.refined.RefinedConstants.GUIDE_FLOOR;
import static org.shaplm.estimate.refined.RefinedConstants.RIDGE;
import static org.shaplm.estimate.refined.RefinedConstants.ROWS_PER_CUT;

import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.forest.AdaptiveFit;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.estimate.forest.LightTrial;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.estimate.result.InterceptForm;
import org.shaplm.estimate.result.Solution;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.GreedyCuts;
import org.shaplm.fusion.Partition;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.geometry.Graph;
import org.shaplm.model.FitOptions;
import org.shaplm.model.TuningCurve;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;

/**
 * The refined estimator: rounds of light trials, each guided by the last, then the adaptive fit,
 * the boundary step, and the blend that predicts.
 */
final class RefinedForest {
  private final Design design;
  private final FitOptions options;
  private final SplineMetric metric;
  private final int varying;

  private RefinedForest(Design design, Basis basis) {
    this.design = design;
    options = design.options();
    metric = new SplineMetric(design, basis);
    int count = 0;
    for (boolean global : design.problem().global()) {
      count += global ? 0 : 1;
    }
    varying = count;
    design.journal().lap("spline");
  }

  static Solution fit(Design design, TrialRunner runner) {
    return new RefinedForest(design, design.basis()).fit(runner);
  }

  private Solution fit(TrialRunner runner) {
    double[][] overall = PartitionFit.overall(metric.problem()).beta();
    if (varying == 0 || options.trees() == 0) {
      Forest.Penalty penalty = Forest.Penalty.euclidean(design.problem().graph(), overall.length);
      BoundaryStep.Result<SplineFit> found = clusters(overall, penalty);
      double[] psi =
          metric
              .forPrediction(found.mean())
              .coefficients(design.problem().partialResidual(found.mean()));
      return solution(found, new Solution.Blended(psi, found.mean()));
    }
    Smoother stiff = metric.curbingOutliers(overall);
    FusionProblem problem = design.problem().with(stiff);
    LightTrial.Shared shared =
        new LightTrial.Shared(problem, stiff.basis(), GreedyCuts.Start.of(problem));
    try (TrialRunner.Session<LightTrial.Shared> session = runner.open(shared)) {
      double[][] average = rounds(session);
      BoundaryStep.Result<SplineFit> found =
          clusters(average, Forest.Penalty.adaptive(problem.graph(), average));
      Blend blend = new Blend(design, metric.forPrediction(found.mean()));
      return solution(found, blend.mix(found, session, CUTS.size(), cuts(BLEND_CUTS)));
    }
  }

  private double[][] rounds(TrialRunner.Session<LightTrial.Shared> session) {
    double[][] average = new double[0][];
    for (int round = 0; round < CUTS.size(); round++) {
      LightTrial trial =
          new LightTrial(options.seed(), round, cuts(CUTS.get(round)), RIDGE, average, GUIDE_FLOOR);
      average = Forest.average(session.run(trial, options.trees()));
    }
    design.journal().lap("trials");
    metric.updateErrors(average, cuts(CUTS.get(CUTS.size() - 1)));
    return average;
  }

  private BoundaryStep.Result<SplineFit> clusters(double[][] beta, Forest.Penalty penalty) {
    Graph graph = metric.graph();
    int maxCuts = cuts(CUTS.get(CUTS.size() - 1));
    double[][] start =
        AdaptiveFit.besideIntercept(design, metric.problem(), beta, penalty, maxCuts);
    BoundaryStep<SplineFit> step =
        new BoundaryStep<>(
            metric,
            RefinedConstants.rules(design.problem().rows()),
            Forest.random(options.seed(), -2, 0));
    SplineFit fit = step.tidy(Partition.ofSlopes(graph, start), start, FIRST_PRICE);
    for (int cycle = 1; cycle <= CYCLES; cycle++) {
      fit = step.cycle(fit, Math.min(1, FIRST_PRICE + (1 - FIRST_PRICE) * cycle / (CYCLES - 1)));
      if (cycle % CYCLES_PER_UPDATE == 0) {
        metric.update(fit.beta(), fit.slope().length);
        fit = metric.fit(fit.partition());
      }
    }
    BoundaryStep.Result<SplineFit> found = step.average(fit);
    step.warnIfCapped(design.journal());
    TuningCurve curve = metric.curve();
    if (curve != null) {
      design.journal().plot(curve);
    }
    design.journal().lap("boundaries");
    return found;
  }

  private Solution solution(BoundaryStep.Result<SplineFit> found, Solution.Blended blended) {
    design.journal().lap("blend");
    return new Solution(
        metric.problem(),
        new InterceptForm.Smooth(metric.smoother()),
        found.fit().partition(),
        found.fit().beta(),
        metric.errors().inflation(),
        new Solution.Averages(blended, found.mean(), found.certainty()));
  }

  private int cuts(double rate) {
    double wanted = rate * varying * Math.sqrt(design.sites().size());
    return (int) Math.min(wanted, (double) design.problem().rows() / ROWS_PER_CUT);
  }
}
