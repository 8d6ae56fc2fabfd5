package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.List;
import org.shaplm.estimate.design.Scale;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Range;

/**
 * How a covariate is standardised over a whole record, and how its slope may vary.
 *
 * @param overall its mean over all rows
 * @param steadiness how many of a day's rows say as much of that day's mean as {@code overall}
 *     does; infinite if the mean does not move
 * @param unit its standard deviation within a day
 * @param lasting whether a station has about the same value every day, as of elevation. More days
 *     then say no more about its slope at that station than the first did.
 * @param mean per station, standardised
 */
record Covariate(
    String name,
    CoefficientKind allowed,
    double overall,
    double steadiness,
    double unit,
    boolean lasting,
    double[] mean,
    Range range)
    implements Serializable {
  /** The survey's k-th, for these of its stations. */
  static Covariate of(
      String name, FitOptions options, Survey survey, int k, List<Survey.Visits> stations) {
    double[] within = new double[2];
    double total = 0;
    double raw = 0;
    double rows = 0;
    for (Survey.Visits own : stations) {
      for (int way = 0; way < 2; way++) {
        within[way] += own.squares[way][k] - own.sum[way][k] * own.sum[way][k] / own.rows;
      }
      total += own.sum[0][k];
      raw += own.squares[0][k];
      rows += own.rows;
    }
    double squares = survey.products[k][k];
    boolean lasting = Math.min(within[0], within[1]) < PoolConstants.LASTING_SHARE * squares;
    // Cloud moves a day's mean of a covariate that does not move itself.
    boolean fixed = lasting && within[0] <= within[1] + 1e-9 * squares;
    double centre = fixed ? total / rows : 0;
    double between = raw - total * total / rows - squares;
    double unit = Math.sqrt(squares / survey.rows);
    return new Covariate(
        name,
        options.allowedKind(name),
        total / rows,
        fixed ? Double.POSITIVE_INFINITY : squares / Math.max(between, 1e-9 * squares),
        unit,
        lasting,
        stations.stream()
            .mapToDouble(own -> (own.sum[fixed ? 0 : 1][k] / own.rows - centre) / unit)
            .toArray(),
        new Range(survey.least[k], survey.greatest[k]));
  }

  /**
   * Where a day's regions are compared: at the day's mean.
   *
   * @param few whether these values are too few to tell that mean on their own
   */
  double centre(double[] values, boolean few) {
    if (values.length == 0 || Double.isInfinite(steadiness)) {
      return overall;
    }
    double own = Scale.mean(values);
    return few ? own + (overall - own) * steadiness / (steadiness + values.length) : own;
  }

  boolean varies() {
    return allowed != CoefficientKind.CONSTANT;
  }
}
