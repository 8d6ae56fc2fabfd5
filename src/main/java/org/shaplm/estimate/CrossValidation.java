package org.shaplm.estimate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Observations;

/**
 * The unweighted errors of predicting each row from a whole fit, tuning and all, to other folds.
 */
public record CrossValidation(double rmse, double mae) implements Serializable {
  /**
   * Deals the sites into folds at random, whatever the rows' order. A site's rows stay together.
   */
  public static int[] folds(Observations data, int count, long seed) {
    Sites sites = Sites.of(Plane.around(data.points(), data.isGeographic()).project(data.points()));
    if (count < 2 || count > sites.size()) {
      throw new InputException(
          "Cross-validation over %d sites needs from 2 to %d folds, not %d."
              .formatted(sites.size(), sites.size(), count));
    }
    int[] fold = Forest.deal(sites.size(), count, Forest.random(seed, -1, 0));
    return Arrays.stream(sites.siteOfRow()).map(site -> fold[site]).toArray();
  }

  /** Holds out each value of {@code fold}, which has one per row, in turn. */
  public static CrossValidation of(
      Observations data,
      @Nullable Outline outline,
      FitOptions options,
      TrialRunner runner,
      int[] fold) {
    double[] error = new double[data.size()];
    Points points = data.points();
    for (int held : Arrays.stream(fold).distinct().sorted().toArray()) {
      int[] kept = IntStream.range(0, fold.length).filter(i -> fold[i] != held).toArray();
      FittedModel model;
      try {
        model = Estimators.fit(data.select(kept), outline, options, runner).model();
      } catch (InputException e) {
        throw new InputException("With a cross-validation fold held out: " + e.getMessage(), e);
      }
      for (int row : IntStream.range(0, fold.length).filter(i -> fold[i] == held).toArray()) {
        double[] values = new double[data.covariateCount()];
        Arrays.setAll(values, k -> data.covariate(k)[row]);
        error[row] =
            Math.abs(
                data.response()[row] - model.predict(points.x()[row], points.y()[row], values));
      }
    }
    // Sorted, so that the sums do not depend on the rows' order.
    Arrays.sort(error);
    double squares = Arrays.stream(error).map(e -> e * e).sum();
    return new CrossValidation(
        Math.sqrt(squares / error.length), Arrays.stream(error).sum() / error.length);
  }
}
