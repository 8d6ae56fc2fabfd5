package org.shaplm.estimate;

import java.util.Arrays;
import java.util.SplittableRandom;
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
  static Solution withSpline(Sample sample, TrialRunner runner) {
    Smoother pilot = RhoSearch.pilot(sample);
    FusionProblem problem = sample.problem.with(pilot);

    Forest.Penalty penalty = penalty(sample, problem, runner);
    LassoPath path = finalFit(sample, problem, penalty);
    if (sample.options.rho() != null) {
      return Solution.of(problem, path.beta());
    }
    TuningCurve curve =
        RhoSearch.byBic(
            pilot,
            candidate -> {
              double rss = solve(penalty, problem.with(candidate), path.lambda()).rss();
              return Criterion.BIC.score(rss, candidate.df(), problem.rows(), 1);
            });
    sample.journal.curves.add(curve);
    FusionProblem tuned = problem.with(pilot.withRho(curve.chosen()));
    double[][] beta = solve(penalty, tuned, path.lambda()).beta();
    sample.journal.lap("final fit");
    return Solution.of(tuned, beta);
  }

  /** PSCCM: the intercept is the slope of one more covariate, which is 1 everywhere. */
  static Solution withFusedIntercept(Sample sample, TrialRunner runner) {
    FusionProblem plain = sample.problem;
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
    Forest.Penalty penalty = penalty(sample, problem, runner);
    return Solution.of(problem, finalFit(sample, problem, penalty).beta());
  }

  private static Forest.Penalty penalty(Sample sample, FusionProblem problem, TrialRunner runner) {
    FitOptions options = sample.options;
    if (options.trees() == 0) {
      return Forest.Penalty.euclidean(problem.graph(), problem.covariateCount());
    }
    double[][] average;
    try (TrialRunner.Session<FusionProblem> session = runner.open(problem)) {
      LassoTrial trial =
          new LassoTrial(options.seed(), options.trialCriterion(), LassoPath.maxCuts(problem));
      average = Forest.average(session.run(trial, options.trees()));
    }
    sample.journal.lap("trials");
    return Forest.Penalty.adaptive(problem.graph(), average);
  }

  private static LassoPath finalFit(Sample sample, FusionProblem problem, Forest.Penalty penalty) {
    int maxCuts = LassoPath.maxCuts(problem);
    LassoPath path =
        LassoPath.of(
            problem, penalty.solver(problem), Criterion.MBIC, sample.options.lambda(), maxCuts);
    if (path.atLimit()) {
      sample.journal.warnings.add(
          "The criterion chose the last lambda of its path, at the cap of "
              + maxCuts
              + " cuts. Fix a smaller lambda to allow more.");
    }
    record(path, Criterion.MBIC, sample.journal);
    return path;
  }

  static void record(LassoPath path, Criterion criterion, Journal journal) {
    journal.tuning.put("lambda", path.lambda());
    if (path.lambdas().length > 1) {
      String name = criterion == Criterion.MBIC ? "mBIC" : criterion.name();
      journal.curves.add(
          new TuningCurve("lambda", name, path.lambdas(), path.scores(), path.lambda()));
    }
    if (!path.optimal()) {
      journal.warnings.add(
          "The tree lasso stopped short of its optimality conditions. Look for nearly collinear"
              + " covariates.");
    }
    journal.lap("final fit");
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
