package org.shaplm.estimate.forest;

import org.shaplm.Internal;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.Journal;
import org.shaplm.fusion.Criterion;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.LassoPath;
import org.shaplm.linalg.Dense;
import org.shaplm.model.TuningCurve;
import org.shaplm.spline.Intercept;

/** The tree lasso that follows the trials. */
@Internal
public final class AdaptiveFit {
  private AdaptiveFit() {}

  /** Walks the lasso's path, unless the user fixed lambda, and notes the choice in the journal. */
  public static LassoPath of(
      Design design,
      FusionProblem problem,
      Forest.Penalty penalty,
      Criterion criterion,
      int maxCuts) {
    LassoPath path =
        LassoPath.of(
            problem, penalty.solver(problem), criterion, design.options().lambda(), maxCuts);
    Journal journal = design.journal();
    journal.tune("lambda", path.lambda());
    if (path.lambdas().length > 1) {
      String name = criterion == Criterion.MBIC ? "mBIC" : criterion.name();
      journal.plot(new TuningCurve("lambda", name, path.lambdas(), path.scores(), path.lambda()));
    }
    if (!path.optimal()) {
      journal.warn(
          "The tree lasso stopped short of its optimality conditions. Look for nearly collinear"
              + " covariates.");
    }
    journal.lap("final fit");
    return path;
  }

  /**
   * Slopes that are meant to overfit, as a start for the boundary step. The intercept is held where
   * {@code beta} puts it.
   */
  public static double[][] besideIntercept(
      Design design, FusionProblem problem, double[][] beta, Forest.Penalty penalty, int maxCuts) {
    double[] target = problem.response().clone();
    Dense.add(target, -1, problem.partialResidual(beta));
    Dense.add(target, 1, problem.residual(beta));
    FusionProblem given = problem.withResponse(target).with(Intercept.none(problem.weight()));
    return of(design, given, penalty, Criterion.AIC, maxCuts).beta();
  }
}
