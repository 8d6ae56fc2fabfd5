package org.shaplm.estimate;

import org.jspecify.annotations.Nullable;
import org.shaplm.geometry.Outline;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;

/**
 * The way in to every method. The result depends on the rows, the options and the seed, and not on
 * the rows' order or the runner.
 */
public final class Estimators {
  private Estimators() {}

  /** Fits on the calling thread, over the hull of the sites. */
  public static Fit fit(Observations data, FitOptions options) {
    return fit(data, null, options, TrialRunner.sequential());
  }

  /**
   * Fits one group.
   *
   * @param outline the domain, in the coordinates of the data; without it, the hull of the sites
   * @throws org.shaplm.InputException if the data cannot be fitted, saying why
   */
  public static Fit fit(
      Observations data, @Nullable Outline outline, FitOptions options, TrialRunner runner) {
    Sample sample = new Sample(data, outline, options);
    return switch (options.method()) {
      case SHAPLM ->
          Results.of(
              sample,
              SplineChoice.isRefined(options)
                  ? RefinedForest.fit(sample, runner)
                  : ForestLasso.withSpline(sample, runner));
      case PSCCM -> Results.of(sample, ForestLasso.withFusedIntercept(sample, runner));
      case GRAPH_LASSO -> Results.of(sample, GraphFusion.fit(sample));
      case GWR -> Gwr.fit(sample, runner);
    };
  }

  /** The heap that one fit needs on the driver, apart from Spark's own and the trials in flight. */
  public static long bytesNeeded(int rows, int covariates, FitOptions options) {
    long perRow = 700 + covariates * (200 + 16L * options.trees());
    return (16L << 20) + rows * perRow + SplineChoice.bytesNeeded(options, rows);
  }
}
