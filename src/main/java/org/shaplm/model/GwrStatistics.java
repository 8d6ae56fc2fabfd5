package org.shaplm.model;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * What GWR gives for each row beside its coefficients and the slopes' errors, defined as in PySAL's
 * mgwr. A remote row has NaN throughout.
 *
 * @param interceptError the intercept's standard error
 * @param interceptT the intercept over its error
 * @param t each slope over its error, by covariate and then row
 * @param localRSquared the share of the response's kernel-weighted variance that the fit explains;
 *     NaN where the response does not vary
 * @param adjustedAlpha the level for each site's test that keeps 5% over a coefficient's whole map,
 *     after da Silva and Fotheringham (2016)
 * @param criticalT the least size of a t value that is significant at that level
 * @since 1.1
 */
@SuppressWarnings("ArrayRecordComponent")
public record GwrStatistics(
    double[] interceptError,
    double[] interceptT,
    double[][] t,
    double[] localRSquared,
    double adjustedAlpha,
    double criticalT)
    implements Serializable {
  private static final double ALPHA = 0.05;

  /** The trace of the hat matrix, per coefficient, counts as the number of independent tests. */
  static GwrStatistics of(
      Estimates estimates, double[] interceptError, double[] localRSquared, double trace) {
    double[][] t = new double[estimates.beta().length][];
    Arrays.setAll(t, k -> ratio(estimates.beta()[k], estimates.standardError()[k]));
    double alpha = ALPHA * Math.min(1, (t.length + 1) / trace);
    double critical =
        new TDistribution(null, interceptError.length - 1.0)
            .inverseCumulativeProbability(1 - alpha / 2);
    return new GwrStatistics(
        interceptError,
        ratio(estimates.intercept(), interceptError),
        t,
        localRSquared,
        alpha,
        critical);
  }

  /** Whether a t value is significant at 5%, after the correction. */
  public boolean isSignificant(double value) {
    return Math.abs(value) >= criticalT;
  }

  GwrStatistics select(int[] rows) {
    return new GwrStatistics(
        Estimates.pick(interceptError, rows),
        Estimates.pick(interceptT, rows),
        Estimates.pick(t, rows),
        Estimates.pick(localRSquared, rows),
        adjustedAlpha,
        criticalT);
  }

  private static double[] ratio(double[] values, double[] errors) {
    double[] ratio = new double[values.length];
    Arrays.setAll(ratio, row -> values[row] / errors[row]);
    return ratio;
  }
}
