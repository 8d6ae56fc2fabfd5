package org.shaplm.estimate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.auto.AutoEstimator;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.estimate.fill.Filling;
import org.shaplm.estimate.gwr.Gwr;
import org.shaplm.estimate.lasso.GraphFusion;
import org.shaplm.estimate.lasso.PaperEstimator;
import org.shaplm.estimate.lasso.PsccmEstimator;
import org.shaplm.estimate.refined.RefinedEstimator;
import org.shaplm.geometry.Outline;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;

/**
 * The way in to every method. The result depends on the rows, the options and the seed, and not on
 * the rows' order or the runner.
 */
public final class Estimators {
  private static final List<Estimator> ALL =
      List.of(
          new AutoEstimator(),
          new RefinedEstimator(),
          new PaperEstimator(),
          new PsccmEstimator(),
          new GraphFusion(),
          new Gwr());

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
    if (!data.optionalCovariates().isEmpty()) {
      return new Filling(data, outline, options, runner).fit();
    }
    Estimator estimator = of(options);
    if (data.covariateCount() == 0 && !estimator.traits().contains(Estimator.Trait.FIELDS)) {
      throw new InputException(
          "There is no covariate. Give at least one, or choose the preset auto of the method"
              + " shaplm.");
    }
    RepeatedRows repeated =
        estimator.traits().contains(Estimator.Trait.FIELDS) ? RepeatedRows.of(data) : null;
    if (repeated != null) {
      return repeated.restore(fit(data.select(repeated.distinct()), outline, options, runner));
    }
    boolean dependsOnOrigin = estimator.traits().contains(Estimator.Trait.DEPENDS_ON_ORIGIN);
    RemoteRows remote = RemoteRows.of(data, outline, options.mesh());
    Design design =
        new Design(remote.others(), outline, options, estimator.spline(options), dependsOnOrigin);
    return remote.restore(estimator.fit(design, runner));
  }

  /** The heap that one fit needs on the driver, apart from Spark's own and the trials in flight. */
  public static long bytesNeeded(int rows, int covariates, FitOptions options) {
    Estimator estimator = of(options);
    SplineChoice spline = estimator.spline(options);
    return (16L << 20)
        + rows * estimator.bytesPerRow(covariates, options)
        + (spline == null ? 0 : spline.bytesNeeded(options, rows));
  }

  /** The estimator that these options ask for; for SHAPLM's own use. */
  public static Estimator of(FitOptions options) {
    return ALL.stream().filter(estimator -> estimator.serves(options)).findFirst().orElseThrow();
  }
}
