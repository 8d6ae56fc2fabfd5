package org.shaplm.estimate.fill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.InputException;
import org.shaplm.estimate.Estimators;
import org.shaplm.io.SavedModel;
import org.shaplm.io.Storage;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;
import org.shaplm.model.Preset;

class FillingTest {
  private static final FitOptions OPTIONS = FitOptions.builder().trees(3).build();
  private static final int SITES = 120;

  private static double[] column(IntToDoubleFunction value) {
    return IntStream.range(0, SITES).mapToDouble(value).toArray();
  }

  private static Prediction at(FittedModel model, Observations data, int row) {
    double[] values =
        model.given().stream()
            .mapToDouble(name -> data.covariate(data.covariateNames().indexOf(name))[row])
            .toArray();
    return model.prediction(
        data.points().x()[row], data.points().y()[row], Predictor.BLENDED, values);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void coldCloudsInventNoClusterAndAreLeftToTheOtherCovariates(long seed) {
    Observations data = CloudyDay.draw(SITES, 0, 4, seed);
    Fit fit = Estimators.fit(data, OPTIONS);
    FittedModel plain = Estimators.fit(data.withOnly(List.of("dem")), OPTIONS).model();
    assertThat(fit.clusters()).hasSize(2);
    assertThat(fit.estimates().interceptCluster()).containsOnly(1);
    assertThat(fit.clusters().get(0).coefficient()).isCloseTo(CloudyDay.SLOPE, within(0.12));
    for (int row = 0; row < SITES; row++) {
      Prediction own = at(fit.model(), data, row);
      assertThat(fit.estimates().fitted()[row]).isCloseTo(own.value(), within(1e-6));
      assertThat(fit.model().isOutside(data.points().x()[row], data.points().y()[row]))
          .isEqualTo(plain.isOutside(data.points().x()[row], data.points().y()[row]));
      if (Double.isNaN(data.covariate(0)[row])) {
        assertThat(own.value()).isCloseTo(at(plain, data, row).value(), within(1e-6));
        assertThat(own.standardError()).isGreaterThan(at(plain, data, row).standardError() - 1e-6);
      }
    }
    assertThat(fit.model().prediction(0.5, 0.5, Predictor.BLENDED, Double.NaN, 0).standardError())
        .isGreaterThan(0.5);
    assertThat(fit.model().predict(0.5, 0.5, 1, Double.NaN)).isNaN();
  }

  /** The covariate adds little, so the rows without it know nearly as much as the others. */
  private static Observations weak() {
    Random random = new Random(4);
    double[] x = random.doubles(SITES).toArray();
    double[] y = random.doubles(SITES).toArray();
    double[] lst = column(i -> random.nextGaussian());
    double[] dem = column(i -> random.nextGaussian());
    return Observations.planar(
            x,
            y,
            column(
                i -> 3 * Math.sin(5 * x[i]) + 0.2 * lst[i] - dem[i] + 0.5 * random.nextGaussian()))
        .withOptionalCovariate("lst", column(i -> i % 3 == 0 ? lst[i] : Double.NaN))
        .withCovariate("dem", dem);
  }

  @Test
  void incompleteRowsSharpenTheOtherSlopesWhateverTheirOrder() {
    Observations data = weak();
    List<String> names = data.covariateNames();
    Fit fit = Estimators.fit(data, OPTIONS);
    Fit dropped =
        Estimators.fit(data.select(Filling.completeRows(data, names)).withOnly(names), OPTIONS);
    assertThat(fit.tuning()).containsEntry(Filling.JOINED, 1.0);
    assertThat(fit.clusters().get(1).standardError())
        .isLessThan(0.8 * dropped.clusters().get(1).standardError());
    assertThat(fit.tuning().get("noise_sd")).isCloseTo(0.5, within(0.12));

    int[] reversed = IntStream.range(0, SITES).map(i -> SITES - 1 - i).toArray();
    assertThat(Estimators.fit(data.select(reversed), OPTIONS).estimates().select(reversed).fitted())
        .containsExactly(fit.estimates().fitted());
  }

  @Test
  void aCovariateThatNoRowLacksIsFittedAsAnyOther() {
    Observations data = weak();
    Observations whole = data.select(Filling.completeRows(data, data.covariateNames()));
    assertThat(Estimators.fit(whole, OPTIONS).estimates().fitted())
        .containsExactly(
            Estimators.fit(whole.withOnly(data.covariateNames()), OPTIONS).estimates().fitted());
  }

  @Test
  void aCovariateThatTooFewRowsHaveGoesAndTheOtherStays() {
    Observations data = weak().withOptionalCovariate("night", column(i -> i < 4 ? i : Double.NaN));
    Fit fit = Estimators.fit(data, OPTIONS);
    assertThat(fit.model().covariates()).containsExactly("lst", "dem");
    assertThat(fit.warnings()).anyMatch(text -> text.contains("do without night"));
    assertThat(fit.model().predict(0.5, 0.5, 1, 1, 7))
        .isEqualTo(fit.model().predict(0.5, 0.5, 1, 1, Double.NaN));
    assertThatThrownBy(() -> fit.model().predict(0.5, 0.5, 1, 1)).hasMessageContaining("night");
  }

  @Test
  void anIndicatorThatLiesWhollyUnderCloudIsFitted() {
    Fit fit =
        Estimators.fit(weak().withCovariate("rare", column(i -> i % 12 == 1 ? 1 : 0)), OPTIONS);
    assertThat(fit.model().covariates()).containsExactly("lst", "dem", "rare");
    assertThat(Arrays.stream(fit.estimates().beta()[2]).average().orElseThrow())
        .isCloseTo(0, within(0.5));
  }

  @Test
  void aRemoteSiteUnderCloudIsNamed() {
    Observations data = CloudyDay.draw(SITES, 0, 4, 1);
    int hidden =
        IntStream.range(0, SITES)
            .filter(i -> Double.isNaN(data.covariate(0)[i]))
            .findFirst()
            .orElseThrow();
    data.points().x()[hidden] = 50;
    Fit fit = Estimators.fit(data, OPTIONS);
    assertThat(fit.tuning()).containsEntry(Filling.JOINED, 0.0);
    assertThat(fit.warnings()).singleElement().asString().contains("Far from all other sites");
    assertThat(fit.estimates().outside()[hidden]).isTrue();
  }

  @Test
  void nothingIsFilledUnaskedOrWithoutIntervals() {
    assertThatThrownBy(() -> weak().withCovariate("gap", column(i -> Double.NaN)))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(
            () -> Estimators.fit(weak(), FitOptions.builder().preset(Preset.REFINED).build()))
        .hasMessageContaining("Only the preset auto");
  }

  /** Fitted to t = 2 + lst / 2 - dem with little noise, where lst is standard normal. */
  @Test
  void aSavedModelFallsBack() {
    FittedModel model =
        SavedModel.read(new Storage(), "src/test/resources/org/shaplm/io/format-2/fill.json.gz")
            .model();
    Prediction clear = model.prediction(0.5, 0.5, Predictor.BLENDED, 2, 1);
    Prediction hidden = model.prediction(0.5, 0.5, Map.of("lst", Double.NaN, "dem", 1));
    assertThat(clear.value()).isCloseTo(2, within(0.02));
    assertThat(clear.standardError()).isLessThan(0.03);
    assertThat(hidden.value()).isCloseTo(1, within(0.3));
    assertThat(hidden.standardError()).isCloseTo(0.5, within(0.15));
  }
}
