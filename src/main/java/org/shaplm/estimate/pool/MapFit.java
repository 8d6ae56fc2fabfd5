package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.estimate.partition.ClusterFit;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.estimate.partition.SiteLoss;
import org.shaplm.field.Prior;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

/**
 * One slope's clusters under a {@link MapMetric}.
 *
 * @param fits one for each map
 */
record MapFit(MapMetric metric, Partition partition, List<LinearFit> fits) implements ClusterFit {
  /** Those of the first map. */
  @Override
  public double[] slope() {
    return levels(0);
  }

  /** Each cluster's departure from the overall slope, on one map. */
  double[] levels(int map) {
    return coefficients(map, 0);
  }

  /** The slope that the clusters depart from, on the first map. */
  double overall() {
    return fits.get(0).mean(fits.get(0).column(map(0).overall(), 0));
  }

  /** What each cluster adds where the covariate is at its centre. */
  double[] offsets(int map) {
    return map(map).lasting() ? coefficients(map, 1) : new double[partition.count()];
  }

  /** The column of a cluster's slope, or with {@code part} 1 of its offset. */
  int column(int map, int part, int cluster) {
    return fits.get(map).column(map(map).others().size() + part, cluster);
  }

  private double[] coefficients(int map, int part) {
    double[] values = new double[partition.count()];
    Arrays.setAll(values, c -> hasClusters() ? fits.get(map).mean(column(map, part, c)) : 0);
    return values;
  }

  SlopeMap map(int index) {
    return metric.maps().get(index);
  }

  boolean hasClusters() {
    return partition.count() > 1;
  }

  boolean drifts() {
    return map(0).drifts(fits.get(0).errors().covariance());
  }

  @Override
  public SiteLoss siteLoss() {
    return new MapSiteLoss(this);
  }

  @Override
  public Contrasts contrasts() {
    return new MapContrasts(this);
  }

  /** With each map's covariance learnt further, and with {@code outliers} those found again. */
  MapFit learnt(int rounds, boolean outliers) {
    List<LinearFit> others = new ArrayList<>();
    for (LinearFit start : fits) {
      List<Prior> priors = map(others.size()).priors(start.errors().covariance());
      LinearFit fit = start;
      for (int round = 0; round < rounds; round++) {
        fit = (outliers ? fit.withOutliers() : fit).learnt(priors, PoolConstants.MAP_STEPS);
      }
      others.add(fit);
    }
    return new MapFit(metric.with(m -> others.get(m).errors()), partition, others);
  }

  /** The same clusters, with this multiple of each map's usual drift to start from; 0 for none. */
  MapFit withDrift(double share) {
    return metric
        .with(
            m -> {
              RowCovariance errors = fits.get(m).errors();
              return errors.with(
                  map(m).withDrift(errors.covariance(), share * map(m).driftVariance()));
            })
        .fit(partition);
  }

  /** The first map's left-out squares, were each site given its nearest neighbour's cluster. */
  double heldOutSquares() {
    SlopeMap map = map(0);
    RowCovariance errors = fits.get(0).errors();
    double[] pull = errors.pull(fits.get(0).residual());
    double[] level = levels(0);
    double[] offset = offsets(0);
    Graph graph = metric.graph();
    double sum = 0;
    for (int i = 0; i < pull.length; i++) {
      int site = map.site()[i];
      int nearest =
          IntStream.range(graph.start()[site], graph.start()[site + 1])
              .boxed()
              .min(Comparator.comparingDouble(q -> graph.length()[graph.edge()[q]]))
              .orElseThrow();
      int own = partition.label()[0][site];
      int other = partition.label()[0][graph.neighbour()[nearest]];
      double error = pull[i] / errors.factor().precision(i);
      error -= map.load()[i] * (level[other] - level[own]) + offset[other] - offset[own];
      sum += errors.excess()[i] > 0 ? 0 : error * error;
    }
    return sum;
  }

  /** The log marginal likelihood. */
  double evidence() {
    double sum = 0;
    for (int m = 0; m < fits.size(); m++) {
      sum += fits.get(m).evidence() - map(m).penalty(fits.get(m).errors().covariance());
    }
    return sum;
  }
}
