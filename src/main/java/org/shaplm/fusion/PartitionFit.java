package org.shaplm.fusion;

import org.shaplm.Internal;
import org.shaplm.linalg.Dense;
import org.shaplm.spline.Intercept;

/** One slope per cluster, fitted without shrinkage and jointly with the intercept. */
@Internal
public final class PartitionFit {
  private final Partition partition;
  private final SegmentSystem system;
  private final double[] slope;
  private final double[] residual;
  private final double penalisedRss;

  public PartitionFit(FusionProblem problem, Partition partition) {
    this.partition = partition;
    Intercept intercept = problem.intercept();
    int[][] cluster = new int[problem.covariateCount()][problem.rows()];
    double[][] whitened = new double[partition.count()][intercept.dimension()];
    for (int k = 0; k < cluster.length; k++) {
      double[] x = problem.covariates()[k];
      for (int i = 0; i < x.length; i++) {
        cluster[k][i] = partition.label()[k][problem.siteOfRow()[i]];
        intercept.addRow(i, x[i], whitened[cluster[k][i]]);
      }
    }
    for (double[] sums : whitened) {
      intercept.whiten(sums);
    }
    system = new SegmentSystem(problem, cluster, whitened);
    slope = new double[partition.count()];
    double[] partial = problem.response();
    double[] left = partial.clone();
    intercept.residualize(left);
    // The second pass removes the bias of the system's ridge.
    for (int pass = 0; pass < 2; pass++) {
      Dense.add(slope, 1, system.solve(gradient(problem, cluster, left)));
      partial = problem.partialResidual(partition.bySite(slope));
      left = partial.clone();
      intercept.residualize(left);
    }
    residual = left;
    penalisedRss = Dense.dot(problem.weight(), partial, left);
  }

  /** The fit with one slope per covariate. */
  public static PartitionFit overall(FusionProblem problem) {
    return new PartitionFit(problem, Partition.whole(problem.graph(), problem.covariateCount()));
  }

  private double[] gradient(FusionProblem problem, int[][] cluster, double[] left) {
    double[] sums = new double[partition.count()];
    double[] weight = problem.weight();
    for (int k = 0; k < cluster.length; k++) {
      double[] x = problem.covariates()[k];
      for (int i = 0; i < x.length; i++) {
        sums[cluster[k][i]] += weight[i] * x[i] * left[i];
      }
    }
    return sums;
  }

  public Partition partition() {
    return partition;
  }

  /** Per cluster. */
  public double[] slope() {
    return slope;
  }

  /** Per covariate, then site. */
  public double[][] beta() {
    return partition.bySite(slope);
  }

  public double[] residual() {
    return residual;
  }

  /** The weighted residual sum of squares plus the intercept's penalty on the same scale. */
  public double penalisedRss() {
    return penalisedRss;
  }

  /** The covariance of one cluster's slope with every other, for errors of variance 1 / weight. */
  public double[] covariance(int cluster) {
    double[] unit = new double[slope.length];
    unit[cluster] = 1;
    return system.solve(unit);
  }

  /** The variance of a slope, which is infinite where only the ridge holds it. */
  public double variance(int cluster) {
    double variance = covariance(cluster)[cluster];
    boolean free = variance * SegmentSystem.RIDGE * (system.mass(cluster) + 1e-3) > 1e-2;
    return free ? Double.POSITIVE_INFINITY : variance;
  }
}
