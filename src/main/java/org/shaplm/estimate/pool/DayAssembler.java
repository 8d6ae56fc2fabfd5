package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.shaplm.estimate.partition.SlopeInterval;
import org.shaplm.estimate.result.FitAssembler;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;
import org.shaplm.model.Cluster;
import org.shaplm.model.Diagnostics;
import org.shaplm.model.Estimates;
import org.shaplm.model.FieldParts;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Intervals;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Observations;
import org.shaplm.model.Predictor;
import org.shaplm.model.Provenance;
import org.shaplm.model.Range;

/**
 * Turns a pooled day's surface into a {@link Fit}, with estimates for every row that it was given.
 */
final class DayAssembler {
  private final Network network;
  private final StationEffects effects;
  private final List<Regions> regions;
  private final Observations data;
  private final DaySurface.Result result;

  /** Each row's station, or -1 for a remote one. */
  private final int[] station;

  /** Each row's site; for a remote one, the nearest. */
  private final int[] site;

  /** The rows that take part, in an order that depends on their content alone. */
  private final int[] used;

  DayAssembler(Knowledge known, int day, Observations data, DaySurface.Result result) {
    this.data = data;
    this.result = result;
    network = known.network();
    effects = known.effects();
    regions = known.regions().get(known.period()[day]);
    station = DayRows.numbers(network, data);
    used = DayRows.used(data, station);
    site = Arrays.stream(station).map(s -> s < 0 ? -1 : network.site()[s]).toArray();
    if (used.length < station.length) {
      SiteIndex index = new SiteIndex(network.sites());
      Points places = network.plane().project(data.points());
      Arrays.setAll(site, i -> site[i] < 0 ? index.nearest(places.x()[i], places.y()[i]) : site[i]);
    }
  }

  /** {@code areas} go by covariate, then cluster. */
  Fit fit(double[][] areas) {
    Domain clip = network.ground().clip();
    FieldSurface uncentred = new FieldSurface(network.plane(), clip, result.parts());
    Points sites = network.sites();
    LocalCoefficients[] local = new LocalCoefficients[sites.size()];
    // In the sites' order, each kriging patch is solved once.
    int[] present = Arrays.stream(site).sorted().distinct().toArray();
    for (int own : present) {
      local[own] = uncentred.at(sites.x()[own], sites.y()[own], clip, Predictor.CLUSTERED);
    }
    // The lasting drift has mean 0 over all sites already, whichever of them the cloud hides.
    double[] meanDrift = new double[network.slopes()];
    for (int k = 0; k < meanDrift.length; k++) {
      for (int own : present) {
        double lasting = network.slopeUnit(k) * regions.get(k).drift()[own];
        meanDrift[k] += (local[own].drift()[k] - lasting) / present.length;
      }
    }
    FieldSurface surface = uncentred.withMeanDrifts(meanDrift);
    Estimates estimates = withIntervals(estimates(local, meanDrift));
    FitAssembler.requireFinite(estimates.residual());
    Provenance own = Provenance.of(data);
    // The slopes come from all days, and so does the range over which they were seen.
    List<Range> ranges = network.covariates().stream().map(Covariate::range).toList();
    FittedModel model =
        new FittedModel(
            network.options().describe(),
            data.covariateNames(),
            network.plane(),
            clip,
            surface,
            new Provenance(own.version(), own.crs(), ranges));
    Diagnostics diagnostics = diagnostics(estimates);
    List<Cluster> clusters = clusters(meanDrift, areas);
    return FitAssembler.finish(model, estimates, clusters, diagnostics, result.journal());
  }

  private Estimates estimates(LocalCoefficients[] local, double[] meanDrift) {
    int n = data.size();
    int p = network.slopes();
    double[] fitted = new double[n];
    double[] residual = new double[n];
    double[] intercept = new double[n];
    boolean[] outside = new boolean[n];
    double[][] beta = new double[p][n];
    int[][] cluster = new int[p][n];
    double[][] averaged = new double[p][n];
    double[][] certainty = new double[p][n];
    double[][] level = new double[p][n];
    double[][] drift = new double[p][n];
    Points sites = network.sites();
    for (int i = 0; i < n; i++) {
      LocalCoefficients at = local[site[i]];
      for (int k = 0; k < p; k++) {
        Regions own = regions.get(k);
        double[] levels = result.parts().terms().get(k).level();
        beta[k][i] = at.beta()[k];
        cluster[k][i] = at.cluster()[k];
        level[k][i] = levels[cluster[k][i] - 1] + meanDrift[k];
        drift[k][i] = at.drift()[k] - meanDrift[k];
        certainty[k][i] = own.certainty()[site[i]];
        averaged[k][i] = beta[k][i] + own.expectedJump(site[i], levels);
        fitted[i] += data.covariate(k)[i] * beta[k][i];
      }
      boolean remote = station[i] < 0;
      intercept[i] =
          remote
              ? data.response()[i] - fitted[i]
              : at.intercept() + network.responseUnit() * effects.effect()[station[i]];
      fitted[i] += intercept[i];
      residual[i] = data.response()[i] - fitted[i];
      outside[i] =
          remote || !network.ground().clip().contains(sites.x()[site[i]], sites.y()[site[i]]);
    }
    int[] one = new int[n];
    Arrays.fill(one, 1);
    return new Estimates(
        fitted,
        residual,
        intercept,
        beta,
        cluster,
        averaged,
        certainty,
        new double[0][],
        outside,
        level,
        drift,
        one);
  }

  private Estimates withIntervals(Estimates estimates) {
    double[][] error = new double[network.slopes()][site.length];
    double[][] lower = new double[error.length][site.length];
    double[][] upper = new double[error.length][site.length];
    double multiplier = Intervals.multiplier(result.parts().errors().degreesOfFreedom());
    for (int k = 0; k < error.length; k++) {
      double[] levels = result.parts().terms().get(k).level();
      for (int i = 0; i < site.length; i++) {
        SlopeInterval own =
            regions
                .get(k)
                .interval(
                    site[i],
                    estimates.beta()[k][i],
                    levels,
                    Math.sqrt(result.slopeVariance()[k][site[i]]),
                    multiplier);
        error[k][i] = own.standardError();
        lower[k][i] = own.lower();
        upper[k][i] = own.upper();
      }
    }
    return estimates.withIntervals(error, lower, upper);
  }

  private List<Cluster> clusters(double[] meanDrift, double[][] areas) {
    FieldParts parts = result.parts();
    List<Cluster> clusters = new ArrayList<>();
    for (int k = 0; k < meanDrift.length; k++) {
      FieldParts.Term term = parts.terms().get(k);
      int[] sites = new int[term.level().length];
      int[] rows = new int[sites.length];
      Arrays.stream(used).forEach(i -> rows[term.cluster()[site[i]] - 1]++);
      Arrays.stream(used)
          .map(i -> site[i])
          .distinct()
          .forEach(own -> sites[term.cluster()[own] - 1]++);
      for (int c = 0; c < sites.length; c++) {
        clusters.add(
            new Cluster(
                data.covariateNames().get(k),
                c + 1,
                sites[c],
                rows[c],
                areas[k][c],
                term.level()[c] + meanDrift[k],
                parts.responseUnit() / term.unit() * Math.sqrt(term.variance()[c]),
                parts.errors().degreesOfFreedom()));
      }
    }
    return List.copyOf(clusters);
  }

  /** Moran's I is over those of the network's edges whose two ends reported. */
  private Diagnostics diagnostics(Estimates estimates) {
    int[] present = Arrays.stream(used).map(i -> site[i]).distinct().toArray();
    IntUnaryOperator node = own -> Arrays.binarySearch(present, own);
    Graph all = network.graph();
    int[] edges =
        IntStream.range(0, all.edgeCount())
            .filter(e -> node.applyAsInt(all.from()[e]) >= 0 && node.applyAsInt(all.to()[e]) >= 0)
            .toArray();
    Graph graph =
        new Graph(
            present.length,
            Arrays.stream(edges).map(e -> all.from()[e]).map(node).toArray(),
            Arrays.stream(edges).map(e -> all.to()[e]).map(node).toArray(),
            new double[edges.length]);
    return Diagnostics.of(
        data.select(used),
        Arrays.stream(used).mapToDouble(i -> estimates.residual()[i]).toArray(),
        result.df(),
        graph,
        Arrays.stream(used).map(i -> site[i]).map(node).toArray());
  }
}
