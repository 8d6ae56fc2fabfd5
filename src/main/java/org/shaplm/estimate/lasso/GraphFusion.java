package org.shaplm.estimate.lasso;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.Journal;
import org.shaplm.estimate.design.RhoSearch;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.estimate.result.FitAssembler;
import org.shaplm.estimate.result.InterceptForm;
import org.shaplm.estimate.result.Solution;
import org.shaplm.fusion.Criterion;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.GraphLasso;
import org.shaplm.fusion.LassoPath;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.model.TuningCurve;
import org.shaplm.spline.Smoother;

/**
 * The graph lasso as a method. It is tuned like the paper's forest lasso: lambda by mBIC with the
 * spline unpenalised and a degree of freedom for each cluster, and then rho by BIC.
 */
@Internal
public final class GraphFusion implements Estimator {
  private static final double RATIO = 0.85;
  private static final int MAX_STEPS = 100;
  private static final double SEARCH_TOLERANCE = 1e-8;
  private static final double FINAL_TOLERANCE = 1e-14;

  @Override
  public boolean serves(FitOptions options) {
    return options.method() == Method.GRAPH_LASSO;
  }

  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.CLUSTERS, Trait.DEPENDS_ON_ORIGIN);
  }

  @Override
  public Set<String> ignoredSettings() {
    return Set.of(
        "kernel", "bandwidth", "trees", "preset", "trial-criterion", "criterion", "barrier");
  }

  @Override
  public SplineChoice spline(FitOptions options) {
    return SplineChoice.LEAN;
  }

  @Override
  public Fit fit(Design design, TrialRunner runner) {
    Smoother pilot = RhoSearch.pilot(design);
    FusionProblem problem = design.problem().with(pilot);

    GraphLasso solver = new GraphLasso(problem);
    Double fixedLambda = design.options().lambda();
    double lambda =
        fixedLambda == null ? chooseLambda(problem, solver, design.journal()) : fixedLambda;
    design.journal().tune("lambda", lambda);
    Smoother tuned = pilot;
    if (design.options().rho() == null) {
      TuningCurve curve =
          RhoSearch.byBic(
              pilot,
              candidate -> {
                solver.setProblem(design.problem().with(candidate));
                solver.solve(lambda, SEARCH_TOLERANCE);
                double df = candidate.df() + solver.clusterCount();
                return Criterion.BIC.score(solver.rss(), df, design.problem().rows(), 1);
              });
      design.journal().plot(curve);
      tuned = pilot.withRho(curve.chosen());
      problem = problem.with(tuned);
      solver.setProblem(problem);
    }
    if (!solver.solve(lambda, FINAL_TOLERANCE)) {
      design
          .journal()
          .warn(
              "The graph lasso stopped short of its optimum. Look for nearly collinear"
                  + " covariates.");
    }
    design.journal().lap("final fit");
    return FitAssembler.of(
        design, Solution.of(problem, new InterceptForm.Smooth(tuned), solver.beta()));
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
      journal.warn(
          "The criterion chose the last lambda of its path, at the cap of "
              + cap
              + " clusters. Fix a smaller lambda to allow more.");
    }
    journal.plot(
        new TuningCurve("lambda", "mBIC", array(lambdas), array(scores), lambdas.get(best)));
    journal.lap("lambda path");
    return lambdas.get(best);
  }

  private static double[] array(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
