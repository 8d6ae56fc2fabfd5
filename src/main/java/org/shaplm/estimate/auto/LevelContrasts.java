package org.shaplm.estimate.auto;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.fusion.Partition;
import org.shaplm.linalg.Dense;

/**
 * The log Bayes factor for keeping two clusters apart, by the ratio of Savage and Dickey: the prior
 * density of no difference, over the posterior one. A merge conditions the posterior on it.
 */
final class LevelContrasts implements Contrasts {
  private final LevelSystem system;
  private final NoiseModel noise;
  private final double levelVariance;

  /** Per cluster, the prior variance of its offset, or 0 if offsets are to stay apart. */
  private final double[] offsetVariance;

  private final double[] mean;
  private final double[][] covariance;

  LevelContrasts(FieldFit fit, boolean withOffsets) {
    system = fit.system();
    noise = fit.model().noise();
    levelVariance = AutoConstants.LEVEL_VARIANCE * fit.metric().terms().spread();
    Partition partition = fit.partition();
    offsetVariance = new double[partition.count()];
    for (int k = 0; withOffsets && k < partition.label().length; k++) {
      Arrays.fill(
          offsetVariance,
          partition.first()[k],
          partition.first()[k + 1],
          fit.model().hinge(partition, k).variance());
    }
    mean = fit.posterior().mean().clone();
    covariance = new double[mean.length][];
    Arrays.setAll(covariance, fit.posterior()::covariance);
  }

  @Override
  public double gain(int a, int b, int rows) {
    int i = system.levelColumn(a);
    int j = system.levelColumn(b);
    double difference = mean[i] - mean[j];
    double variance = variance(i, j);
    double square = difference * difference / variance;
    double narrowing = 2 * levelVariance / variance;
    if (offsetVariance[a] > 0) {
      int k = system.offsetColumn(a);
      int l = system.offsetColumn(b);
      double shared = covariance[i][k] - covariance[i][l] - covariance[j][k] + covariance[j][l];
      double left = Math.max(variance(k, l) - shared * shared / variance, 1e-9 * variance(k, l));
      double rest = mean[k] - mean[l] - shared / variance * difference;
      square += rest * rest / left;
      narrowing *= 2 * offsetVariance[a] / left;
    }
    // A few rows with heavy tails cannot gain without bound.
    double freedom = rows * noise.tails().dof();
    return (freedom * FastMath.log1p(square / freedom) - FastMath.log(Math.max(1, narrowing))) / 2;
  }

  @Override
  public void merge(int a, int b) {
    equate(system.levelColumn(a), system.levelColumn(b));
    if (offsetVariance[a] > 0) {
      equate(system.offsetColumn(a), system.offsetColumn(b));
    }
  }

  private void equate(int i, int j) {
    double variance = variance(i, j);
    double[] contrast = covariance[i].clone();
    Dense.add(contrast, -1, covariance[j]);
    Dense.add(mean, (mean[j] - mean[i]) / variance, contrast);
    for (int c = 0; c < contrast.length; c++) {
      Dense.add(covariance[c], -contrast[c] / variance, contrast);
    }
  }

  private double variance(int i, int j) {
    double own = covariance[i][i] + covariance[j][j];
    return Math.max(own - 2 * covariance[i][j], 1e-13 * Math.abs(own) + Double.MIN_NORMAL);
  }
}
