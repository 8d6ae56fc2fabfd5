package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.field.Triangle;
import org.shaplm.linalg.Dense;

/**
 * Shrinks the days' slopes towards their neighbours in time. A covariate's overall slope is one
 * {@link LocalLevel} through the whole record. In each period, every cluster but the largest has
 * one more for its contrast and one for its offset. The paths meet in each day's likelihood, and
 * exchange normal messages until they agree (expectation propagation).
 */
final class SlopePaths {
  private static final int ROUNDS = 5;

  /** One coefficient on some days, with each day's message and the other days' forecast. */
  private static final class Path {
    private final double[] time;
    private final double firstVariance;
    private final double[] precision;
    private final double[] shift;
    private final double[] mean;
    private final double[] variance;

    Path(double[] time, double firstVariance) {
      this.time = time;
      this.firstVariance = firstVariance;
      precision = new double[time.length];
      shift = new double[time.length];
      mean = new double[time.length];
      variance = new double[time.length];
      Arrays.fill(variance, firstVariance);
    }

    void smooth() {
      LocalLevel.Forecast forecast =
          new LocalLevel(time, precision, shift, firstVariance).forecast();
      System.arraycopy(forecast.mean(), 0, mean, 0, mean.length);
      System.arraycopy(forecast.variance(), 0, variance, 0, variance.length);
    }

    double posteriorVariance(int at) {
      return 1 / (1 / variance[at] + precision[at]);
    }

    double posteriorMean(int at) {
      return posteriorVariance(at) * (mean[at] / variance[at] + shift[at]);
    }
  }

  /**
   * A path's part in a period.
   *
   * @param columns those of a day's likelihood that it adds to
   * @param loads how much it adds to each
   * @param whole whether the path counts the record's days, or else the period's
   */
  private record Part(Path path, int[] columns, double[] loads, boolean whole) {
    double of(double[] values) {
      double sum = 0;
      for (int j = 0; j < columns.length; j++) {
        sum += loads[j] * values[columns[j]];
      }
      return sum;
    }
  }

  private final Knowledge known;
  private final List<Path> paths = new ArrayList<>();

  /** Per period: for each covariate its overall slope, then its contrasts, then its offsets. */
  private final List<List<Part>> parts = new ArrayList<>();

  /** Each day's place in its period. */
  private final int[] position;

  private SlopePaths(Knowledge known, double[] time) {
    this.known = known;
    position = new int[time.length];
    for (int k = 0; k < known.network().slopes(); k++) {
      paths.add(new Path(time, PoolConstants.FREE_VARIANCE));
    }
    for (List<Regions> period : known.regions()) {
      int[] days = known.days(parts.size());
      for (int at = 0; at < days.length; at++) {
        position[days[at]] = at;
      }
      parts.add(parts(period, Arrays.stream(days).mapToDouble(day -> time[day]).toArray()));
    }
  }

  /** Per day, then covariate. A day without a likelihood has the others' forecast. */
  static DaySlope[][] of(Knowledge known, double[] time, List<SlopeSums.Likelihood> days) {
    SlopePaths all = new SlopePaths(known, time);
    for (int round = 0; round < ROUNDS; round++) {
      days.forEach(all::exchange);
      all.paths.forEach(Path::smooth);
    }
    days.forEach(all::exchange);
    return IntStream.range(0, time.length).mapToObj(all::slopes).toArray(DaySlope[][]::new);
  }

  private List<Part> parts(List<Regions> period, double[] time) {
    List<Part> own = new ArrayList<>();
    int column = 0;
    for (int k = 0; k < period.size(); k++) {
      int count = period.get(k).count();
      int[] slopes = IntStream.range(column, column + count).toArray();
      own.add(new Part(paths.get(k), slopes, Factor.ones(count), true));
      double[] sites = period.get(k).sums(Factor.ones(known.network().sites().size()));
      // The largest cluster makes up for the others, so that the overall slope is their mean.
      for (int c = 1; c < count; c++) {
        own.add(part(time, new int[] {column + c, column}, new double[] {1, -sites[c] / sites[0]}));
      }
      for (int c = 1; c < count; c++) {
        own.add(part(time, new int[] {column + count + c}, new double[] {1}));
      }
      column += count > 1 ? 2 * count : 1;
    }
    return own;
  }

  private Part part(double[] time, int[] columns, double[] loads) {
    Path path = new Path(time, PoolConstants.FREE_VARIANCE);
    paths.add(path);
    return new Part(path, columns, loads, false);
  }

  /** What the day says of each path, given the others' forecasts. */
  private void exchange(SlopeSums.Likelihood day) {
    List<Part> own = parts.get(known.period()[day.day()]);
    int size = own.size();
    double[][] root = Triangle.of(size);
    double[] step = new double[size];
    double[] forecast = new double[day.shift().length];
    for (Part part : own) {
      for (int j = 0; j < part.columns().length; j++) {
        forecast[part.columns()[j]] += part.loads()[j] * part.path().mean[at(part, day.day())];
      }
    }
    for (int a = 0; a < size; a++) {
      Part part = own.get(a);
      double[] row = Arrays.stream(day.precision()).mapToDouble(part::of).toArray();
      Arrays.setAll(root[a], b -> own.get(b).of(row));
      root[a][a] += 1 / part.path().variance[at(part, day.day())];
      step[a] = part.of(day.shift()) - Dense.dot(row, forecast);
    }
    Triangle.factor(root, size);
    Triangle.forward(root, size, step);
    Triangle.backward(root, size, step);
    for (int a = 0; a < size; a++) {
      double[] unit = new double[size];
      unit[a] = 1;
      Triangle.forward(root, size, unit);
      double whole = 1 / Dense.dot(unit, unit);
      Path path = own.get(a).path();
      int at = at(own.get(a), day.day());
      double precision = whole - 1 / path.variance[at];
      boolean informs = precision > 1e-6 * whole;
      path.precision[at] = informs ? precision : 0;
      path.shift[at] = informs ? whole * step[a] + precision * path.mean[at] : 0;
    }
  }

  private int at(Part part, int day) {
    return part.whole() ? day : position[day];
  }

  private DaySlope[] slopes(int day) {
    List<Regions> period = known.regions().get(known.period()[day]);
    List<Part> own = parts.get(known.period()[day]);
    DaySlope[] slopes = new DaySlope[period.size()];
    int first = 0;
    for (int k = 0; k < slopes.length; k++) {
      int count = period.get(k).count();
      double[] contrast = new double[count];
      double[] variance = new double[count];
      double[] offset = new double[count];
      for (int c = 1; c < count; c++) {
        Part part = own.get(first + c);
        double load = part.loads()[1];
        contrast[c] = part.path().posteriorMean(position[day]);
        variance[c] = part.path().posteriorVariance(position[day]);
        contrast[0] += load * contrast[c];
        variance[0] += load * load * variance[c];
        offset[c] = own.get(first + count - 1 + c).path().posteriorMean(position[day]);
      }
      Path overall = paths.get(k);
      slopes[k] =
          new DaySlope(
              overall.mean[day],
              overall.variance[day],
              overall.posteriorMean(day),
              overall.posteriorVariance(day),
              contrast,
              variance,
              offset);
      first += 2 * count - 1;
    }
    return slopes;
  }
}
