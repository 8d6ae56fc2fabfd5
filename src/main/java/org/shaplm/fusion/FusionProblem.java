package org.shaplm.fusion;

import java.io.Serializable;
import org.shaplm.Internal;
import org.shaplm.geometry.Graph;
import org.shaplm.linalg.Dense;
import org.shaplm.spline.Intercept;

/**
 * The smooth part of the objective, {@code |y - g - sum_k x_k beta_k|^2_W / (2n) + rho J(g)}, where
 * each {@code beta_k} has one value per site. This is the design that trials share.
 *
 * @param covariates per covariate, then row
 * @param global whether a covariate has one slope everywhere
 * @param siteOfRow each row's node in {@code graph}; solvers are fastest when it ascends
 */
@Internal
public record FusionProblem(
    double[] response,
    double[][] covariates,
    boolean[] global,
    int[] siteOfRow,
    Graph graph,
    Intercept intercept)
    implements Serializable {

  public int rows() {
    return response.length;
  }

  public int covariateCount() {
    return covariates.length;
  }

  public double[] weight() {
    return intercept.weight();
  }

  public FusionProblem with(Intercept other) {
    return new FusionProblem(response, covariates, global, siteOfRow, graph, other);
  }

  public FusionProblem withResponse(double[] other) {
    return new FusionProblem(other, covariates, global, siteOfRow, graph, intercept);
  }

  /** The response less the covariates' part, with {@code beta} per covariate, then site. */
  public double[] partialResidual(double[][] beta) {
    double[] partial = response.clone();
    for (int k = 0; k < covariates.length; k++) {
      double[] x = covariates[k];
      double[] slope = beta[k];
      for (int i = 0; i < partial.length; i++) {
        partial[i] -= x[i] * slope[siteOfRow[i]];
      }
    }
    return partial;
  }

  /** The residuals under the best intercept for {@code beta}. */
  public double[] residual(double[][] beta) {
    double[] residual = partialResidual(beta);
    intercept.residualize(residual);
    return residual;
  }

  /** The weighted sum of squares. */
  public double rss(double[] residual) {
    return Dense.dot(weight(), residual, residual);
  }
}
