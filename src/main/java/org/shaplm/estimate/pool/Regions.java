package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.design.Scale;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.estimate.result.ClusterTable;
import org.shaplm.field.FieldData;
import org.shaplm.field.Kriged;
import org.shaplm.field.Kriging;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.Points;
import org.shaplm.model.CoefficientKind;
import org.shaplm.spline.Spline;

/**
 * What lasts of one slope through one period, on the standardised scale. Arrays are per site.
 *
 * @param cluster counted from 0, largest first
 * @param certainty the share of the sampler's sweeps that the site spent in its cluster
 * @param drift the values of {@code spline}, which have a mean of 0
 * @param variance per cluster, of the error in its slope that more days would not lessen
 */
record Regions(
    int[] cluster,
    int count,
    double[] certainty,
    double[] drift,
    @Nullable Spline spline,
    double[] variance)
    implements Serializable {
  /** A drift is kriged at about so many stations, and smoothed between them. */
  private static final int KRIGED = 2000;

  /** One slope everywhere. */
  static Regions whole(Network network) {
    int sites = network.graph().size();
    return new Regions(
        new int[sites], 1, Factor.ones(sites), new double[sites], null, new double[1]);
  }

  static Regions of(Network network, BoundaryStep.Result<MapFit> found) {
    MapFit fit = found.fit();
    int[] number = ClusterTable.numbers(fit.partition());
    int[] cluster = Arrays.stream(fit.partition().label()[0]).map(c -> number[c] - 1).toArray();
    double[] variance = new double[number.length];
    for (int c = 0; c < number.length; c++) {
      variance[number[c] - 1] = lastingVariance(fit, c);
    }
    Spline spline = fit.drifts() ? drift(network, fit) : null;
    return new Regions(
        cluster, number.length, found.certainty()[0], atSites(network, spline), spline, variance);
  }

  static double[] driftAtSites(Network network, MapFit fit) {
    return atSites(network, fit.drifts() ? drift(network, fit) : null);
  }

  private static double[] atSites(Network network, @Nullable Spline spline) {
    Points sites = network.sites();
    double[] values = new double[sites.size()];
    Arrays.setAll(
        values, site -> spline == null ? 0 : spline.value(sites.x()[site], sites.y()[site]));
    return values;
  }

  /**
   * The stations' effects err the same way every day, and with them a lasting covariate's slope.
   */
  private static double lastingVariance(MapFit fit, int cluster) {
    SlopeMap map = fit.map(0);
    if (!map.lasting()) {
      return 0;
    }
    LinearFit own = fit.fits().get(0);
    int overall = own.column(map.overall(), 0);
    double[] covariance = own.covariance(overall);
    if (!fit.hasClusters()) {
      return covariance[overall];
    }
    int column = fit.column(0, 0, cluster);
    return Math.max(
        0, covariance[overall] + 2 * covariance[column] + own.covariance(column)[column]);
  }

  /** The mean over the maps of the kriged drift, less its mean over the sites. */
  private static Spline drift(Network network, MapFit fit) {
    int stride = 1 + network.size() / KRIGED;
    int[] stations = IntStream.iterate(0, s -> s < network.size(), s -> s + stride).toArray();
    Points places = network.places(stations);
    double[] values = new double[stations.length];
    for (LinearFit own : fit.fits()) {
      FieldData data = own.errors().data(own.residual());
      Domain barrier = own.errors().rows().barred() ? network.ground().extent().domain() : null;
      Kriging kriging = new Kriging(own.errors().rows().space(), data, new double[0][], barrier);
      for (int i = 0; i < values.length; i++) {
        Kriged at = kriging.at(places.x()[i], places.y()[i], null);
        values[i] += at.mean(data.fields().size() - 1) / fit.fits().size();
      }
    }
    Spline spline = network.smoothed(stations, Factor.ones(values.length), values);
    return Splines.raised(spline, -Scale.mean(atSites(network, spline)));
  }

  /** Per cluster, the sum of a value over its sites. */
  double[] sums(double[] values) {
    double[] sums = new double[count];
    for (int site = 0; site < values.length; site++) {
      sums[cluster[site]] += values[site];
    }
    return sums;
  }

  CoefficientKind kind() {
    return CoefficientKind.of(spline != null, count > 1);
  }

  /** The cluster that a site would most likely have if not its own: the nearest other one. */
  int rival(Graph graph, int site) {
    int nearest = -1;
    for (int q = graph.start()[site]; q < graph.start()[site + 1]; q++) {
      if (cluster[graph.neighbour()[q]] != cluster[site]
          && (nearest < 0
              || graph.length()[graph.edge()[q]] < graph.length()[graph.edge()[nearest]])) {
        nearest = q;
      }
    }
    return cluster[nearest < 0 ? site : graph.neighbour()[nearest]];
  }
}
