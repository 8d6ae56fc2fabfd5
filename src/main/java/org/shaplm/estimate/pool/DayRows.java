package org.shaplm.estimate.pool;

import java.util.Arrays;
import java.util.Comparator;
import org.shaplm.InputException;
import org.shaplm.estimate.design.Scale;
import org.shaplm.model.Observations;

/**
 * One day's readings, standardised, with one row for each station that takes part.
 *
 * @param station ascending
 * @param x per covariate, then row
 * @param level what the response was less of, in the user's units
 * @param centre the same for each covariate
 * @param repeats the readings that were averaged into another of their station
 */
record DayRows(
    int[] station,
    double[] y,
    double[][] x,
    double[] weight,
    double level,
    double[] centre,
    int repeats) {
  static DayRows of(Network network, Observations data) {
    int[] number = numbers(network, data);
    int[] rows = used(data, number);
    int[] station = Arrays.stream(rows).map(row -> number[row]).distinct().toArray();
    int p = network.slopes();
    double[] weight = new double[station.length];
    double[] count = new double[station.length];
    double[][] mean = new double[p + 1][station.length];
    int at = 0;
    for (int row : rows) {
      at += station[at] == number[row] ? 0 : 1;
      count[at]++;
      weight[at] += data.weights()[row];
      for (int k = 0; k <= p; k++) {
        double value = k < p ? data.covariate(k)[row] : data.response()[row];
        mean[k][at] += (value - mean[k][at]) * (data.weights()[row] / weight[at]);
      }
    }
    // Readings of one station on one day share most of their error, so they count as one.
    Arrays.setAll(weight, i -> Math.max(1e-9, weight[i] / count[i] / network.meanWeight()));
    double level = station.length == 0 ? 0 : Scale.median(mean[p]);
    double[] centre = new double[p];
    double[][] x = new double[p][];
    for (int k = 0; k < p; k++) {
      Covariate covariate = network.covariates().get(k);
      centre[k] = covariate.centre(mean[k], station.length < PoolConstants.stationsForOwnFit(p));
      x[k] = new Scale(centre[k], covariate.unit()).apply(mean[k]);
    }
    double[] y = new Scale(level, network.responseUnit()).apply(mean[p]);
    return new DayRows(station, y, x, weight, level, centre, rows.length - station.length);
  }

  /** Each row's station, or -1 for a remote one. */
  static int[] numbers(Network network, Observations data) {
    int[] number = new int[data.size()];
    for (int row = 0; row < number.length; row++) {
      Integer known = network.number().get(StationKey.of(data, row));
      if (known == null) {
        throw new InputException(
            data.describe(row) + " was not among the stations that were pooled. Pool again.");
      }
      number[row] = known;
    }
    return number;
  }

  /** The rows that take part, by station and then by content. */
  static int[] used(Observations data, int[] number) {
    return Arrays.stream(StationKey.order(data))
        .filter(row -> number[row] >= 0)
        .boxed()
        .sorted(Comparator.comparingInt(row -> number[row]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  int size() {
    return station.length;
  }
}
