package org.shaplm.simulation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.pool.Day;
import org.shaplm.estimate.pool.Period;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.estimate.pool.Pooling;
import org.shaplm.estimate.pool.Station;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;

/**
 * How near a pooled fit of one {@link ThinNetwork} replicate is to the truth.
 *
 * @param clusters the most that any period has
 * @param rand over all stations, as a mean over the days
 * @param slopeError the mean squared error of the rows' slopes; NaN unless it was asked for
 * @param dailyRand likewise for the default's fits of every tenth day on its own
 * @param effectError the same for the stations' effects
 * @param datingError in days; NaN unless there is one change and exactly one was found
 */
@Internal
public record PooledScore(
    int periods,
    int clusters,
    double rand,
    double slopeError,
    double dailyRand,
    double dailySlopeError,
    double effectError,
    double datingError)
    implements Serializable {
  private static final int DAILY_STEP = 10;

  /** One replicate's fit, and its intervals and tests. */
  @Internal
  public record Replicate(PooledScore fit, PooledTestScore tests) implements Serializable {
    /** Draws, pools and tests on the calling thread. */
    public static Replicate of(ThinNetwork design, long seed) {
      ThinNetwork.Draw truth = design.draw(seed);
      // The search's random numbers must not be the ones that drew the data.
      FitOptions options = FitOptions.builder().seed(~seed).build();
      PooledFit pooled = Pooling.fitAndTest(truth.days(), options);
      return new Replicate(
          PooledScore.of(truth, pooled, options, design == ThinNetwork.BOUNDARY),
          new PooledTestScore(truth, pooled, seed));
    }
  }

  /** With {@code slopes}, each day gets its final fit too. */
  private static PooledScore of(
      ThinNetwork.Draw truth, PooledFit pooled, FitOptions options, boolean slopes) {
    List<Period> periods = pooled.periods();
    List<Station> stations = pooled.stations();
    int[] number = stations.stream().mapToInt(station -> Integer.parseInt(station.id())).toArray();
    int days = truth.days().size();
    double rand = 0;
    for (Period period : periods) {
      for (String day : period.days()) {
        int[] region = truth.region()[Integer.parseInt(day) - 1];
        rand +=
            Scores.randIndex(
                    Arrays.stream(number).map(s -> region[s]).toArray(), period.cluster()[0])
                / days;
      }
    }
    double[] none = {Double.NaN, Double.NaN};
    double[] own = slopes ? scores(truth, 1, pooled::fit) : none;
    double[] daily =
        slopes ? scores(truth, DAILY_STEP, day -> Estimators.fit(day.data(), options)) : none;
    boolean dated = truth.change() < days && periods.size() == 2;
    return new PooledScore(
        periods.size(),
        periods.stream().mapToInt(period -> period.clusters(0)).max().orElse(1),
        rand,
        own[1],
        daily[0],
        daily[1],
        Scores.meanSquaredError(
            Arrays.stream(number).mapToDouble(s -> truth.effect()[s]).toArray(),
            stations.stream().mapToDouble(Station::effect).toArray()),
        dated ? Math.abs(periods.get(0).days().size() - truth.change()) : Double.NaN);
  }

  /** The mean Rand index and squared error of the slopes, over the rows of every so many days. */
  private static double[] scores(ThinNetwork.Draw truth, int step, Function<Day, Fit> fits) {
    double[] sums = new double[2];
    int count = 0;
    for (int t = 0; t < truth.days().size(); t += step, count++) {
      Observations data = truth.days().get(t).data();
      int[] station =
          IntStream.range(0, data.size()).map(row -> Integer.parseInt(data.id(row))).toArray();
      int[] region = truth.region()[t];
      double[] slope = truth.slope()[t];
      Estimates found = fits.apply(truth.days().get(t)).estimates();
      sums[0] +=
          Scores.randIndex(
              Arrays.stream(station).map(s -> region[s]).toArray(), found.cluster()[0]);
      sums[1] +=
          Scores.meanSquaredError(
              Arrays.stream(station).mapToDouble(s -> slope[s]).toArray(), found.beta()[0]);
    }
    return new double[] {sums[0] / count, sums[1] / count};
  }
}
