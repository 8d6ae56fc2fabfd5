package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.LEVEL_VARIANCE;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.fusion.Partition;
import org.shaplm.linalg.Dense;

/**
 * Gain less cost is the log Bayes factor for keeping two clusters apart, by the ratio of Savage and
 * Dickey: the prior density of no difference, over the posterior one. A merge conditions the
 * posterior on it.
 */
final class LevelContrasts implements Contrasts {
  private final LevelSystem system;
  private final NoiseModel noise;
  private final double levelVariance;

  /** Per cluster, the prior variance of its offset, or 0 if offsets are to stay apart. */
  private final double[] offsetVariance;

  private final double[] mean;
  private final double[][] covariance;

  private LevelContrasts(FieldFit fit, boolean withOffsets) {
    system = fit.system();
    noise = fit.model().noise();
    levelVariance = LEVEL_VARIANCE * fit.metric().terms().spread();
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

  static Contrasts of(FieldFit fit) {
    return new LevelContrasts(fit, true);
  }

  /** Leaves the offsets free, and counts the cost against the gain, so that no price waives it. */
  static Contrasts ofSlopesAlone(FieldFit fit) {
    LevelContrasts slopes = new LevelContrasts(fit, false);
    return new Contrasts() {
      @Override
      public double gain(int a, int b, int rows) {
        return Math.max(0, slopes.gain(a, b, rows) - slopes.cost(a, b));
      }

      @Override
      public void merge(int a, int b) {
        slopes.merge(a, b);
      }
    };
  }

  @Override
  public double gain(int a, int b, int rows) {
    int i = system.levelColumn(a);
    int j = system.levelColumn(b);
    double difference = mean[i] - mean[j];
    double square = difference * difference / variance(i, j);
    if (offsetVariance[a] > 0) {
      double rest =
          mean[system.offsetColumn(a)]
              - mean[system.offsetColumn(b)]
              - shared(a, b) / variance(i, j) * difference;
      square += rest * rest / offsetsGivenLevels(a, b);
    }
    // A few rows with heavy tails cannot gain without bound.
    double freedom = rows * noise.tails().dof();
    return freedom * FastMath.log1p(square / freedom) / 2;
  }

  /** Occam's factor: how much narrower the posterior of the difference is than its prior. */
  @Override
  public double cost(int a, int b) {
    double narrowing = 2 * levelVariance / variance(system.levelColumn(a), system.levelColumn(b));
    narrowing *= offsetVariance[a] > 0 ? 2 * offsetVariance[a] / offsetsGivenLevels(a, b) : 1;
    return FastMath.log(Math.max(1, narrowing)) / 2;
  }

  /** The covariance of the levels' difference with the offsets'. */
  private double shared(int a, int b) {
    double[] first = covariance[system.levelColumn(a)];
    double[] second = covariance[system.levelColumn(b)];
    int k = system.offsetColumn(a);
    int l = system.offsetColumn(b);
    return first[k] - first[l] - second[k] + second[l];
  }

  private double offsetsGivenLevels(int a, int b) {
    double whole = variance(system.offsetColumn(a), system.offsetColumn(b));
    double explained =
        shared(a, b) * shared(a, b) / variance(system.levelColumn(a), system.levelColumn(b));
    return Math.max(whole - explained, 1e-9 * whole);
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
