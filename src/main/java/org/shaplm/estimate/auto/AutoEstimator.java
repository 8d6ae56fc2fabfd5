package org.shaplm.estimate.auto;

import java.util.Set;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.geometry.Extent;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.model.Preset;

/** The auto preset. */
@Internal
public final class AutoEstimator implements Estimator {
  @Override
  public boolean serves(FitOptions options) {
    return options.method() == Method.SHAPLM && options.preset() == Preset.AUTO;
  }

  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.TRIALS, Trait.CLUSTERS, Trait.FIELDS);
  }

  @Override
  public Set<String> ignoredSettings() {
    return Set.of("kernel", "bandwidth", "trial-criterion", "criterion", "center");
  }

  @Override
  public SplineChoice spline(FitOptions options) {
    return SplineChoice.BROAD;
  }

  @Override
  public long bytesPerRow(int covariates, FitOptions options) {
    return 2500 + (covariates + 1) * (200 + 16L * options.trees());
  }

  @Override
  public Fit fit(Design design, TrialRunner runner) {
    // Its fields measure chords, which no projection distorts.
    design.journal().retract(Extent.DISTORTED);
    return new AutoFit(design).run(runner, AutoConstants.SITES_SEARCHED);
  }
}
