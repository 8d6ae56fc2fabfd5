package org.shaplm.estimate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Forecaster;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;

/**
 * The unweighted errors of predicting each row from a whole fit, tuning and all, to other folds.
 *
 * @param coverage the share of rows within their 95% prediction interval; NaN if the method has
 *     none
 * @param crps the mean continuous ranked probability score of a normal forecast; likewise
 */
public record CrossValidation(double rmse, double mae, double coverage, double crps)
    implements Serializable {

  /**
   * The fold of a row that is in every fit and is not scored.
   *
   * @since 1.1
   */
  public static final int NEVER_HELD_OUT = Integer.MIN_VALUE;

  /** Without prediction intervals. */
  public CrossValidation(double rmse, double mae) {
    this(rmse, mae, Double.NaN, Double.NaN);
  }

  /**
   * Deals the sites into folds at random, whatever the rows' order. A site's rows stay together.
   */
  public static int[] folds(Observations data, int count, long seed) {
    RemoteRows remote = RemoteRows.of(data, null, null);
    int[] dealt = foldsOfAll(remote.others(), count, seed);
    int[] fold = new int[data.size()];
    for (int i = 0; i < dealt.length; i++) {
      fold[remote.otherRows()[i]] = dealt[i];
    }
    return fold;
  }

  private static int[] foldsOfAll(Observations data, int count, long seed) {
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
    RemoteRows remote = RemoteRows.of(data, outline, options.mesh());
    Observations others = remote.others();
    int[] own = Arrays.stream(remote.otherRows()).map(row -> fold[row]).toArray();
    return of(
        others,
        own,
        held -> {
          int[] kept = IntStream.range(0, own.length).filter(i -> own[i] != held).toArray();
          return Estimators.fit(others.select(kept), outline, options, runner).model();
        });
  }

  /**
   * The same, given the model that was fitted without each fold. A row is predicted as a reading of
   * its station, if that model knows it.
   *
   * @since 1.1
   */
  public static CrossValidation of(
      Observations data, int[] fold, IntFunction<FittedModel> without) {
    double[] error = new double[data.size()];
    double[] score = new double[error.length];
    double covered = 0;
    Points points = data.points();
    int[] scored = IntStream.range(0, fold.length).filter(i -> fold[i] != NEVER_HELD_OUT).toArray();
    if (scored.length == 0) {
      throw new InputException("No row can be held out.");
    }
    for (int held : Arrays.stream(scored).map(i -> fold[i]).distinct().sorted().toArray()) {

      FittedModel model;
      try {
        model = without.apply(held);
      } catch (InputException e) {
        throw new InputException("With a cross-validation fold held out: " + e.getMessage(), e);
      }
      Forecaster forecaster = new Forecaster(model, Predictor.BLENDED, model.covariates());
      for (int row : IntStream.range(0, fold.length).filter(i -> fold[i] == held).toArray()) {
        double[] values = new double[data.covariateCount()];
        Arrays.setAll(values, k -> data.covariate(k)[row]);
        Prediction prediction =
            forecaster.at(data.id(row), points.x()[row], points.y()[row], values);
        error[row] = Math.abs(data.response()[row] - prediction.value());
        score[row] = crps(error[row], prediction.standardError());
        covered += error[row] <= prediction.upper() - prediction.value() ? 1 : 0;
      }
    }
    // Sorted, so that the sums do not depend on the rows' order. Unscored rows add 0.
    Arrays.sort(error);
    Arrays.sort(score);
    int n = scored.length;
    double squares = Arrays.stream(error).map(e -> e * e).sum();
    double crps = Arrays.stream(score).sum() / n;
    return new CrossValidation(
        Math.sqrt(squares / n),
        Arrays.stream(error).sum() / n,
        Double.isNaN(crps) ? crps : covered / n,
        crps);
  }

  /** Gneiting and Raftery (2007), for a normal forecast. */
  static double crps(double error, double spread) {
    double z = error / spread;
    if (Double.isNaN(z)) {
      return z;
    }
    double density = StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    return spread * (z * Erf.erf(z / Math.sqrt(2)) + 2 * density - 1 / Math.sqrt(Math.PI));
  }
}
