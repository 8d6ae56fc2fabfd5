package org.shaplm.fusion;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/**
 * The fit that a criterion picks from a falling sequence of lambdas.
 *
 * @param beta per covariate, then site
 * @param atLimit whether the choice was the last fit before the cap on cuts
 * @param optimal whether every fit met its optimality conditions
 */
@Internal
public record LassoPath(
    double[][] beta,
    double lambda,
    double[] lambdas,
    double[] scores,
    boolean atLimit,
    boolean optimal) {
  private static final double RATIO = 0.9;
  private static final int MAX_STEPS = 250;

  /** Walks down to the given lambda, or else picks one with at most {@code maxCuts} cuts. */
  public static LassoPath of(
      FusionProblem problem,
      TreeLasso solver,
      Criterion criterion,
      @Nullable Double fixed,
      int maxCuts) {
    return fixed == null ? select(problem, solver, criterion, maxCuts) : at(solver, fixed);
  }

  /** A cap far below saturation, where every criterion falls to minus infinity. */
  public static int maxCuts(FusionProblem problem) {
    double free = problem.rows() - problem.covariateCount() - problem.intercept().df();
    return (int) Math.max(0, Math.min(free / 4, 8 * Math.sqrt(problem.rows())));
  }

  /** Walks the solver down to a positive lambda. */
  public static LassoPath at(TreeLasso solver, double lambda) {
    for (double on = solver.lambdaMax(); on > lambda; on *= RATIO * RATIO) {
      solver.solve(on);
    }
    boolean optimal = solver.solve(lambda);
    return new LassoPath(solver.beta(), lambda, new double[0], new double[0], false, optimal);
  }

  private static LassoPath select(
      FusionProblem problem, TreeLasso solver, Criterion criterion, int maxCuts) {
    double[] lambdas = new double[MAX_STEPS];
    double[] scores = new double[MAX_STEPS];
    int p = problem.covariateCount();
    double[][] beta = solver.beta();
    int best = 0;
    int steps = 0;
    boolean optimal = true;
    for (double lambda = solver.lambdaMax(); steps < MAX_STEPS; lambda *= RATIO) {
      if (steps > 0) {
        optimal &= solver.solve(lambda);
      }
      if (solver.cutCount() > maxCuts) {
        break;
      }
      lambdas[steps] = lambda;
      scores[steps] = criterion.score(solver.rss(), solver.cutCount() + p, problem.rows(), p);
      // The margin keeps rounding from deciding between equal fits.
      if (scores[steps] < scores[best] - 1e-9) {
        best = steps;
        beta = solver.beta();
      }
      steps++;
      if (lambda == 0) {
        break;
      }
    }
    return new LassoPath(
        beta,
        lambdas[best],
        Arrays.copyOf(lambdas, steps),
        Arrays.copyOf(scores, steps),
        best > 0 && best == steps - 1,
        optimal);
  }
}
