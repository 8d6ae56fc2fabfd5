package org.shaplm.simulation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.estimate.pool.Period;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.linalg.Dense;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.Inference;
import org.shaplm.model.Observations;

/**
 * The intervals and tests of one {@link ThinNetwork} replicate against the truth. A cluster's true
 * value is the mean over its stations of the true slope less the fitted drift, and a contrast's is
 * the difference of two.
 */
@Internal
public final class PooledTestScore implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Only every so many days get their own fit. */
  private static final int DAY_STEP = 20;

  /** Each is a mean over the periods, the clusters, the contrasts or the rows. */
  @Internal
  public enum Measure {
    VARIES_REJECTED,
    JUMPS_REJECTED,
    CONTRASTS_FIRM,
    PERIOD_CLUSTER_COVERAGE,
    PERIOD_CONTRAST_COVERAGE,
    DAY_CLUSTER_COVERAGE,
    DAY_CONTRAST_COVERAGE,
    SITE_COVERAGE,
    SITE_WIDTH
  }

  /** For each measure, its sum and then its count. */
  private final EnumMap<Measure, double[]> totals = new EnumMap<>(Measure.class);

  private Calibration certainty = Calibration.of(new int[0][], new int[0][], new double[0][]);

  /** The seed says on which day the scored ones start. */
  PooledTestScore(ThinNetwork.Draw truth, PooledFit pooled, long seed) {
    int[] number = pooled.stations().stream().mapToInt(own -> Integer.parseInt(own.id())).toArray();
    pooled.periods().forEach(period -> addPeriod(truth, number, period));
    for (int t = Math.floorMod(seed, DAY_STEP); t < truth.days().size(); t += DAY_STEP) {
      Observations data = truth.days().get(t).data();
      double[] slope = truth.slope()[t];
      addDay(
          IntStream.range(0, data.size())
              .mapToDouble(row -> slope[Integer.parseInt(data.id(row))])
              .toArray(),
          pooled.fit(truth.days().get(t)));
    }
  }

  /** Over all that these replicates have of it; NaN if they have none. */
  public static double mean(List<PooledTestScore> scores, Measure measure) {
    double[] total = new double[2];
    scores.forEach(own -> Dense.add(total, 1, own.totals.getOrDefault(measure, new double[2])));
    return total[0] / total[1];
  }

  /** Of the stations, in the periods that have several clusters. */
  public Calibration certainty() {
    return certainty;
  }

  private void addPeriod(ThinNetwork.Draw truth, int[] number, Period period) {
    int[] days = period.days().stream().mapToInt(day -> Integer.parseInt(day) - 1).toArray();
    Inference tests = Objects.requireNonNull(period.inference());
    add(Measure.VARIES_REJECTED, tests.slopes().get(0).pVaries() <= Inference.LEVEL);
    add(Measure.JUMPS_REJECTED, tests.slopes().get(0).pJumps() <= Inference.LEVEL);
    tests.contrasts().forEach(own -> add(Measure.CONTRASTS_FIRM, own.isFirm()));
    double[] slope =
        Arrays.stream(number)
            .mapToDouble(
                s -> Arrays.stream(days).mapToDouble(t -> truth.slope()[t][s]).sum() / days.length)
            .toArray();
    addIntervals(
        tests,
        trueValues(slope, period.drift()[0], period.cluster()[0], period.clusters(0)),
        Measure.PERIOD_CLUSTER_COVERAGE,
        Measure.PERIOD_CONTRAST_COVERAGE);
    if (period.clusters(0) > 1) {
      int[] region = truth.region()[days[days.length / 2]];
      int[][] regions = {Arrays.stream(number).map(s -> region[s]).toArray()};
      certainty = certainty.plus(Calibration.of(regions, period.cluster(), period.certainty()));
    }
  }

  private void addDay(double[] slope, Fit fit) {
    Estimates found = fit.estimates();
    addIntervals(
        Objects.requireNonNull(fit.inference()),
        trueValues(slope, found.drift()[0], found.cluster()[0], fit.clusters().size()),
        Measure.DAY_CLUSTER_COVERAGE,
        Measure.DAY_CONTRAST_COVERAGE);
    for (int i = 0; i < slope.length; i++) {
      add(
          Measure.SITE_COVERAGE,
          found.lower()[0][i] <= slope[i] && slope[i] <= found.upper()[0][i]);
      add(Measure.SITE_WIDTH, found.upper()[0][i] - found.lower()[0][i]);
    }
  }

  /** A cluster that cloud hides wholly has no true value, and is left out. */
  private void addIntervals(Inference tests, double[] value, Measure clusters, Measure contrasts) {
    for (Inference.ClusterInterval own : tests.clusters()) {
      addInterval(clusters, own.lower(), value[own.id() - 1], own.upper());
    }
    for (Inference.Contrast own : tests.contrasts()) {
      addInterval(
          contrasts, own.lower(), value[own.first() - 1] - value[own.second() - 1], own.upper());
    }
  }

  private void addInterval(Measure measure, double lower, double value, double upper) {
    if (!Double.isNaN(value)) {
      add(measure, lower <= value && value <= upper);
    }
  }

  private static double[] trueValues(double[] slope, double[] drift, int[] cluster, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToDouble(
            id ->
                IntStream.range(0, slope.length)
                    .filter(i -> cluster[i] == id)
                    .mapToDouble(i -> slope[i] - drift[i])
                    .average()
                    .orElse(Double.NaN))
        .toArray();
  }

  private void add(Measure measure, boolean happened) {
    add(measure, happened ? 1 : 0);
  }

  private void add(Measure measure, double value) {
    Dense.add(totals.computeIfAbsent(measure, unused -> new double[2]), 1, new double[] {value, 1});
  }
}
