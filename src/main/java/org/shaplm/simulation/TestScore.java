package org.shaplm.simulation;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.inference.Significance;
import org.shaplm.model.Cluster;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Inference;
import org.shaplm.model.Inference.ClusterInterval;
import org.shaplm.model.Inference.Contrast;
import org.shaplm.model.Inference.SlopeTest;
import org.shaplm.model.Observations;

/**
 * One replicate's tests against the truth. A cluster's true value is the mean over its sites of the
 * true slope less the fitted drift, and a contrast's is the difference of two.
 */
@Internal
public final class TestScore implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Each is a mean over the slopes, the clusters or the contrasts. */
  public enum Measure {
    VARIES_REJECTED,
    JUMP_FOUND,
    JUMPS_REJECTED,
    CONDITIONAL_COVERAGE,
    CLUSTER_COVERAGE,
    /** Of a cluster's interval, over that of its conditional one. */
    WIDTH_RATIO,
    STABILITY,
    CONTRAST_COVERAGE,
    CONTRASTS_FIRM;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final EnumMap<Measure, Double> sums = new EnumMap<>(Measure.class);
  private final EnumMap<Measure, Integer> counts = new EnumMap<>(Measure.class);

  private TestScore() {}

  /** Draws, fits and tests one replicate. */
  public static TestScore of(TestDesign design, long seed, int splits) {
    Simulation truth = design.draw(seed);
    Observations data = truth.observations();
    // The search's random numbers must not be the ones that drew the data.
    FitOptions options = design.options(data, ~seed);
    TrialRunner runner = TrialRunner.sequential();
    Fit fit = Estimators.fit(data, truth.outline(), options, runner);
    TestScore score = new TestScore();
    fit.kinds().forEach(kind -> score.add(Measure.JUMP_FOUND, kind.jumps()));
    for (Cluster own : fit.clusters()) {
      double value = trueValue(truth, fit, own.covariate(), own.id());
      score.add(Measure.CONDITIONAL_COVERAGE, own.lower() <= value && value <= own.upper());
    }
    if (design.whole()) {
      Fit tested = Significance.test(fit, data, truth.outline(), options, splits, runner);
      score.add(truth, fit, Objects.requireNonNull(tested.inference()));
    } else {
      score.add(Significance.testSlopes(fit, data, truth.outline(), options, splits, runner));
    }
    return score;
  }

  /** Over all that these replicates have of it; NaN if they have none. */
  public static double mean(List<TestScore> scores, Measure measure) {
    return scores.stream().mapToDouble(own -> own.sums.getOrDefault(measure, 0.0)).sum()
        / count(scores, measure);
  }

  public static int count(List<TestScore> scores, Measure measure) {
    return scores.stream().mapToInt(own -> own.counts.getOrDefault(measure, 0)).sum();
  }

  private void add(List<SlopeTest> slopes) {
    for (SlopeTest slope : slopes) {
      add(Measure.VARIES_REJECTED, slope.pVaries() <= Inference.LEVEL);
      add(Measure.JUMPS_REJECTED, slope.pJumps() <= Inference.LEVEL);
    }
  }

  private void add(Simulation truth, Fit fit, Inference tests) {
    add(tests.slopes());
    for (int c = 0; c < tests.clusters().size(); c++) {
      ClusterInterval own = tests.clusters().get(c);
      Cluster given = fit.clusters().get(c);
      double value = trueValue(truth, fit, own.covariate(), own.id());
      add(Measure.CLUSTER_COVERAGE, own.lower() <= value && value <= own.upper());
      add(Measure.WIDTH_RATIO, (own.upper() - own.lower()) / (given.upper() - given.lower()));
      add(Measure.STABILITY, own.stability());
    }
    for (Contrast own : tests.contrasts()) {
      double value =
          trueValue(truth, fit, own.covariate(), own.first())
              - trueValue(truth, fit, own.covariate(), own.second());
      add(Measure.CONTRAST_COVERAGE, own.lower() <= value && value <= own.upper());
      add(Measure.CONTRASTS_FIRM, own.isFirm());
    }
  }

  private void add(Measure measure, boolean happened) {
    add(measure, happened ? 1 : 0);
  }

  private void add(Measure measure, double value) {
    sums.merge(measure, value, Double::sum);
    counts.merge(measure, 1, Integer::sum);
  }

  private static double trueValue(Simulation truth, Fit fit, String covariate, int id) {
    int k = fit.model().covariates().indexOf(covariate);
    return IntStream.range(0, truth.beta()[k].length)
        .filter(i -> fit.estimates().cluster()[k][i] == id)
        .mapToDouble(i -> truth.beta()[k][i] - fit.estimates().drift()[k][i])
        .average()
        .orElseThrow();
  }
}
