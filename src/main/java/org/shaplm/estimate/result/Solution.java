package org.shaplm.estimate.result;

import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;

/**
 * What a clustering estimator found, in standardised units. Slopes go by covariate, then site.
 *
 * @param problem with the final intercept and weights; under PSCCM its last covariate is the
 *     intercept
 * @param inflation corrects the slopes' variances for weights that were estimated from residuals
 */
@Internal
public record Solution(
    FusionProblem problem,
    InterceptForm intercept,
    Partition partition,
    double[][] beta,
    double inflation,
    @Nullable Averages averages) {

  /**
   * The refined estimator's extras.
   *
   * @param mean the clustered slopes, averaged over where the boundaries may lie
   */
  public record Averages(Blended blended, double[][] mean, double[][] certainty) {}

  /** The spline's coefficients and the slopes that predict. */
  public record Blended(double[] psi, double[][] beta) {}

  public static Solution of(FusionProblem problem, InterceptForm intercept, double[][] beta) {
    return new Solution(
        problem, intercept, Partition.ofSlopes(problem.graph(), beta), beta, 1, null);
  }
}
