package org.shaplm.estimate.lasso;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.estimate.result.FitAssembler;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;

/** The paper's steps with a fused intercept in place of the spline. */
@Internal
public final class PsccmEstimator implements Estimator {
  @Override
  public boolean serves(FitOptions options) {
    return options.method() == Method.PSCCM;
  }

  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.TRIALS, Trait.CLUSTERS, Trait.DEPENDS_ON_ORIGIN);
  }

  @Override
  public Set<String> ignoredSettings() {
    return Set.of("kernel", "bandwidth", "barrier", "rho", "degree", "smoothness", "mesh");
  }

  @Override
  public @Nullable SplineChoice spline(FitOptions options) {
    return null;
  }

  @Override
  public Fit fit(Design design, TrialRunner runner) {
    return FitAssembler.of(design, ForestLasso.withFusedIntercept(design, runner));
  }
}
