package org.shaplm.estimate.pool;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.design.Scale;
import org.shaplm.field.FieldData;
import org.shaplm.field.Kriged;
import org.shaplm.field.Kriging;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.spline.Spline;

/**
 * The drift of a fit that has one, as a mean over its maps. Arrays are per site.
 *
 * @param value of {@code spline}, with a mean of 0
 * @param mean what the kriged drift had in common, which belongs with the overall slope
 * @param variance of the error in the site's whole slope, given its cluster
 */
record MapDrift(Spline spline, double[] value, double mean, double[] variance) {
  /** A drift is kriged at about so many stations, and smoothed between them. */
  private static final int KRIGED = 2000;

  static MapDrift of(Network network, MapFit fit) {
    int stride = 1 + network.size() / KRIGED;
    int[] stations = IntStream.iterate(0, s -> s < network.size(), s -> s + stride).toArray();
    Points places = network.places(stations);
    double[] values = new double[stations.length];
    double[] errors = new double[stations.length];
    double[] level = MapErrors.ofLevels(fit);
    for (LinearFit own : fit.fits()) {
      FieldData data = own.errors().data(own.residual());
      Domain barrier = own.errors().rows().barred() ? network.ground().extent().domain() : null;
      Kriging kriging = new Kriging(own.errors().rows().space(), data, new double[0][], barrier);
      double[] driftAlone = new double[data.rows().carriers().length];
      driftAlone[SlopeMap.LOAD] = 1;
      for (int i = 0; i < values.length; i++) {
        Kriged at = kriging.at(places.x()[i], places.y()[i], driftAlone);
        double left = at.unmatched(SlopeMap.LOAD);
        int cluster = fit.partition().label()[0][network.site()[stations[i]]];
        values[i] += at.mean(data.fields().size() - 1) / fit.fits().size();
        errors[i] +=
            (Math.max(0, at.variance()) + left * left * level[cluster]) / fit.fits().size();
      }
    }
    Spline spline = network.smoothed(stations, Factor.ones(values.length), values);
    Points sites = network.sites();
    double[] value = new double[sites.size()];
    Arrays.setAll(value, site -> spline.value(sites.x()[site], sites.y()[site]));
    double[] variance = new double[value.length];
    for (int s = 0; s < network.size(); s++) {
      double lost = values[s / stride] - value[network.site()[stations[s / stride]]];
      variance[network.site()[s]] = errors[s / stride] + lost * lost;
    }
    double mean = Scale.mean(value);
    return new MapDrift(
        Splines.raised(spline, -mean), new Scale(mean, 1).apply(value), mean, variance);
  }

  /** All 0 for a fit that has no drift. */
  static double[] atSites(Network network, MapFit fit) {
    return fit.drifts() ? of(network, fit).value() : new double[network.sites().size()];
  }

  /** Each site's whole slope on the first map, given the fit's drift if it has one. */
  static double[] slopes(MapFit fit, @Nullable MapDrift drift) {
    double[] slopes = fit.beta()[0].clone();
    double overall = fit.overall();
    Arrays.setAll(
        slopes,
        site -> overall + slopes[site] + (drift == null ? 0 : drift.mean + drift.value[site]));
    return slopes;
  }
}
