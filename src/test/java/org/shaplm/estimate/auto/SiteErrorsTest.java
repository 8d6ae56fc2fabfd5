package org.shaplm.estimate.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;
import org.shaplm.simulation.Calibration;
import org.shaplm.simulation.IntervalScore;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;

/** A few replicates of what {@code study --parts intervals} measures on a hundred. */
class SiteErrorsTest {
  private static final int REPLICATES = 6;

  private static Fit fit(Observations data) {
    return Estimators.fit(data, FitOptions.defaults());
  }

  @ParameterizedTest
  @CsvSource({"PAPER, STUDENT, 0.35", "SMOOTH, GAUSSIAN, 0.4", "MIXED, GAUSSIAN, 0.5"})
  void theIntervalsCoverWithoutBeingWide(Layout layout, Noise noise, double widest) {
    double coverage = 0;
    double width = 0;
    Calibration certainty = null;
    for (int seed = 1; seed <= REPLICATES; seed++) {
      Simulation truth = new Scenario(layout, 1000, 2, 10, noise).draw(seed);
      Estimates found = fit(truth.observations()).estimates();
      IntervalScore score = IntervalScore.of(truth, found);
      coverage += score.coverage() / REPLICATES;
      width += score.width() / REPLICATES;
      Calibration own = Calibration.of(truth.labels(), found.cluster(), found.certainty());
      certainty = certainty == null ? own : certainty.plus(own);
    }
    assertThat(coverage).isGreaterThan(0.9);
    assertThat(width).isLessThan(widest);
    if (layout != Layout.SMOOTH) {
      assertThat(certainty.around(0.7).shareRight()).isCloseTo(0.7, within(0.12));
      assertThat(certainty.around(0.9).shareRight()).isCloseTo(0.9, within(0.07));
    }
  }

  @Test
  void theIntervalsFollowTheUnitsAndHoldTheEstimate() {
    Observations data =
        new Scenario(Layout.MIXED, 500, 1, 10, Noise.GAUSSIAN, true).draw(4).observations();
    Estimates plain = fit(data).estimates();
    Estimates scaled =
        fit(Observations.planar(data.points().x(), data.points().y(), data.response())
                .withCovariate(
                    "x", Arrays.stream(data.covariate(0)).map(x -> 273 + 100 * x).toArray()))
            .estimates();
    for (int i = 0; i < data.size(); i++) {
      assertThat(plain.beta()[0][i]).isStrictlyBetween(plain.lower()[0][i], plain.upper()[0][i]);
      assertThat(100 * scaled.upper()[0][i]).isCloseTo(plain.upper()[0][i], within(1e-4));
      assertThat(100 * scaled.standardError()[0][i])
          .isCloseTo(plain.standardError()[0][i], within(1e-4));
    }
  }

  @Test
  void correlatedSlopesShareABoundaryOnlyIfBothJumpThere() {
    Simulation truth = new Scenario(Layout.MIXED, 1000, 2, 1, Noise.GAUSSIAN).draw(1910);
    Observations both = truth.observations();
    FitOptions options = FitOptions.builder().seed(1910).build();
    Fit shared = Estimators.fit(both, truth.outline(), options, TrialRunner.sequential());
    assertThat(shared.kinds()).containsExactly(CoefficientKind.BOTH, CoefficientKind.BOTH);
    assertThat(shared.estimates().cluster()[0]).isEqualTo(shared.estimates().cluster()[1]);
    assertThat(shared.estimates().certainty()[0]).isEqualTo(shared.estimates().certainty()[1]);

    double[] y = both.response().clone();
    Arrays.setAll(y, i -> y[i] - truth.labels()[1][i] * both.covariate(1)[i]);
    Observations lone =
        Observations.planar(both.points().x(), both.points().y(), y)
            .withCovariate("x1", both.covariate(0))
            .withCovariate("x2", both.covariate(1));
    assertThat(fit(lone).kinds()).containsExactly(CoefficientKind.BOTH, CoefficientKind.SMOOTH);
  }
}
