package org.shaplm.estimate.refined;

import java.util.Set;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.estimate.result.FitAssembler;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.model.Preset;

/** The refined preset. */
@Internal
public final class RefinedEstimator implements Estimator {
  @Override
  public boolean serves(FitOptions options) {
    return options.method() == Method.SHAPLM && options.preset() == Preset.REFINED;
  }

  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.TRIALS, Trait.CLUSTERS, Trait.DEPENDS_ON_ORIGIN);
  }

  @Override
  public Set<String> ignoredSettings() {
    return Set.of("kernel", "bandwidth", "trial-criterion", "criterion", "barrier");
  }

  @Override
  public SplineChoice spline(FitOptions options) {
    return SplineChoice.RICH;
  }

  @Override
  public Fit fit(Design design, TrialRunner runner) {
    return FitAssembler.of(design, RefinedForest.fit(design, runner));
  }
}
