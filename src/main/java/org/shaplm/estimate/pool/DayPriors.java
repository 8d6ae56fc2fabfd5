package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.shaplm.estimate.design.Scale;
import org.shaplm.field.Covariance;
import org.shaplm.field.Field;
import org.shaplm.field.Matern;
import org.shaplm.field.Prior;
import org.shaplm.model.FieldParts;

/**
 * What the other days say of one day's covariance. The arrays hold the logs of the noise, and then
 * of the variance and the range of the short field and of the long one.
 */
record DayPriors(double[] centre, double[] spread, double spacing) implements Serializable {
  /** Days may differ at least this much, however alike their estimates came out. */
  private static final double LEAST_SPREAD = 0.35;

  /** Before any day has been fitted. */
  static DayPriors vague(double spacing) {
    double[] values = {0.1, 0.1, Math.min(0.3, 5 * spacing), 0.3, 0.25};
    return new DayPriors(
        Arrays.stream(values).map(StrictMath::log).toArray(),
        new double[] {1.5, 1.5, 0.7, 1.5, 0.7},
        spacing);
  }

  static double[] logs(Covariance covariance) {
    Field near = covariance.fields().get(0);
    Field far = covariance.fields().get(1);
    return DoubleStream.of(
            covariance.noise(), near.variance(), near.range(), far.variance(), far.range())
        .map(StrictMath::log)
        .toArray();
  }

  /** From the {@link #logs} of the days that were fitted. */
  DayPriors after(List<double[]> days) {
    if (days.isEmpty()) {
      return this;
    }
    double[] mean = new double[centre.length];
    double[] deviation = new double[centre.length];
    for (int j = 0; j < mean.length; j++) {
      int parameter = j;
      double[] values = days.stream().mapToDouble(day -> day[parameter]).toArray();
      Scale scale = Scale.of(values, true);
      mean[j] = scale.shift();
      // Each estimate was shrunk by the last prior, so their spread understates the days'.
      deviation[j] = Math.min(spread[j], Math.max(LEAST_SPREAD, 1.5 * scale.unit()));
    }
    return new DayPriors(mean, deviation, spacing);
  }

  Covariance typical() {
    double[] at = Arrays.stream(centre).map(StrictMath::exp).toArray();
    return new Covariance(
        at[0],
        List.of(
            new Field(FieldParts.AMPLITUDE, Matern.ROUGH, at[1], at[2], 0),
            new Field(FieldParts.ONES, Matern.SMOOTH, at[3], at[4], 0)));
  }

  List<Prior> priors() {
    return List.of(
        variance(0), variance(1), range(2), Prior.FIXED, variance(3), range(4), Prior.FIXED);
  }

  private Prior variance(int j) {
    return Prior.onLog(StrictMath.exp(centre[j]), spread[j], PoolConstants.LEAST_VARIANCE, 1e3);
  }

  private Prior range(int j) {
    return Prior.onLog(
        StrictMath.exp(centre[j]),
        spread[j],
        Math.min(0.1, spacing / 2),
        PoolConstants.LONGEST_RANGE);
  }
}
