package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shaplm.InputException;
import org.shaplm.estimate.result.ClusterTable;
import org.shaplm.model.Fit;
import org.shaplm.spline.Spline;

/** One set of covariates, pooled over the rows that have them all. See {@link PooledFit}. */
final class PooledModel implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Knowledge known;
  private final Timeline timeline;
  private final String[] periodNames;

  /** Per day, then covariate. */
  private final DaySlope[][] slopes;

  /** Per period. */
  private final Spline[] climates;

  /** Per period, covariate and cluster. */
  private final double[][][] areas;

  PooledModel(
      Knowledge known,
      Timeline timeline,
      List<String> periodNames,
      DaySlope[][] slopes,
      List<Spline> climates) {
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
              drift));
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
    return warnings;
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
    int period = known.period()[number];
    DaySurface.Result result =
        new DaySurface(known, number, rows, slopes[number], climates[period]).fit();
    if (rows.repeats() > 0) {
      result
          .journal()
          .warn(
              rows.repeats()
                  + " of the rows repeat a station on this day. The mean of a station's rows counts"
                  + " as one reading.");
    }
    return new DayAssembler(known, number, day.data(), result).fit(areas[period]);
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
