package org.shaplm.estimate.fill;

import java.util.Arrays;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FittedModel;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Observations;
import org.shaplm.model.Predictor;

/**
 * Estimates for every row. As in a prediction, an incomplete row has the main model's coefficients
 * and the fallback's fitted value.
 */
final class FilledEstimates {
  private FilledEstimates() {}

  /** The main fit is of the given rows, and the fallback of all. */
  static Estimates of(Observations data, Fit main, int[] rows, Estimates fallback) {
    int[] source = new int[data.size()];
    boolean[] fitted = new boolean[source.length];
    for (int i = 0; i < rows.length; i++) {
      source[rows[i]] = i;
      fitted[rows[i]] = true;
    }
    Estimates all = main.estimates().select(source);
    FittedModel model = main.model();
    int[] complete = Filling.completeRows(data, model.covariates());
    for (int row = 0; row < source.length; row++) {
      if (!fitted[row]) {
        set(
            all,
            row,
            model.at(data.points().x()[row], data.points().y()[row], Predictor.CLUSTERED));
      }
      if (Arrays.binarySearch(complete, row) < 0) {
        all.fitted()[row] = fallback.fitted()[row];
        all.residual()[row] = fallback.residual()[row];
        all.outside()[row] = fallback.outside()[row];
      }
    }
    return all;
  }

  private static void set(Estimates all, int row, LocalCoefficients at) {
    all.intercept()[row] = at.intercept();
    all.interceptCluster()[row] = at.interceptCluster();
    for (int k = 0; k < at.beta().length; k++) {
      all.beta()[k][row] = at.beta()[k];
      all.cluster()[k][row] = at.cluster()[k];
      all.level()[k][row] = at.level(k);
      all.drift()[k][row] = at.drift()[k];
      if (all.averaged().length > 0) {
        all.averaged()[k][row] = at.beta()[k];
      }
      if (all.certainty().length > 0) {
        all.certainty()[k][row] = Double.NaN;
      }
      if (all.lower().length > 0) {
        all.standardError()[k][row] = Double.NaN;
        all.lower()[k][row] = Double.NaN;
        all.upper()[k][row] = Double.NaN;
      }
    }
  }
}
