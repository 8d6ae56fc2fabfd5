package org.shaplm.simulation;

import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.fusion.Criterion;
import org.shaplm.linalg.Dense;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import org.shaplm.model.Preset;

/**
 * A method and its settings, under the name that a study's tables give it.
 *
 * @param shift is added to the first covariate before the fit
 */
@Internal
public record Contender(String name, FitOptions options, double shift) implements Serializable {
  public static final Contender GWR =
      new Contender("GWR", FitOptions.builder().method(Method.GWR).build());
  static final Contender GRAPH_LASSO =
      new Contender("graph lasso", FitOptions.builder().method(Method.GRAPH_LASSO).build());
  static final Contender REFINED =
      new Contender("refined", FitOptions.builder().preset(Preset.REFINED).build());

  static final Contender AUTO =
      new Contender("auto", FitOptions.builder().preset(Preset.AUTO).build());
  static final Contender KELVIN = new Contender("auto in kelvin", AUTO.options(), 273.15);

  public Contender(String name, FitOptions options) {
    this(name, options, 0);
  }

  static Contender paper(int trees) {
    return new Contender(
        "paper Q=" + trees, FitOptions.builder().preset(Preset.PAPER).trees(trees).build());
  }

  static Contender paper(Criterion inTrials) {
    return new Contender(
        (inTrials == Criterion.MBIC ? "mBIC" : inTrials.name()) + " trials",
        FitOptions.builder().preset(Preset.PAPER).trialCriterion(inTrials).build());
  }

  static Contender psccm(Criterion last) {
    return new Contender(
        "PSCCM by " + last, FitOptions.builder().method(Method.PSCCM).criterion(last).build());
  }

  static Contender psccm(int trees) {
    return new Contender(
        "PSCCM Q=" + trees, FitOptions.builder().method(Method.PSCCM).trees(trees).build());
  }

  /** Fits on the calling thread, whose processor time does not count the tasks beside it. */
  public Accuracy score(Simulation truth, long seed) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long start = clock.getCurrentThreadCpuTime();
    Fit fit = fit(truth, shift, seed);
    Accuracy accuracy = Accuracy.of(truth, fit, (clock.getCurrentThreadCpuTime() - start) / 1e9);
    if (shift == 0) {
      return accuracy;
    }
    Estimates plain = fit(truth, 0, seed).estimates();
    boolean same =
        Arrays.deepEquals(plain.cluster(), fit.estimates().cluster())
            && Arrays.equals(plain.interceptCluster(), fit.estimates().interceptCluster());
    Map<String, Double> scores = new TreeMap<>(accuracy.scores());
    scores.put(Accuracy.SAME_CLUSTERS, same ? 1.0 : 0.0);
    // The intercept is scored where the covariate had its zero.
    double[] intercept = fit.estimates().intercept().clone();
    Dense.add(intercept, shift, fit.estimates().beta()[0]);
    scores.put(Accuracy.MSE_G, Scores.meanSquaredError(truth.intercept(), intercept));
    return new Accuracy(scores);
  }

  Fit fit(Simulation truth, double added, long seed) {
    Observations given = truth.observations();
    Observations data = given;
    if (added != 0) {
      data = Observations.planar(given.points().x(), given.points().y(), given.response());
      for (int k = 0; k < given.covariateCount(); k++) {
        double own = k == 0 ? added : 0;
        data =
            data.withCovariate(
                given.covariateNames().get(k),
                Arrays.stream(given.covariate(k)).map(x -> x + own).toArray());
      }
    }
    return Estimators.fit(
        data, truth.outline(), options.toBuilder().seed(seed).build(), TrialRunner.sequential());
  }
}
