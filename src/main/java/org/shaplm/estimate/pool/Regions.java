package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.estimate.partition.Memberships;
import org.shaplm.estimate.partition.SlopeInterval;
import org.shaplm.estimate.result.ClusterTable;
import org.shaplm.model.CoefficientKind;
import org.shaplm.spline.Spline;

/**
 * What lasts of one slope through one period, on the standardised scale. Arrays are per site.
 *
 * @param cluster counted from 0, largest first
 * @param certainty the share of the sampler's sweeps that the site spent in its cluster
 * @param doubtful the sites that spent some in other clusters
 * @param drift the values of {@code spline}, which have a mean of 0
 * @param unmapped whether no map was made of the slope, so that nothing could be found
 */
record Regions(
    int[] cluster,
    int count,
    double[] certainty,
    Map<Integer, Memberships.Chances> doubtful,
    double[] drift,
    @Nullable Spline spline,
    MapErrors errors,
    boolean unmapped)
    implements Serializable {
  /** One slope everywhere, for want of a map. */
  static Regions whole(Network network) {
    int sites = network.graph().size();
    return new Regions(
        new int[sites],
        1,
        Factor.ones(sites),
        Map.of(),
        new double[sites],
        null,
        MapErrors.none(sites),
        true);
  }

  /** {@code rival} has the same clusters beside a drift, if that was tried and dropped. */
  static Regions of(Network network, BoundaryStep.Result<MapFit> found, @Nullable MapFit rival) {
    MapFit fit = found.fit();
    int[] number = ClusterTable.numbers(fit.partition());
    int[] cluster = Arrays.stream(fit.partition().label()[0]).map(c -> number[c] - 1).toArray();
    Map<Integer, Memberships.Chances> doubtful = new HashMap<>();
    for (int site = 0; site < cluster.length; site++) {
      if (!found.memberships().isSure(0, site)) {
        Memberships.Chances own = found.memberships().of(0, site);
        doubtful.put(
            site,
            new Memberships.Chances(
                Arrays.stream(own.cluster()).map(c -> number[c] - 1).toArray(), own.chance()));
      }
    }
    MapDrift drift = fit.drifts() ? MapDrift.of(network, fit) : null;
    return new Regions(
        cluster,
        number.length,
        found.certainty()[0],
        doubtful,
        drift == null ? new double[cluster.length] : drift.value(),
        drift == null ? null : drift.spline(),
        MapErrors.of(network, fit, drift, number, rival),
        false);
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

  /** What a site's slope gains by being averaged over the clusters that it may belong to. */
  double expectedJump(int site, double[] level) {
    Memberships.Chances own = doubtful.get(site);
    return own == null ? 0 : own.mean(level) - level[cluster[site]];
  }

  /** For a site's slope, whose error would be this if its cluster were certain. */
  SlopeInterval interval(int site, double slope, double[] level, double error, double multiplier) {
    Memberships.Chances own = doubtful.get(site);
    return own == null
        ? SlopeInterval.of(slope, error, multiplier)
        : SlopeInterval.of(
            slope, own, c -> level[c] - level[cluster[site]], c -> error, multiplier);
  }
}
