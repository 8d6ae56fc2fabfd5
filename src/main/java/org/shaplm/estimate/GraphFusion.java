package org.shaplm.estimate;

import java.util.ArrayList;
import java.util.List;
import org.shaplm.fusion.Criterion;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.GraphLasso;
import org.shaplm.fusion.LassoPath;
import org.shaplm.model.TuningCurve;
import org.shaplm.spline.Smoother;

/**
 * The graph lasso as a method. It is tuned like the paper's forest lasso: lambda by mBIC with the
 * spline unpenalised and a degree of freedom for each cluster, and then rho by BIC.
 */
final class GraphFusion {
  private static final double RATIO = 0.85;
  private static final int MAX_STEPS = 100;
  private static final double SEARCH_TOLERANCE = 1e-8;
  private static final double FINAL_TOLERANCE = 1e-14;

  private GraphFusion() {}

  static Solution fit(Sample sample) {
    Smoother pilot = RhoSearch.pilot(sample);
    FusionProblem problem = sample.problem.with(pilot);

    GraphLasso solver = new GraphLasso(problem);
    Double fixedLambda = sample.options.lambda();
    double lambda =
        fixedLambda == null ? chooseLambda(problem, solver, sample.journal) : fixedLambda;
    sample.journal.tuning.put("lambda", lambda);
    if (sample.options.rho() == null) {
      TuningCurve curve =
          RhoSearch.byBic(
              pilot,
              candidate -> {
                solver.setProblem(sample.problem.with(candidate));
                solver.solve(lambda, SEARCH_TOLERANCE);
                double df = candidate.df() + solver.clusterCount();
                return Criterion.BIC.score(solver.rss(), df, sample.problem.rows(), 1);
              });
      sample.journal.curves.add(curve);
      problem = problem.with(pilot.withRho(curve.chosen()));
      solver.setProblem(problem);
    }
    if (!solver.solve(lambda, FINAL_TOLERANCE)) {
      sample.journal.warnings.add(
          "The graph lasso stopped short of its optimum. Look for nearly collinear covariates.");
    }
    sample.journal.lap("final fit");
    return Solution.of(problem, solver.beta());
  }

  private static double chooseLambda(FusionProblem problem, GraphLasso solver, Journal journal) {
    int p = problem.covariateCount();
    int cap = LassoPath.maxCuts(problem) + p;
    List<Double> lambdas = new ArrayList<>();
    List<Double> scores = new ArrayList<>();
    int best = 0;
    for (double lambda = solver.lambdaMax(); lambdas.size() < MAX_STEPS; lambda *= RATIO) {
      solver.solve(lambda, SEARCH_TOLERANCE);
      int clusters = solver.clusterCount();
      if (clusters > cap && !lambdas.isEmpty()) {
        break;
      }
      double score = Criterion.MBIC.score(solver.rss(), clusters, problem.rows(), p);
      lambdas.add(lambda);
      scores.add(score);
      best = score < scores.get(best) - 1e-6 ? scores.size() - 1 : best;
    }
    if (best > 0 && best == lambdas.size() - 1) {
      journal.warnings.add(
          "The criterion chose the last lambda of its path, at the cap of "
              + cap
              + " clusters. Fix a smaller lambda to allow more.");
    }
    journal.curves.add(
        new TuningCurve("lambda", "mBIC", array(lambdas), array(scores), lambdas.get(best)));
    journal.lap("lambda path");
    return lambdas.get(best);
  }

  private static double[] array(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
