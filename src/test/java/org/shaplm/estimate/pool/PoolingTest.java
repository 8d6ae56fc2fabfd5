package org.shaplm.estimate.pool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.shaplm.estimate.pool.Records.east;
import static org.shaplm.estimate.pool.Records.north;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shaplm.InputException;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;
import org.shaplm.model.Preset;
import org.shaplm.simulation.Scores;

class PoolingTest {
  private static final FitOptions OPTIONS = FitOptions.defaults();
  private static final int BIASED = 20;
  private static final int NOISY = 43;

  /** The east's slope is 1 higher, and for the last 14 days the north's is. */
  private static double slope(int day, int station) {
    return 1 + 0.02 * day + ((day < 16 ? east(station) : north(station)) > 0.5 ? 1 : 0);
  }

  private static final List<Day> DAYS =
      Records.days(
          30,
          false,
          (day, s, x) ->
              x * slope(day, s)
                  + (s == BIASED ? 3 : 0)
                  + (s == NOISY ? 2 * StrictMath.sin(5.0 * day) : 0));
  private static final PooledFit POOLED = Pooling.fit(DAYS, OPTIONS);

  private static Prediction predict(FittedModel model, String id, int station, double x) {
    return model.predictionAtStation(id, east(station), north(station), Map.of("x", x));
  }

  private static boolean has(Day day, int station) {
    return IntStream.range(0, day.data().size())
        .anyMatch(row -> day.data().id(row).equals(Records.id(station)));
  }

  @Test
  void aStationThatDidNotReportKeepsAllOfItsClimate() {
    List<Day> days =
        Records.days(
            30,
            false,
            (day, s, x) -> x + 3 * StrictMath.sin(14 * east(s)) * StrictMath.sin(14 * north(s)));
    Day day = days.get(0);
    int[] kept = IntStream.range(0, day.data().size()).filter(row -> row % 5 > 0).toArray();
    Day thinned = new Day(day.name(), day.data().select(kept));
    days.set(0, thinned);
    FittedModel model = Pooling.fit(days, OPTIONS).fit(thinned).model();
    double[] squares = new double[2];
    for (int row = 0; row < day.data().size(); row += 5) {
      String id = day.data().id(row);
      for (int known = 0; known < 2; known++) {
        double error =
            day.data().response()[row]
                - predict(
                        model,
                        known == 1 ? id : "new",
                        Records.station(id),
                        day.data().covariate(0)[row])
                    .value();
        squares[known] += error * error;
      }
    }
    assertThat(squares[1]).isLessThan(squares[0] / 2);
  }

  @Test
  void itDatesAChangeAndFindsTheRegionsOnEachSide() {
    assertThat(POOLED.periods()).extracting(period -> period.days().size()).containsExactly(16, 14);
    for (int own = 0; own < 2; own++) {
      int day = 16 * own;
      int[] truth =
          IntStream.range(0, Records.STATIONS)
              .map(s -> slope(day, s) - 0.02 * day > 1.5 ? 1 : 0)
              .toArray();
      assertThat(Scores.randIndex(truth, POOLED.periods().get(own).cluster()[0]))
          .isGreaterThan(0.96);
    }
  }

  @Test
  void aDayHasItsPeriodsClustersEvenWhereNoStationReported() {
    Day day = DAYS.get(5);
    Fit fit = POOLED.fit(day);
    int[] cluster = POOLED.periods().get(0).cluster()[0];
    for (int s = 0; s < Records.STATIONS; s++) {
      assertThat(fit.model().at(east(s), north(s), Predictor.CLUSTERED).cluster()[0])
          .isEqualTo(cluster[s]);
    }
    double[] truth = new double[day.data().size()];
    for (int row = 0; row < truth.length; row++) {
      String id = day.data().id(row);
      truth[row] = slope(5, Records.station(id));
      assertThat(
              predict(fit.model(), id, Records.station(id), day.data().covariate(0)[row]).value())
          .isCloseTo(fit.estimates().fitted()[row], within(1e-9));
    }
    assertThat(Scores.meanSquaredError(truth, fit.estimates().beta()[0])).isLessThan(0.03);
  }

  @Test
  void faultyStationsAreNamedAndPredictedAsTheyRead() {
    List<Station> stations = POOLED.stations();
    assertThat(stations.stream().filter(own -> !own.fault().isEmpty()).map(Station::id))
        .containsExactly(Records.id(BIASED), Records.id(NOISY));
    assertThat(stations.get(BIASED).effect()).isCloseTo(3, within(0.3));
    assertThat(stations.get(NOISY).fault()).contains("noisy");

    Day reported = DAYS.stream().filter(day -> has(day, BIASED)).findFirst().orElseThrow();
    FittedModel model = POOLED.fit(reported).model();
    Prediction stranger = predict(model, "new", BIASED, 0);
    assertThat(predict(model, Records.id(BIASED), BIASED, 0).value() - stranger.value())
        .isCloseTo(stations.get(BIASED).effect(), within(1e-9));
    assertThat(predict(model, Records.id(NOISY), NOISY, 0).standardError())
        .isGreaterThan(2 * predict(model, "new", NOISY, 0).standardError());
    assertThat(predict(model, Records.id(BIASED), 0, 0))
        .as("moved away")
        .extracting(Prediction::value)
        .isEqualTo(predict(model, "new", 0, 0).value());
  }

  @Test
  void aNewPlacesIntervalAllowsForEffectsWithHeavyTails() {
    List<Day> days = Records.days(10, false, (day, s, x) -> x + (s % 9 == 4 ? 6 : 0));
    FittedModel model = Pooling.fit(days, OPTIONS).fit(days.get(0)).model();
    Prediction stranger = predict(model, "new", 0, 0);
    assertThat(stranger.upper() - stranger.value()).isGreaterThan(5.5);
  }

  @Test
  void theDaysLearnTheirTrendsStiffnessFromEachOther() {
    List<Day> flat = Records.days(12, false, (day, s, x) -> x);
    List<Day> bent =
        Records.days(12, false, (day, s, x) -> x + 12 * (east(s) - 0.5) * (north(s) - 0.5));
    Day day = flat.get(5);
    bent.set(5, day);
    double amongFlat = Pooling.fit(flat, OPTIONS).fit(day).tuning().get("rho");
    double amongBent = Pooling.fit(bent, OPTIONS).fit(day).tuning().get("rho");
    assertThat(amongBent).isLessThan(amongFlat / 10);
  }

  @Test
  void theOrderOfRowsAndDaysChangesNothing() {
    List<Day> shuffled = new ArrayList<>();
    for (Day day : DAYS) {
      int n = day.data().size();
      shuffled.add(
          new Day(
              day.name(), day.data().select(IntStream.range(0, n).map(i -> n - 1 - i).toArray())));
    }
    Day day = shuffled.get(20);
    Collections.shuffle(shuffled, new Random(1));
    PooledFit other = Pooling.fit(shuffled, OPTIONS);
    assertThat(other.stations()).isEqualTo(POOLED.stations());
    assertThat(other.fit(day).clusters()).isEqualTo(POOLED.fit(DAYS.get(20)).clusters());
  }

  @Test
  void stationEffectsAndDriftsAreNoClusters() {
    Records.Signal effects = (day, s, x) -> x + StrictMath.sin(13.0 * s * s);
    for (boolean lasting : new boolean[] {false, true}) {
      assertThat(Pooling.fit(Records.days(24, lasting, effects), OPTIONS).periods())
          .singleElement()
          .satisfies(period -> assertThat(period.clusters(0)).isOne());
    }
    Period drifting =
        Pooling.fit(Records.days(24, false, (day, s, x) -> x * 1.5 * east(s)), OPTIONS)
            .periods()
            .get(0);
    assertThat(drifting.kinds()).containsExactly(CoefficientKind.SMOOTH);
    assertThat(drifting.drift()[0][7] - drifting.drift()[0][0])
        .isCloseTo(1.5 * (east(7) - east(0)), within(0.3));
  }

  @Test
  void aLastingDriftReachesEachDaysSurface() {
    List<Day> days = Records.days(16, true, (day, s, x) -> (x + 5) * 2 * north(s));
    Fit fit = Pooling.fit(days, OPTIONS).fit(days.get(2));
    assertThat(fit.kinds()).containsExactly(CoefficientKind.SMOOTH);
    assertThat(fit.diagnostics().rmse()).isLessThan(0.35);
  }

  @Test
  void aJumpThatChangesItsSignIsOnePeriod() {
    Records.Signal flipping = (day, s, x) -> x * (east(s) < 0.5 ? 0 : day < 14 ? 1 : -1);
    assertThat(Pooling.fit(Records.days(28, false, flipping), OPTIONS).periods())
        .singleElement()
        .satisfies(period -> assertThat(period.clusters(0)).isEqualTo(2));
  }

  @Test
  void aDayOfOneOrThreeRowsBorrowsFromTheRest() {
    List<Day> days = new ArrayList<>(DAYS);
    int[] thin = {1, 4, 7, 10, 19, 22, 25, 28};
    for (int day : thin) {
      int[] rows = IntStream.range(0, day % 2 == 0 ? 1 : 3).toArray();
      days.set(day, new Day(DAYS.get(day).name(), DAYS.get(day).data().select(rows)));
    }
    PooledFit pooled = Pooling.fit(days, OPTIONS);
    double covered = 0;
    for (int day : thin) {
      Fit fit = pooled.fit(days.get(day));
      assertThat(fit.warnings()).anyMatch(warning -> warning.contains("borrows"));
      assertThat(fit.model().at(east(9), north(9), Predictor.CLUSTERED).beta()[0])
          .isCloseTo(slope(day, 9), within(0.2));
      Observations unseen = DAYS.get(day).data();
      for (int row = 0; row < unseen.size(); row++) {
        int s = Records.station(unseen.id(row));
        Prediction at = predict(fit.model(), unseen.id(row), s, unseen.covariate(0)[row]);
        double y = unseen.response()[row];
        covered += at.lower() < y && y < at.upper() ? 1.0 / unseen.size() : 0;
        assertThat(at.standardError()).isLessThan(s == NOISY ? 2.5 : 1.2);
      }
    }
    assertThat(covered / thin.length).isGreaterThan(0.85);
  }

  @Test
  void aStationThatMovesIsANewOneAndARemoteOneTakesNoPart() {
    List<Day> days = new ArrayList<>();
    for (Day day : DAYS.subList(0, 12)) {
      Observations data = day.data();
      double[] x = data.points().x().clone();
      Arrays.setAll(x, row -> x[row] + (data.id(row).equals("s109") && days.size() > 5 ? 0.03 : 0));
      x[0] = days.isEmpty() ? 500 : x[0];
      days.add(
          new Day(
              day.name(),
              Observations.planar(x, data.points().y(), data.response())
                  .withCovariate("x", data.covariate(0))
                  .withIds(IntStream.range(0, x.length).mapToObj(data::id).toList())));
    }
    PooledFit pooled = Pooling.fit(days, OPTIONS);
    assertThat(pooled.stations()).hasSize(Records.STATIONS + 1);
    assertThat(pooled.warnings()).singleElement().asString().contains("Far from all other sites");
    Estimates estimates = pooled.fit(days.get(0)).estimates();
    assertThat(estimates.outside()[0]).isTrue();
    assertThat(estimates.residual()[0]).isCloseTo(0, within(1e-9));
  }

  @Test
  void aStationThatIsRemoteOnlyAmongTheCompleteRowsIsStillListed() {
    List<Day> days = new ArrayList<>();
    for (Day day : DAYS.subList(0, 4)) {
      Observations data = day.data();
      double[] east = data.points().x().clone();
      double[] x = data.covariate(0).clone();
      for (int row = 0; row < x.length; row++) {
        int s = Records.station(data.id(row));
        east[row] += s < 8 ? 20 : 0;
        x[row] = s > 0 && s < 8 ? Double.NaN : x[row];
      }
      days.add(
          new Day(
              day.name(),
              Observations.planar(east, data.points().y(), data.response())
                  .withOptionalCovariate("x", x)
                  .withIds(IntStream.range(0, x.length).mapToObj(data::id).toList())));
    }
    PooledFit pooled = Pooling.fit(days, OPTIONS);
    assertThat(pooled.stations()).extracting(Station::id).doesNotContain(Records.id(0));
    assertThat(pooled.allStations()).extracting(Station::id).contains(Records.id(0));
    assertThat(pooled.warnings()).anyMatch(text -> text.contains("Far from all other sites"));
  }

  @Test
  void itRefusesWhatCannotBePooled() {
    assertThatThrownBy(() -> Pooling.fit(DAYS.subList(0, 1), OPTIONS))
        .hasMessageContaining("two days");
    assertThatThrownBy(() -> Pooling.fit(List.of(DAYS.get(0), DAYS.get(0)), OPTIONS))
        .hasMessageContaining("same name");
    assertThatThrownBy(() -> Pooling.fit(DAYS, FitOptions.builder().preset(Preset.REFINED).build()))
        .hasMessageContaining("preset auto");
    List<Day> twins =
        DAYS.stream()
            .map(day -> new Day(day.name(), day.data().withCovariate("z", day.data().covariate(0))))
            .toList();
    assertThatThrownBy(() -> Pooling.fit(twins, OPTIONS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("collinear");
  }
}
