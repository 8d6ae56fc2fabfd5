package org.shaplm.estimate.lasso;

import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.RhoSearch;
import org.shaplm.estimate.forest.AdaptiveFit;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.estimate.result.InterceptForm;
import org.shaplm.estimate.result.Solution;
import org.shaplm.fusion.Criterion;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.LassoPath;
import org.shaplm.fusion.TreeLasso;
import org.shaplm.geometry.SpanningTree;
import org.shaplm.model.FitOptions;
import org.shaplm.model.TuningCurve;
import org.shaplm.spline.Smoother;

/** The paper's steps: trials on random trees, their average, and the adaptive fit. */
final class ForestLasso {
  private ForestLasso() {}

  /** Chooses lambda by mBIC with the spline unpenalised, and then rho by BIC. */
  static Solution withSpline(Design design, TrialRunner runner) {
    Smoother pilot = RhoSearch.pilot(design);
    FusionProblem problem = design.problem().with(pilot);

    Forest.Penalty penalty = penalty(design, problem, runner);
    LassoPath path = finalFit(design, problem, penalty);
    if (design.options().rho() != null) {
      return Solution.of(problem, new InterceptForm.Smooth(pilot), path.beta());
    }
    TuningCurve curve =
        RhoSearch.byBic(
            pilot,
            candidate -> {
              double rss = solve(penalty, problem.with(candidate), path.lambda()).rss();
              return Criterion.BIC.score(rss, candidate.df(), problem.rows(), 1);
            });
    design.journal().plot(curve);
    Smoother smoother = pilot.withRho(curve.chosen());
    FusionProblem tuned = problem.with(smoother);
    double[][] beta = solve(penalty, tuned, path.lambda()).beta();
    design.journal().lap("final fit");
    return Solution.of(tuned, new InterceptForm.Smooth(smoother), beta);
  }

  /** PSCCM: the intercept is the slope of one more covariate, which is 1 everywhere. */
  static Solution withFusedIntercept(Design design, TrialRunner runner) {
    FusionProblem plain = design.problem();
    int p = plain.covariateCount();
    double[][] covariates = Arrays.copyOf(plain.covariates(), p + 1);
    covariates[p] = new double[plain.rows()];
    Arrays.fill(covariates[p], 1);
    FusionProblem problem =
        new FusionProblem(
            plain.response(),
            covariates,
            Arrays.copyOf(plain.global(), p + 1),
            plain.siteOfRow(),
            plain.graph(),
            plain.intercept());
    Forest.Penalty penalty = penalty(design, problem, runner);
    return Solution.of(
        problem, new InterceptForm.Fused(), finalFit(design, problem, penalty).beta());
  }

  private static Forest.Penalty penalty(Design design, FusionProblem problem, TrialRunner runner) {
    FitOptions options = design.options();
    if (options.trees() == 0) {
      return Forest.Penalty.euclidean(problem.graph(), problem.covariateCount());
    }
    double[][] average;
    try (TrialRunner.Session<FusionProblem> session = runner.open(problem)) {
      LassoTrial trial =
          new LassoTrial(options.seed(), options.trialCriterion(), LassoPath.maxCuts(problem));
      average = Forest.average(session.run(trial, options.trees()));
    }
    design.journal().lap("trials");
    return Forest.Penalty.adaptive(problem.graph(), average);
  }

  private static LassoPath finalFit(Design design, FusionProblem problem, Forest.Penalty penalty) {
    int maxCuts = LassoPath.maxCuts(problem);
    Criterion criterion = Objects.requireNonNullElse(design.options().criterion(), Criterion.MBIC);
    LassoPath path = AdaptiveFit.of(design, problem, penalty, criterion, maxCuts);
    if (path.atLimit()) {
      design
          .journal()
          .warn(
              "The criterion chose the last lambda of its path, at the cap of "
                  + maxCuts
                  + " cuts. Fix a smaller lambda to allow more.");
    }
    return path;
  }

  private static TreeLasso solve(Forest.Penalty penalty, FusionProblem problem, double lambda) {
    TreeLasso solver = penalty.solver(problem);
    if (lambda > 0) {
      LassoPath.at(solver, lambda);
    }
    return solver;
  }

  private record LassoTrial(long seed, Criterion criterion, int maxCuts)
      implements TrialRunner.Trial<FusionProblem, double[][]> {
    @Override
    public double[][] fit(FusionProblem problem, int index) {
      SplittableRandom random = Forest.random(seed, 0, index);
      SpanningTree[] trees = new SpanningTree[problem.covariateCount()];
      Arrays.setAll(trees, k -> Forest.randomTree(problem.graph(), random));
      TreeLasso solver = Forest.Penalty.uniform(problem.graph(), trees).solver(problem);
      return LassoPath.of(problem, solver, criterion, null, maxCuts).beta();
    }
  }
}
