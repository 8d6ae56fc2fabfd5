package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.math3.special.Erf;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.model.Cluster;
import org.shaplm.model.Fit;
import org.shaplm.model.Inference;
import org.shaplm.model.Inference.ClusterInterval;
import org.shaplm.model.Inference.Contrast;

/** A period's tests, and what they say of each of its days. */
final class PeriodTests {
  /** With fewer, a map's errors are too uncertain for the p-values to hold. */
  private static final int LEAST_STATIONS = 50;

  private static final double NORMAL_95 = 1.959963984540054;

  private PeriodTests() {}

  /** Tests every slope that has a map. */
  static Inference of(
      PooledModel model, int period, Map<Integer, KeptMap> maps, int splits, TrialRunner runner) {
    List<Inference> all = new ArrayList<>();
    for (int k = 0; k < model.network().slopes(); k++) {
      KeptMap map = maps.get(k);
      List<Cluster> clusters = model.meanClusters(period, k);
      all.add(
          map == null || map.stations().length < LEAST_STATIONS
              ? untested(model.network().covariates().get(k), clusters)
              : new MapExamination(model.network(), k, model.regions(period).get(k), map)
                  .run(clusters, splits, runner));
    }
    return new Inference(
        joined(all, Inference::slopes),
        joined(all, Inference::clusters),
        joined(all, Inference::contrasts),
        splits,
        joined(all, Inference::warnings));
  }

  private static <T> List<T> joined(List<Inference> all, Function<Inference, List<T>> part) {
    return all.stream().map(part).flatMap(List::stream).toList();
  }

  private static Inference untested(Covariate covariate, List<Cluster> clusters) {
    double none = Double.NaN;
    String why =
        covariate.varies()
            ? "that takes " + LEAST_STATIONS + " stations with a slope of their own in the period"
            : "a global slope is not mapped";
    return new Inference(
        List.of(new Inference.SlopeTest(covariate.name(), none, none)),
        clusters.stream()
            .map(own -> new ClusterInterval(own.covariate(), own.id(), none, none, none))
            .toList(),
        List.of(),
        0,
        List.of("The slope of '" + covariate.name() + "' was not tested: " + why + "."));
  }

  /**
   * The period's p-values and stability, with intervals about the day's own slopes. Each adds the
   * day's error to the period's margins.
   *
   * @param mean per covariate and cluster, the period's slope
   * @param contrastError likewise, of the day's departure from its overall slope
   */
  static Inference onDay(Inference period, Fit day, double[][] mean, double[][] contrastError) {
    List<String> names = day.model().covariates();
    List<ClusterInterval> intervals = new ArrayList<>();
    double[][] slope = Arrays.stream(mean).map(double[]::clone).toArray(double[][]::new);
    for (Cluster cluster : day.clusters()) {
      int k = names.indexOf(cluster.covariate());
      ClusterInterval own = period.clusters().get(intervals.size());
      double centre = mean[k][own.id() - 1];
      double margin = cluster.upper() - cluster.coefficient();
      slope[k][own.id() - 1] = cluster.coefficient();
      intervals.add(
          new ClusterInterval(
              own.covariate(),
              own.id(),
              cluster.coefficient() - StrictMath.hypot(centre - own.lower(), margin),
              cluster.coefficient() + StrictMath.hypot(own.upper() - centre, margin),
              own.stability()));
    }
    List<Contrast> contrasts = new ArrayList<>();
    for (Contrast own : period.contrasts()) {
      int k = names.indexOf(own.covariate());
      long pairs =
          period.contrasts().stream()
              .filter(other -> other.covariate().equals(own.covariate()))
              .count();
      contrasts.add(onDay(own, slope[k], contrastError[k], pairs));
    }
    return new Inference(period.slopes(), intervals, contrasts, period.splits(), period.warnings());
  }

  /** A pair differs on a day only if it does in the period, and the day's own interval agrees. */
  private static Contrast onDay(Contrast period, double[] slope, double[] error, long pairs) {
    int a = period.first() - 1;
    int b = period.second() - 1;

    double difference = slope[a] - slope[b];
    // The departures sum to 0, so they may err in opposite ways.
    double margin = NORMAL_95 * (error[a] + error[b]);
    double below = StrictMath.hypot(period.difference() - period.lower(), margin);
    double above = StrictMath.hypot(period.upper() - period.difference(), margin);
    double z = NORMAL_95 * Math.abs(difference) / (difference > 0 ? below : above);
    double p = Math.max(period.pAdjusted(), Math.min(1, pairs * Erf.erfc(z / Math.sqrt(2))));
    boolean firm = p <= Inference.LEVEL;
    return new Contrast(
        period.covariate(),
        period.first(),
        period.second(),
        difference,
        firm ? difference - below : Math.min(0, difference - below),
        firm ? difference + above : Math.max(0, difference + above),
        p,
        period.stability());
  }
}
