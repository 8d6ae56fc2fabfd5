package org.shaplm.estimate;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;

/** One method or preset. {@link Estimators} lists them, and nothing else tells them apart. */
@Internal
public interface Estimator {
  /** What code outside an estimator has to know about it. */
  enum Trait {
    /** It has tree fits, which can run as tasks. */
    TRIALS,
    /** It reports clusters. */
    CLUSTERS,
    /** Adding a constant to a covariate gives another model. */
    DEPENDS_ON_ORIGIN,
    /** Its intercept is a whole model, so it needs no covariate. */
    FIELDS
  }

  /** Whether these options ask for this estimator. */
  boolean serves(FitOptions options);

  Set<Trait> traits();

  /** The settings that it has no use for, named as in {@link FitOptions#describe}. */
  Set<String> ignoredSettings();

  /** Its spline, or null if it has none. */
  @Nullable SplineChoice spline(FitOptions options);

  /** The heap that it needs on the driver, apart from its spline's. */
  default long bytesPerRow(int covariates, FitOptions options) {
    return 700 + covariates * (200 + 16L * options.trees());
  }

  Fit fit(Design design, TrialRunner runner);
}
