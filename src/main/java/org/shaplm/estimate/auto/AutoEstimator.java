package org.shaplm.estimate.auto;

import java.util.Set;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.field.Conditioning;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.model.Preset;
import org.shaplm.spline.Basis;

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
    Basis basis = design.basis();
    Terms terms = Terms.of(design, Trend.of(design, basis));
    design.journal().lap("spline");
    Learner learner = new Learner(terms, design.options().rho());
    int[] siteOfRow = design.problem().siteOfRow();
    Conditioning open =
        Conditioning.of(terms.space(), siteOfRow, AutoConstants.neighbours(terms.rows()));
    Conditioning barred = open.behind(design.extent().domain(), siteOfRow);

    FieldModel model = learner.start(barred);
    for (int k = 0; k < terms.intercept(); k++) {
      if (terms.allowed().get(k).drifts()) {
        model = model.plus(learner.drift(k, model.covariance().noise() / 20));
      }
    }
    FieldFit smooth = learner.learn(model, terms.whole(), 1);
    boolean barrier = !barred.equals(open);
    if (barrier && design.options().barrier() == null) {
      FieldFit across = new FieldMetric(terms, smooth.model().with(open)).fit(terms.whole());
      barrier = smooth.evidence() > across.evidence();
      smooth = barrier ? smooth : across;
    }
    smooth = learner.learn(learner.stretch(smooth), (int) Tune.t("firstRounds", 3), true);
    design.journal().lap("fields");

    BoundaryStep.Result<FieldFit> found;
    KindSearch search = new KindSearch(design, terms, learner);
    if (terms.allowed().stream().anyMatch(CoefficientKind::jumps)) {
      found = search.run(smooth, Proposals.of(design, basis, smooth, runner));
    } else {
      search.log("smooth", smooth);
      found = KindSearch.unclustered(search.chooseDrifts(smooth));
    }
    design.journal().lap("boundaries");
    return new AutoAssembler(design, found, barrier).fit();
  }
}
