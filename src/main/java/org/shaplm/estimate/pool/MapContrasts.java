package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.linalg.Dense;

/**
 * Gain less cost is the log Bayes factor for two clusters' slopes to differ, summed over the maps.
 * A merge conditions each map's posterior on their being equal.
 */
final class MapContrasts implements Contrasts {
  private final MapFit fit;
  private final List<Posterior> maps = new ArrayList<>();

  private record Posterior(double[] mean, double[][] covariance) {
    double variance(int i, int j) {
      double own = covariance[i][i] + covariance[j][j];
      return Math.max(own - 2 * covariance[i][j], 1e-13 * Math.abs(own) + Double.MIN_NORMAL);
    }

    void equate(int i, int j) {
      double variance = variance(i, j);
      double[] gain = new double[mean.length];
      Arrays.setAll(gain, c -> covariance[i][c] - covariance[j][c]);
      Dense.add(mean, (mean[j] - mean[i]) / variance, gain);
      for (int c = 0; c < gain.length; c++) {
        Dense.add(covariance[c], -gain[c] / variance, gain);
      }
    }
  }

  MapContrasts(MapFit fit) {
    this.fit = fit;
    for (LinearFit own : fit.fits()) {
      maps.add(
          new Posterior(
              IntStream.range(0, own.columns()).mapToDouble(own::mean).toArray(),
              IntStream.range(0, own.columns())
                  .mapToObj(own::covariance)
                  .toArray(double[][]::new)));
    }
  }

  @Override
  public double gain(int a, int b, int rows) {
    double square = 0;
    for (int m = 0; m < maps.size(); m++) {
      int i = fit.column(m, 0, a);
      int j = fit.column(m, 0, b);
      double step = maps.get(m).mean()[i] - maps.get(m).mean()[j];
      square += step * step / maps.get(m).variance(i, j);
    }
    // A few stations with slopes of their own cannot gain without bound.
    double freedom = Math.max(1, rows) * PoolConstants.MAP_DOF;
    return freedom * FastMath.log1p(square / freedom) / 2;
  }

  @Override
  public double cost(int a, int b) {
    double cost = 0;
    for (int m = 0; m < maps.size(); m++) {
      double variance = maps.get(m).variance(fit.column(m, 0, a), fit.column(m, 0, b));
      cost += FastMath.log(Math.max(1, 2 * PoolConstants.LEVEL_VARIANCE / variance)) / 2;
    }
    return cost;
  }

  @Override
  public void merge(int a, int b) {
    for (int m = 0; m < maps.size(); m++) {
      for (int part = 0; part < (fit.map(m).lasting() ? 2 : 1); part++) {
        maps.get(m).equate(fit.column(m, part, a), fit.column(m, part, b));
      }
    }
  }
}
