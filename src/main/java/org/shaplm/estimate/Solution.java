package org.shaplm.estimate;

import org.jspecify.annotations.Nullable;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;

/**
 * What a clustering estimator found, in standardised units. Slopes go by covariate, then site.
 *
 * @param problem with the final intercept and weights; under PSCCM its last covariate is the
 *     intercept
 * @param inflation corrects the slopes' variances for weights that were estimated from residuals
 */
record Solution(
    FusionProblem problem,
    Partition partition,
    double[][] beta,
    double inflation,
    @Nullable Averages averages) {

  /**
   * The refined estimator's extras.
   *
   * @param mean the clustered slopes, averaged over where the boundaries may lie
   */
  record Averages(Blended blended, double[][] mean, double[][] certainty) {}

  /** The spline's coefficients and the slopes that predict. */
  record Blended(double[] psi, double[][] beta) {}

  static Solution of(FusionProblem problem, double[][] beta) {
    return new Solution(problem, Partition.ofSlopes(problem.graph(), beta), beta, 1, null);
  }
}
