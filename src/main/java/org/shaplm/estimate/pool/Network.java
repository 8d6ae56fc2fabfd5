package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.RemoteRows;
import org.shaplm.estimate.design.Ground;
import org.shaplm.estimate.design.RhoSearch;
import org.shaplm.estimate.design.Scale;
import org.shaplm.field.SiteSpace;
import org.shaplm.field.Stretch;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.NeighbourGraph;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;
import org.shaplm.linalg.Cholesky;
import org.shaplm.model.FitOptions;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;
import org.shaplm.spline.Spline;
import org.shaplm.spline.SplineSpace;

/**
 * The stations of a record, and the scales that its days share. Stations are numbered along their
 * sites' Hilbert curve.
 *
 * @param number of each station; -1 for one that is too remote to take part
 * @param byId the stations in the order of their ids
 * @param site per station, ascending
 * @param days per station, on how many it reported
 * @param first per station, the first of those
 * @param spacing the typical distance between sites
 * @param responseUnit the response's standard deviation within a typical day
 * @param meanWeight of all rows
 */
record Network(
    FitOptions options,
    Ground ground,
    List<StationKey> keys,
    Map<StationKey, Integer> number,
    int[] byId,
    int[] site,
    int[] days,
    int[] first,
    int[] last,
    Points sites,
    Graph graph,
    double spacing,
    List<Covariate> covariates,
    double responseUnit,
    double meanWeight,
    int rowsPerDay,
    List<String> warnings)
    implements Serializable {
  /** A covariate that the others foretell this closely has no slope of its own. */
  private static final double EXACT_INFLATION = 1e10;

  static Network of(Survey survey, @Nullable Outline outline, FitOptions options) {
    Survey.Layout layout = checked(survey, options);
    List<StationKey> all = List.copyOf(survey.stations.keySet());
    RemoteRows remote =
        RemoteRows.of(
            StationKey.observations(all, layout.geographic(), new double[all.size()]),
            outline,
            options.mesh());
    List<StationKey> near = Arrays.stream(remote.otherRows()).mapToObj(all::get).toList();
    Points places = StationKey.places(near);
    Ground ground =
        Ground.of(
            places, layout.geographic(), outline, options, Estimators.of(options).spline(options));
    Sites sites = Sites.of(ground.extent().plane().project(places));
    List<StationKey> keys =
        IntStream.range(0, near.size())
            .boxed()
            .sorted(Comparator.comparingInt(s -> sites.siteOfRow()[s]))
            .map(near::get)
            .toList();
    Map<StationKey, Integer> number = new HashMap<>();
    all.forEach(key -> number.put(key, -1));
    IntStream.range(0, keys.size()).forEach(s -> number.put(keys.get(s), s));
    List<Survey.Visits> visits =
        keys.stream().map(key -> Objects.requireNonNull(survey.stations.get(key))).toList();
    List<String> names = layout.covariates();
    double variance = Scale.median(survey.variances.stream().mapToDouble(v -> v).toArray());
    if (!(variance > 0)) {
      throw new InputException(
          "On most days nearly all stations have the same response, so there is nothing to pool.");
    }
    return new Network(
        options,
        ground,
        keys,
        number,
        all.stream().mapToInt(key -> number.getOrDefault(key, -1)).filter(s -> s >= 0).toArray(),
        Arrays.stream(sites.siteOfRow()).sorted().toArray(),
        visits.stream().mapToInt(own -> own.days).toArray(),
        visits.stream().mapToInt(own -> own.first).toArray(),
        visits.stream().mapToInt(own -> own.last).toArray(),
        sites.points(),
        NeighbourGraph.of(sites.points(), ground.extent().domain()),
        new SiteSpace(ground.extent().plane(), sites.points(), Stretch.NONE).spacing(),
        IntStream.range(0, names.size())
            .mapToObj(k -> Covariate.of(names.get(k), options, survey, k, visits))
            .toList(),
        Math.sqrt(variance),
        survey.weight / survey.rows,
        (int) (survey.rows / survey.days),
        near.size() < all.size() ? List.of(remote.warning()) : List.of());
  }

  private static Survey.Layout checked(Survey survey, FitOptions options) {
    Survey.Layout layout = survey.layout;
    if (layout == null || survey.days < 2) {
      throw new InputException("Pooling needs at least two days with usable rows.");
    }
    List<String> names = layout.covariates();
    if (survey.variances.isEmpty()) {
      throw new InputException(
          "Pooling needs a day with at least %d usable rows, and the fullest has %d."
              .formatted(PoolConstants.leastStations(names.size()), survey.mostRows));
    }
    if (survey.stations.values().stream().filter(own -> own.days > 1).count()
        < PoolConstants.LEAST_MAPPED) {
      throw new InputException(
          "Fewer than "
              + PoolConstants.LEAST_MAPPED
              + " stations report on more than one day, so there is nothing to pool. A station is"
              + " an id at one place: check that both repeat exactly from day to day.");
    }
    Stream.of(options.globalCovariates(), options.smoothCovariates(), options.clusteredCovariates())
        .flatMap(List::stream)
        .filter(name -> !names.contains(name) && !name.equals(FitOptions.INTERCEPT))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  "'%s' is not among the covariates %s. Add it to them.".formatted(name, names));
            });
    checkCovariates(survey, names);
    return layout;
  }

  private static void checkCovariates(Survey survey, List<String> names) {
    for (int k = 0; k < names.size(); k++) {
      double size = Math.max(Math.abs(survey.least[k]), Math.abs(survey.greatest[k]));
      if (!(Math.sqrt(survey.products[k][k] / survey.rows) > 1e-12 * size)) {
        throw new InputException(
            "The covariate '"
                + names.get(k)
                + "' is the same at all of a day's stations, so the day's intercept already covers"
                + " it. Drop it.");
      }
    }
    Cholesky factor = Cholesky.dense(survey.products);
    for (int k = 0; k < names.size(); k++) {
      double[] unit = new double[survey.products.length];
      unit[k] = survey.products[k][k];
      factor.solve(unit);
      if (unit[k] > EXACT_INFLATION) {
        throw new InputException(
            "The covariate '"
                + names.get(k)
                + "' is exactly collinear with other covariates or the coordinates, so its slope"
                + " cannot be told from theirs. Drop one of them.");
      }
    }
  }

  int size() {
    return site.length;
  }

  int slopes() {
    return covariates.size();
  }

  Plane plane() {
    return ground.extent().plane();
  }

  /** The user's units of a slope, for each standardised one. */
  double slopeUnit(int covariate) {
    return responseUnit / covariates.get(covariate).unit();
  }

  /** Where these stations stand, in the working plane. */
  Points places(int[] stations) {
    return new Points(
        Arrays.stream(stations).mapToDouble(s -> sites.x()[site[s]]).toArray(),
        Arrays.stream(stations).mapToDouble(s -> sites.y()[site[s]]).toArray());
  }

  /** The spline through values at some stations, with half of the freedom that its mesh gives. */
  Spline smoothed(int[] stations, double[] weight, double[] values) {
    SplineSpace space = ground.space(options);
    double df = Math.min(space.dimension(), stations.length) / 2.0;
    double rho = RhoSearch.rhoFor(df, ground.extent().domain().area());
    Smoother smoother = new Smoother(new Basis(space, places(stations)), weight, rho);
    return space.spline(smoother.coefficients(values), 1, 0);
  }
}
