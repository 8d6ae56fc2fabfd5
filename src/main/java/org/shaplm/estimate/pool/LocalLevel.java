package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.design.Scale;

/**
 * One coefficient through time: a random walk, plus a part that is each day's own. Both variances
 * are unknown, so the answer is a mixture over a grid of them, weighted by their likelihood.
 */
final class LocalLevel {
  private static final int MOST_STEPS = 12;

  /** A grid point with less than this share of the best one's likelihood adds nothing. */
  private static final double NEGLIGIBLE = 1e-3;

  private final double[] time;
  private final double[] precision;
  private final double[] shift;
  private final double firstVariance;

  /** Per day, what all the other days say of the coefficient on that day. */
  record Forecast(double[] mean, double[] variance) {}

  private record Variances(double walk, double daily, double logLikelihood) {}

  /**
   * Day t's likelihood is {@code exp(shift[t] b - precision[t] b^2 / 2)}.
   *
   * @param firstVariance of the walk's level, about 0, before any day is seen
   */
  LocalLevel(double[] time, double[] precision, double[] shift, double firstVariance) {
    this.time = time;
    this.precision = precision;
    this.shift = shift;
    this.firstVariance = firstVariance;
  }

  Forecast forecast() {
    List<Variances> grid = grid();
    double best = grid.stream().mapToDouble(Variances::logLikelihood).max().orElse(0);
    double[] mean = new double[time.length];
    double[] spread = new double[time.length];
    double total = 0;
    for (Variances point : grid) {
      double weight = FastMath.exp(point.logLikelihood() - best);
      if (weight > NEGLIGIBLE) {
        Forecast own = forecast(point.walk(), point.daily());
        total += weight;
        for (int t = 0; t < time.length; t++) {
          double step = own.mean()[t] - mean[t];
          mean[t] += weight / total * step;
          spread[t] += weight * (own.variance()[t] + step * (own.mean()[t] - mean[t]));
        }
      }
    }
    double sum = total;
    return new Forecast(mean, Arrays.stream(spread).map(each -> each / sum).toArray());
  }

  /** The log marginal likelihood, less a constant for each day. */
  double evidence() {
    List<Variances> grid = grid();
    double best = grid.stream().mapToDouble(Variances::logLikelihood).max().orElse(0);
    double sum =
        grid.stream().mapToDouble(point -> FastMath.exp(point.logLikelihood() - best)).sum();
    return best + FastMath.log(sum / grid.size());
  }

  /** From well below a day's own error to well above the days' scatter. */
  private List<Variances> grid() {
    int[] seen =
        IntStream.range(0, time.length).filter(t -> precision[t] > 1 / firstVariance).toArray();
    double error = firstVariance;
    double scatter = 0;
    if (seen.length > 0) {
      error = 1 / Scale.median(Arrays.stream(seen).mapToDouble(t -> precision[t]).toArray());
      double[] estimates = Arrays.stream(seen).mapToDouble(t -> shift[t] / precision[t]).toArray();
      scatter = Robust.variance(estimates);
    }
    double most = 4 * Math.max(error, scatter);
    double span = Math.max(1, time[time.length - 1] - time[0]);
    List<Variances> grid = new ArrayList<>();
    for (double walk : steps(error / (2 * span * time.length), most)) {
      for (double daily : steps(error / 50, most)) {
        grid.add(new Variances(walk, daily, filter(walk, daily, 1, null)));
      }
    }
    return grid;
  }

  private static double[] steps(double least, double most) {
    double range = StrictMath.log(most / least);
    int count = (int) Math.min(MOST_STEPS, Math.ceil(range));
    return IntStream.rangeClosed(0, count)
        .mapToDouble(j -> least * StrictMath.exp(range * j / count))
        .toArray();
  }

  /** Under known variances: the walk's per unit of time, and that of each day's own part. */
  Forecast forecast(double walk, double daily) {
    Forecast before = new Forecast(new double[time.length], new double[time.length]);
    Forecast after = new Forecast(new double[time.length], new double[time.length]);
    filter(walk, daily, 1, before);
    filter(walk, daily, -1, after);
    for (int t = 0; t < time.length; t++) {
      double variance = 1 / (1 / before.variance()[t] + 1 / after.variance()[t]);
      before.mean()[t] =
          variance
              * (before.mean()[t] / before.variance()[t] + after.mean()[t] / after.variance()[t]);
      before.variance()[t] = variance + daily;
    }
    return before;
  }

  /**
   * Kalman's filter, forwards from the prior or backwards from no knowledge at all. It notes the
   * level before each day is seen, and returns the log likelihood less a constant.
   */
  private double filter(double walk, double daily, int direction, @Nullable Forecast notes) {
    double mean = 0;
    double variance = direction > 0 ? firstVariance : 1e12;
    double logLikelihood = 0;
    for (int i = 0; i < time.length; i++) {
      int t = direction > 0 ? i : time.length - 1 - i;
      variance += i == 0 ? 0 : walk * Math.abs(time[t] - time[t - direction]);
      if (notes != null) {
        notes.mean()[t] = mean;
        notes.variance()[t] = variance;
      }
      double widening = 1 + precision[t] * (variance + daily);
      double pull = shift[t] - precision[t] * mean;
      if (precision[t] > 0) {
        logLikelihood -= (FastMath.log(widening) + pull * pull / (precision[t] * widening)) / 2;
      }
      mean += variance * pull / widening;
      variance *= (1 + precision[t] * daily) / widening;
    }
    return logLikelihood;
  }
}
