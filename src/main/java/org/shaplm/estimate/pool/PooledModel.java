package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.auto.StiffnessPrior;
import org.shaplm.estimate.result.ClusterTable;
import org.shaplm.model.Cluster;
import org.shaplm.model.Fit;
import org.shaplm.model.Inference;
import org.shaplm.model.Observations;
import org.shaplm.spline.Spline;

/** One set of covariates, pooled over the rows that have them all. See {@link PooledFit}. */
final class PooledModel implements Serializable {
  private static final long serialVersionUID = 4L;

  private final Knowledge known;
  private final Timeline timeline;
  private final String[] periodNames;

  /** Per day, then covariate. */
  private final DaySlope[][] slopes;

  /** Per period. */
  private final Spline[] climates;

  /** Per period, its {@link SlopeSums#missed}. */
  private final double[][] missed;

  /** Per period, covariate and cluster. */
  private final double[][][] areas;

  private final StiffnessPrior trends;

  /** Per period, or none at all. */
  private final Inference[] tests;

  PooledModel(
      Knowledge known,
      Timeline timeline,
      List<String> periodNames,
      DaySlope[][] slopes,
      List<Spline> climates,
      List<double[]> missed) {
    this.missed = missed.toArray(double[][]::new);
    this.known = known;
    this.timeline = timeline;
    this.periodNames = periodNames.toArray(String[]::new);
    this.slopes = slopes;
    this.climates = climates.toArray(Spline[]::new);
    Network network = known.network();
    double[] siteArea =
        ClusterTable.siteAreas(network.sites(), network.ground().clip(), network.plane());
    areas =
        known.regions().stream()
            .map(period -> period.stream().map(own -> own.sums(siteArea)).toArray(double[][]::new))
            .toArray(double[][][]::new);
    trends = StiffnessPrior.vague(network.slopes());
    tests = new Inference[0];
  }

  /** The same model with each period's tests. */
  PooledModel(PooledModel model, List<Inference> tests) {
    this(model, model.trends, tests.toArray(Inference[]::new));
  }

  private PooledModel(PooledModel model, StiffnessPrior trends, Inference[] tests) {
    known = model.known;
    timeline = model.timeline;
    periodNames = model.periodNames;
    slopes = model.slopes;
    climates = model.climates;
    missed = model.missed;
    areas = model.areas;
    this.trends = trends;
    this.tests = tests;
  }

  PooledModel with(StiffnessPrior other) {
    return new PooledModel(this, other, tests);
  }

  /** As {@link DaySurface#stiffness}. */
  double @Nullable [] stiffness(int day, Observations data) {
    return surface(day, DayRows.of(known.network(), data)).stiffness(trends);
  }

  private DaySurface surface(int day, DayRows rows) {
    int period = known.period()[day];
    return new DaySurface(known, day, rows, slopes[day], climates[period], missed[period]);
  }

  List<Regions> regions(int period) {
    return known.regions().get(period);
  }

  /**
   * A covariate's clusters, with their slopes as means over a period. Their rows are not counted.
   */
  List<Cluster> meanClusters(int period, int k) {
    Regions regions = regions(period).get(k);
    double[] sites = regions.sums(Factor.ones(regions.cluster().length));
    double[] slope = meanSlopes(period)[k];
    double shared = meanVariance(period, k);
    return IntStream.range(0, slope.length)
        .mapToObj(
            c ->
                new Cluster(
                    covariates().get(k),
                    c + 1,
                    (int) sites[c],
                    0,
                    areas[period][k][c],
                    slope[c],
                    network().slopeUnit(k) * Math.sqrt(shared + regions.errors().mean()[c]),
                    Math.max(1, regions.cluster().length - slope.length)))
        .toList();
  }

  /**
   * Of the mean of the days' overall slopes. A map cannot show that error, as each day's was fitted
   * out of it.
   */
  private double meanVariance(int period, int k) {
    int[] days = known.days(period);
    double information = 1 / PoolConstants.FREE_VARIANCE;
    double apart = 0;
    for (int day : days) {
      information +=
          Math.max(0, 1 / slopes[day][k].overallVariance() - 1 / slopes[day][k].priorVariance());
      apart += slopes[day][k].overallVariance() / days.length / days.length;
    }
    return Math.max(1 / information, apart);
  }

  /** Per covariate and cluster, in the user's units. */
  private double[][] meanSlopes(int period) {
    int[] days = known.days(period);
    double[][] mean =
        regions(period).stream().map(own -> new double[own.count()]).toArray(double[][]::new);
    for (int day : days) {
      for (int k = 0; k < mean.length; k++) {
        for (int c = 0; c < mean[k].length; c++) {
          mean[k][c] +=
              network().slopeUnit(k)
                  * (slopes[day][k].overall() + slopes[day][k].contrast()[c])
                  / days.length;
        }
      }
    }
    return mean;
  }

  /** One of these days' fits, with what its period's tests say of it, if there are any. */
  Fit tested(String name, Fit fit) {
    if (tests.length == 0) {
      return fit;
    }
    int day = number(name);
    double[][] error = new double[slopes[day].length][];
    Arrays.setAll(
        error,
        k ->
            Arrays.stream(slopes[day][k].contrastVariance())
                .map(own -> network().slopeUnit(k) * Math.sqrt(own))
                .toArray());
    int period = known.period()[day];
    return fit.with(PeriodTests.onDay(tests[period], fit, meanSlopes(period), error));
  }

  List<Period> periods() {
    Network network = known.network();
    int[] sites = Arrays.stream(network.byId()).map(s -> network.site()[s]).toArray();
    List<Period> periods = new ArrayList<>();
    for (List<Regions> own : known.regions()) {
      int[][] cluster = new int[own.size()][];
      double[][] drift = new double[own.size()][];
      for (int k = 0; k < cluster.length; k++) {
        Regions regions = own.get(k);
        double unit = network.slopeUnit(k);
        cluster[k] = Arrays.stream(sites).map(site -> regions.cluster()[site] + 1).toArray();
        drift[k] = Arrays.stream(sites).mapToDouble(site -> unit * regions.drift()[site]).toArray();
      }
      periods.add(
          new Period(
              periodNames[periods.size()],
              Arrays.stream(known.days(periods.size())).mapToObj(timeline.names()::get).toList(),
              own.stream().map(Regions::kind).toList(),
              cluster,
              drift,
              own.stream()
                  .map(
                      regions ->
                          Arrays.stream(sites)
                              .mapToDouble(site -> regions.certainty()[site])
                              .toArray())
                  .toArray(double[][]::new),
              meanSlopes(periods.size()),
              tests.length == 0 ? null : tests[periods.size()]));
    }
    return periods;
  }

  String period(String day) {
    return periodNames[known.period()[number(day)]];
  }

  List<Station> stations() {
    Network network = known.network();
    StationEffects effects = known.effects();
    double unit = network.responseUnit();
    double typical = known.priors().typical().noise();
    return Arrays.stream(network.byId())
        .mapToObj(
            s ->
                new Station(
                    network.keys().get(s).id(),
                    network.keys().get(s).x(),
                    network.keys().get(s).y(),
                    network.days()[s],
                    timeline.names().get(network.first()[s]),
                    timeline.names().get(network.last()[s]),
                    unit * effects.effect()[s],
                    unit * Math.sqrt(effects.variance()[s]),
                    unit * Math.sqrt(typical * effects.noise()[s]),
                    Math.sqrt(effects.noise()[s]),
                    effects.outlying()[s]))
        .toList();
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(known.network().warnings());
    if (!timeline.timed()) {
      warnings.add(
          "The days are not named by dates or numbers, so they are taken as evenly spaced, in the"
              + " order %s, %s and so on."
                  .formatted(timeline.names().get(0), timeline.names().get(1)));
    }
    for (int k = 0; k < network().slopes(); k++) {
      int slope = k;
      Covariate covariate = network().covariates().get(k);
      List<String> unmapped =
          Arrays.stream(periodNames).filter(name -> !searched(name, slope)).toList();
      if (covariate.varies() && !unmapped.isEmpty()) {
        warnings.add(
            "Too few stations have '%s' on enough days of period %s to search for its regions. It has one slope there, which is no evidence against any. Longer periods may help."
                .formatted(covariate.name(), String.join(", ", unmapped)));
      }
    }
    return warnings;
  }

  boolean searched(String period, int covariate) {
    return !regions(Arrays.asList(periodNames).indexOf(period)).get(covariate).unmapped();
  }

  Fit fit(Day day) {
    int number = number(day.name());
    Network network = known.network();
    if (!day.data().covariateNames().equals(covariates())) {
      throw new InputException(
          day.name() + " has other covariates than the days that were pooled.");
    }
    DayRows rows = DayRows.of(network, day.data());
    if (rows.size() == 0) {
      throw new InputException(
          "There is no usable row, and a day needs at least one to give its level.");
    }
    DaySurface.Result result = surface(number, rows).fit(trends);
    if (rows.repeats() > 0) {
      result
          .journal()
          .warn(
              rows.repeats()
                  + " of the rows repeat a station on this day. The mean of a station's rows counts"
                  + " as one reading.");
    }
    return new DayAssembler(known, number, day.data(), result).fit(areas[known.period()[number]]);
  }

  List<String> covariates() {
    return known.network().covariates().stream().map(Covariate::name).toList();
  }

  Network network() {
    return known.network();
  }

  private int number(String day) {
    int number = timeline.names().indexOf(day);
    if (number < 0) {
      throw new InputException(day + " was not among the days that were pooled.");
    }
    return number;
  }
}
