package org.shaplm.simulation;

import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.fusion.Criterion;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.model.Preset;

/** A method and its settings, under the name that a study's tables give it. */
@Internal
public record Contender(String name, FitOptions options) implements Serializable {
  public static final Contender GWR =
      new Contender("GWR", FitOptions.builder().method(Method.GWR).build());
  static final Contender GRAPH_LASSO =
      new Contender("graph lasso", FitOptions.builder().method(Method.GRAPH_LASSO).build());
  static final Contender REFINED =
      new Contender("refined", FitOptions.builder().preset(Preset.REFINED).build());

  static Contender paper(int trees) {
    return new Contender(
        "paper Q=" + trees, FitOptions.builder().preset(Preset.PAPER).trees(trees).build());
  }

  static Contender paper(Criterion inTrials) {
    return new Contender(
        (inTrials == Criterion.MBIC ? "mBIC" : inTrials.name()) + " trials",
        FitOptions.builder().preset(Preset.PAPER).trialCriterion(inTrials).build());
  }

  static Contender psccm(int trees) {
    return new Contender(
        "PSCCM Q=" + trees, FitOptions.builder().method(Method.PSCCM).trees(trees).build());
  }

  /** Fits on the calling thread, whose processor time does not count the tasks beside it. */
  public Accuracy score(Simulation truth, long seed) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long start = clock.getCurrentThreadCpuTime();
    Fit fit =
        Estimators.fit(
            truth.observations(),
            truth.outline(),
            options.toBuilder().seed(seed).build(),
            TrialRunner.sequential());
    return Accuracy.of(truth, fit, (clock.getCurrentThreadCpuTime() - start) / 1e9);
  }
}
