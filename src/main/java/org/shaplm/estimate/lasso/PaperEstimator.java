package org.shaplm.estimate.lasso;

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

/** The paper's preset. */
@Internal
public final class PaperEstimator implements Estimator {
  @Override
  public boolean serves(FitOptions options) {
    return options.method() == Method.SHAPLM && options.preset() == Preset.PAPER;
  }

  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.TRIALS, Trait.CLUSTERS, Trait.DEPENDS_ON_ORIGIN);
  }

  @Override
  public Set<String> ignoredSettings() {
    return Set.of("kernel", "bandwidth", "barrier");
  }

  @Override
  public SplineChoice spline(FitOptions options) {
    return SplineChoice.LEAN;
  }

  @Override
  public Fit fit(Design design, TrialRunner runner) {
    return FitAssembler.of(design, ForestLasso.withSpline(design, runner));
  }
}
