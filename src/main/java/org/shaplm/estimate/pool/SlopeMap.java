package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.design.Scale;
import org.shaplm.field.Covariance;
import org.shaplm.field.Field;
import org.shaplm.field.Matern;
import org.shaplm.field.Prior;
import org.shaplm.fusion.Partition;
import org.shaplm.linalg.Dense;

/**
 * What a run of days says about one slope, as one row for each station. Its errors are learnt from
 * the map itself, so errors that persist from day to day count once, and not once for each day.
 *
 * <p>Where the covariate moves from day to day, a row is the station's own slope, with the
 * station's effect free. Where it does not, slope and effect cannot be told apart at one station: a
 * row is then the station's mean departure, and the covariate its load.
 *
 * @param site of each row, in the network
 * @param others the mean apart from this slope's clusters
 * @param overall which of those is this slope's overall level
 * @param start the covariance without a drift, which is also its priors' centre
 * @param driftVariance the same for a drift
 */
record SlopeMap(
    int[] stations,
    int[] site,
    double[] response,
    double[] load,
    boolean lasting,
    RowCovariance.Rows rows,
    List<Factor> others,
    int overall,
    Covariance start,
    double driftVariance,
    double spacing) {
  private static final int ONES = 0;
  static final int LOAD = 1;
  private static final int AMPLITUDE = 2;

  /** Null if too few stations say anything. */
  static @Nullable SlopeMap of(
      Knowledge known, int covariate, StationSystem system, StationSystem.Solution solution) {
    Network network = known.network();
    boolean lasting = network.covariates().get(covariate).lasting();
    int term = lasting ? 0 : system.term(covariate);
    double[] all = solution.variance()[term];
    int[] stations = IntStream.range(0, all.length).filter(s -> Double.isFinite(all[s])).toArray();
    if (stations.length < PoolConstants.LEAST_MAPPED) {
      return null;
    }
    double[] ones = Factor.ones(stations.length);
    double[] response = pick(solution.value()[term], stations);
    double[] variance = pick(all, stations);
    List<Factor> others = new ArrayList<>(List.of(Factor.free(ones)));
    double[] load = ones;
    RowCovariance.Rows rows;
    if (lasting) {
      Arrays.setAll(response, i -> response[i] + known.effects().mean(stations[i]));
      network.covariates().forEach(each -> others.add(Factor.free(pick(each.mean(), stations))));
      load = pick(network.covariates().get(covariate).mean(), stations);
      rows =
          RowCovariance.Rows.of(
              network, stations, new double[][] {ones, load, ones}, ones, variance);
    } else {
      // However long its record, a station has some slope of its own, so none may outvote the rest.
      double median = Scale.median(variance);
      double[] share =
          Arrays.stream(variance).map(v -> Math.max(v, (v + median) / 2) / median).toArray();
      rows =
          RowCovariance.Rows.of(
              network, stations, new double[][] {ones, ones, ones}, share, new double[ones.length]);
    }
    double local = Math.max(Robust.localVariance(response), PoolConstants.LEAST_VARIANCE);
    double broad = Math.max(Robust.variance(response) - local, local / 2);
    double near = Math.min(0.1, PoolConstants.ERROR_SPACINGS * network.spacing());
    List<Field> fields =
        lasting
            ? List.of(
                new Field(AMPLITUDE, Matern.ROUGH, local / 2, 3 * near, 0),
                new Field(ONES, Matern.SMOOTH, broad, PoolConstants.DRIFT_RANGE, 0))
            : List.of(
                new Field(AMPLITUDE, Matern.ROUGH, PoolConstants.ERROR_SHARE * local, near, 0));
    return new SlopeMap(
        stations,
        Arrays.stream(stations).map(s -> network.site()[s]).toArray(),
        response,
        load,
        lasting,
        rows,
        others,
        lasting ? 1 + covariate : 0,
        new Covariance(0.7 * local, fields),
        lasting ? local / 4 : broad,
        network.spacing());
  }

  private static double[] pick(double[] values, int[] stations) {
    return Arrays.stream(stations).mapToDouble(s -> values[s]).toArray();
  }

  private static int[] pick(int[] values, int[] rows) {
    return Arrays.stream(rows).map(i -> values[i]).toArray();
  }

  SlopeMap with(RowCovariance.Rows otherRows, List<Factor> otherFactors) {
    return new SlopeMap(
        stations,
        site,
        response,
        load,
        lasting,
        otherRows,
        otherFactors,
        overall,
        start,
        driftVariance,
        spacing);
  }

  /** With noise of these variances added to the rows. */
  SlopeMap blurred(double[] noise, double[] variance) {
    double[] other = response.clone();
    Dense.add(other, 1, noise);
    double[] known = rows.known().clone();
    Dense.add(known, 1, variance);
    return new SlopeMap(
        stations,
        site,
        other,
        load,
        lasting,
        new RowCovariance.Rows(
            rows.space(),
            rows.sets(),
            rows.siteOfRow(),
            rows.carriers(),
            rows.share(),
            known,
            rows.barred()),
        others,
        overall,
        start,
        driftVariance,
        spacing);
  }

  /** The rows of some sites alone. */
  SlopeMap at(Network network, IntPredicate sites) {
    int[] kept = IntStream.range(0, site.length).filter(i -> sites.test(site[i])).toArray();
    int[] own = pick(stations, kept);
    RowCovariance.Rows open =
        RowCovariance.Rows.of(
            network,
            own,
            Arrays.stream(rows.carriers())
                .map(carrier -> pick(carrier, kept))
                .toArray(double[][]::new),
            pick(rows.share(), kept),
            pick(rows.known(), kept));
    return new SlopeMap(
        own,
        pick(site, kept),
        pick(response, kept),
        pick(load, kept),
        lasting,
        rows.barred() ? open.behind(network) : open,
        others.stream()
            .map(
                each ->
                    new Factor(
                        pick(each.level(), kept),
                        each.levels(),
                        pick(each.load(), kept),
                        each.variance()))
            .toList(),
        overall,
        start,
        driftVariance,
        spacing);
  }

  /** A site's rows lie from its entry up to the next site's; it may have none. */
  int[] firstRows(int sites) {
    int[] first = new int[sites + 1];
    for (int own : site) {
      first[own + 1]++;
    }
    Arrays.setAll(first, own -> own == 0 ? 0 : first[own - 1] + first[own]);
    return first;
  }

  /** With the variance of the noise and of the short field multiplied by a factor for each site. */
  SlopeMap scaled(double[] factor) {
    double[] share = rows.share().clone();
    double[][] carriers = rows.carriers().clone();
    carriers[AMPLITUDE] = carriers[AMPLITUDE].clone();
    for (int i = 0; i < share.length; i++) {
      share[i] *= factor[site[i]];
      carriers[AMPLITUDE][i] *= Math.sqrt(factor[site[i]]);
    }
    return with(
        new RowCovariance.Rows(
            rows.space(),
            rows.sets(),
            rows.siteOfRow(),
            carriers,
            share,
            rows.known(),
            rows.barred()),
        others);
  }

  /** The others, then the clusters' slopes, and then their offsets if the covariate is lasting. */
  List<Factor> factors(Partition partition) {
    List<Factor> factors = new ArrayList<>(others);
    if (partition.count() > 1) {
      int[] level = Arrays.stream(site).map(own -> partition.label()[0][own]).toArray();
      factors.add(new Factor(level, partition.count(), load, PoolConstants.LEVEL_VARIANCE));
      if (lasting) {
        double[] ones = Factor.ones(level.length);
        factors.add(new Factor(level, partition.count(), ones, PoolConstants.LEVEL_VARIANCE));
      }
    }
    return factors;
  }

  boolean drifts(Covariance covariance) {
    return covariance.fields().size() > start.fields().size();
  }

  /** With a drift of this variance as the last field, or with none if that is 0. */
  Covariance withDrift(Covariance covariance, double variance) {
    List<Field> fields = new ArrayList<>(covariance.fields().subList(0, start.fields().size()));
    if (variance > 0) {
      fields.add(new Field(LOAD, Matern.SMOOTH, variance, PoolConstants.DRIFT_RANGE, 0));
    }
    return new Covariance(covariance.noise(), fields);
  }

  List<Prior> priors(Covariance covariance) {
    List<Prior> priors = new ArrayList<>(List.of(variance(start.noise(), 1.5)));
    for (Field field : start.fields()) {
      priors.add(variance(field.variance(), lasting ? 2 : PoolConstants.ERROR_SPREAD));
      priors.add(range(field.range(), lasting ? 0.7 : 0.3, spacing / 2));
      priors.add(Prior.FIXED);
    }
    if (drifts(covariance)) {
      // A slope that changed from one station to the next would be noise, and no drift.
      Prior range = range(PoolConstants.DRIFT_RANGE, 0.7, 2 * spacing);
      priors.addAll(List.of(variance(driftVariance, 2), range, Prior.FIXED));
    }
    return priors;
  }

  /** Minus the log prior of the errors' field, which must not grow to stand in for a drift. */
  double penalty(Covariance covariance) {
    Field field = covariance.fields().get(0);
    Field centre = start.fields().get(0);
    double variance =
        StrictMath.log(field.variance() / centre.variance()) / PoolConstants.ERROR_SPREAD;
    double range = StrictMath.log(field.range() / centre.range()) / 0.3;
    return lasting ? 0 : (variance * variance + range * range) / 2;
  }

  private static Prior variance(double centre, double spread) {
    return Prior.onLog(centre, spread, 1e-4 * centre, 1e6 * centre);
  }

  private static Prior range(double centre, double spread, double least) {
    return Prior.onLog(centre, spread, Math.min(least, centre), PoolConstants.LONGEST_RANGE);
  }
}
