package org.shaplm.estimate.refined;

import org.shaplm.estimate.partition.ClusterFit;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.estimate.partition.SiteLoss;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;
import org.shaplm.fusion.PartitionFit;

/** Slopes by weighted least squares beside the spline, judged under Student-t errors. */
record SplineFit(FusionProblem problem, ErrorModel errors, double[] leverage, PartitionFit fit)
    implements ClusterFit {
  @Override
  public Partition partition() {
    return fit.partition();
  }

  @Override
  public double[] slope() {
    return fit.slope();
  }

  @Override
  public Contrasts contrasts() {
    return SlopeContrasts.exact(problem, errors, fit);
  }

  @Override
  public SiteLoss siteLoss() {
    return new LeftOutLoss(this);
  }

  /**
   * Judges a row against the spline as it would be without that row, which would otherwise favour
   * staying put.
   */
  private static final class LeftOutLoss implements SiteLoss {
    private final double[][] x;
    private final ErrorModel errors;
    private final double[] leverage;
    private final double[] slope;
    private final double[] residual;
    private final int[] firstRow;

    LeftOutLoss(SplineFit of) {
      x = of.problem.covariates();
      errors = of.errors;
      leverage = of.leverage;
      slope = of.slope();
      residual = of.fit.residual().clone();
      firstRow = new int[of.problem.graph().size() + 1];
      for (int i = 0; i < residual.length; i++) {
        firstRow[of.problem.siteOfRow()[i] + 1] = i + 1;
      }
    }

    @Override
    public double after(int site, int k, int fromK, int toK, int l, int fromL, int toL) {
      double changeK = slope[toK] - slope[fromK];
      double changeL = slope[toL] - slope[fromL];
      double loss = 0;
      for (int i = firstRow[site]; i < firstRow[site + 1]; i++) {
        double free = Math.max(1 - leverage[i], 1e-3);
        double error = residual[i] / free - x[k][i] * changeK - x[l][i] * changeL;
        loss += errors.loss(errors.precision()[i] * free * error * error, 1);
      }
      return loss;
    }

    @Override
    public void move(int site, int k, int from, int to) {
      for (int i = firstRow[site]; i < firstRow[site + 1]; i++) {
        residual[i] -= (1 - leverage[i]) * x[k][i] * (slope[to] - slope[from]);
      }
    }
  }
}
