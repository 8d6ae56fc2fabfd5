package org.shaplm.estimate.pool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.shaplm.estimate.pool.Records.east;

import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Inference;

class PooledInferenceTest {
  private static final FitOptions OPTIONS = FitOptions.defaults();
  private static final int FADED = 11;

  /** The east's slope is 1 higher, but for one day. */
  private static double slope(int day, int station) {
    return 1 + (east(station) > 0.5 && day != FADED ? 1 : 0);
  }

  private static final List<Day> DAYS = Records.days(12, false, (day, s, x) -> x * slope(day, s));
  private static final PooledFit POOLED = tested(DAYS, OPTIONS);

  private static PooledFit tested(List<Day> days, FitOptions options) {
    return Pooling.fitAndTest(days, null, options, 6, TrialRunner.sequential());
  }

  private static Inference first(PooledFit pooled) {
    return Objects.requireNonNull(pooled.periods().get(0).inference());
  }

  private static Inference.Contrast onDay(int day) {
    return Objects.requireNonNull(POOLED.fit(DAYS.get(day)).inference()).contrasts().get(0);
  }

  @Test
  void aJumpIsFirmInThePeriodAndOnTheDaysThatHaveIt() {
    Inference tests = first(POOLED);
    assertThat(tests.slopes().get(0).pVaries()).isLessThan(1e-3);
    // Few of 64 stations lie beside the boundary, and only they tell a jump from a steep drift.
    assertThat(tests.slopes().get(0).pJumps()).isLessThan(0.1);
    assertThat(tests.clusters()).hasSize(2).allMatch(own -> own.stability() > 0.8);
    Inference.Contrast contrast = tests.contrasts().get(0);
    assertThat(contrast.isFirm()).isTrue();
    assertThat(Math.copySign(11.0 / 12, contrast.difference()))
        .isBetween(contrast.lower(), contrast.upper());
    assertThat(onDay(3).isFirm()).isTrue();
    assertThat(onDay(FADED).isFirm()).isFalse();
    assertThat(0.0).isBetween(onDay(FADED).lower(), onDay(FADED).upper());
  }

  @Test
  void testingChangesNoEstimate() {
    Fit plain = Pooling.fit(DAYS, OPTIONS).fit(DAYS.get(2));
    assertThat(plain.inference()).isNull();
    assertThat(plain.clusters()).isEqualTo(POOLED.fit(DAYS.get(2)).clusters());
  }

  @Test
  void theSitesIntervalsHoldTheSlopesAndAreNotVacuous() {
    double covered = 0;
    double width = 0;
    int rows = 0;
    for (int day = 0; day < DAYS.size(); day++) {
      Estimates found = POOLED.fit(DAYS.get(day)).estimates();
      for (int i = 0; i < found.fitted().length; i++, rows++) {
        double truth = slope(day, Records.station(DAYS.get(day).data().id(i)));
        covered += found.lower()[0][i] <= truth && truth <= found.upper()[0][i] ? 1 : 0;
        width += found.upper()[0][i] - found.lower()[0][i];
      }
    }
    assertThat(covered / rows).isGreaterThan(0.85);
    assertThat(width / rows).isLessThan(0.5);
  }

  /**
   * Sixty days make each station's own slope very sure, but say nothing more of its neighbours'.
   */
  @Test
  void slopesThatPersistAtSingleStationsCountOnce() {
    PooledFit pooled =
        tested(
            Records.days(60, false, (day, s, x) -> x * (1 + 0.4 * StrictMath.sin(13.0 * s * s))),
            OPTIONS);
    assertThat(first(pooled).slopes().get(0).pVaries()).isGreaterThan(0.05);
    // The stations' slopes have a deviation of 0.28, and there are 64 of them.
    Inference.ClusterInterval mean = first(pooled).clusters().get(0);
    assertThat(mean.upper() - mean.lower()).isBetween(2 * 1.96 * 0.28 / 8 * 0.8, 0.5);
  }

  @Test
  void aDriftVariesAndDoesNotJump() {
    Inference.SlopeTest test =
        first(tested(Records.days(12, false, (day, s, x) -> x * east(s)), OPTIONS)).slopes().get(0);
    assertThat(test.pVaries()).isLessThan(0.01);
    assertThat(test.pJumps()).isGreaterThan(0.05);
  }

  @Test
  void aGlobalSlopeIsNotTestedAndSaysSo() {
    PooledFit pooled = tested(DAYS, FitOptions.builder().globalCovariates(List.of("x")).build());
    assertThat(first(pooled).slopes().get(0).pVaries()).isNaN();
    assertThat(first(pooled).warnings()).singleElement().asString().contains("global");
    assertThat(pooled.periods().get(0).slope()[0][0]).isCloseTo(1.46, within(0.15));
  }
}
