package org.shaplm.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Array;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.shaplm.geometry.Outline;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import org.shaplm.model.Preset;

class RemoteRowsTest {
  private static final int SITES = 70;

  static Stream<FitOptions> estimators() {
    return Stream.concat(
            Arrays.stream(Preset.values()).map(preset -> FitOptions.builder().preset(preset)),
            Arrays.stream(Method.values())
                .skip(1)
                .map(method -> FitOptions.builder().method(method)))
        .map(options -> options.trees(1).build());
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void theOthersGetTheFitThatTheyWouldAlone(FitOptions options)
      throws ReflectiveOperationException {
    Fit clean = Estimators.fit(network().select(IntStream.range(0, SITES).toArray()), options);
    Fit fit = Estimators.fit(network(), options);

    assertThat(fit)
        .usingRecursiveComparison()
        .ignoringFields("estimates", "warnings", "seconds", "model")
        .isEqualTo(clean);
    assertThat(fit.model().predict(16, 45, 1)).isEqualTo(clean.model().predict(16, 45, 1));
    assertExtends(fit.estimates(), clean.estimates(), "estimates");
    if (options.method() == Method.GWR) {
      assertThat(fit.estimates().gwr().interceptError()[SITES]).isNaN();
    }
    for (double[] errors : fit.estimates().standardError()) {
      assertThat(errors[SITES]).isNaN();
    }
    assertThat(fit.warnings().get(0)).contains("s70 at (-16, 45), perhaps with a wrong sign");
    assertThat(fit.estimates().outside()[SITES]).isTrue();
    assertThat(fit.estimates().fitted()[SITES])
        .isCloseTo(network().response()[SITES], within(1e-12));
  }

  @Test
  void anOutlineThatCoversTheSiteMakesItOneOfTheOthers() {
    FitOptions options = FitOptions.builder().method(Method.GWR).build();
    Outline wide = Outline.polygon(new double[] {-20, 40, 20, 40, 20, 50, -20, 50});
    Outline narrow = Outline.polygon(new double[] {10, 40, 20, 40, 20, 50, 10, 50});
    assertThat(Estimators.fit(network(), wide, options, TrialRunner.sequential()).warnings())
        .noneMatch(text -> text.contains("s70"));
    assertThat(Estimators.fit(network(), narrow, options, TrialRunner.sequential()).warnings())
        .anyMatch(text -> text.contains("s70"));
  }

  @Test
  void crossValidationScoresTheOthers() {
    assertThat(heldOut(network()))
        .isEqualTo(heldOut(network().select(IntStream.range(0, SITES).toArray())));
  }

  private static double heldOut(Observations data) {
    FitOptions options = FitOptions.builder().method(Method.GWR).build();
    return CrossValidation.of(
            data, null, options, TrialRunner.sequential(), CrossValidation.folds(data, 3, 1))
        .rmse();
  }

  private static void assertExtends(Object longer, Object shorter, String name)
      throws ReflectiveOperationException {
    if (shorter == null || shorter instanceof Double) {
      assertThat(longer).as(name).isEqualTo(shorter);
      return;
    }
    if (shorter instanceof Record) {
      for (RecordComponent part : shorter.getClass().getRecordComponents()) {
        assertExtends(
            part.getAccessor().invoke(longer), part.getAccessor().invoke(shorter), part.getName());
      }
      return;
    }
    if (shorter instanceof Object[] columns) {
      assertThat((Object[]) longer).as(name).hasSameSizeAs(columns);
      for (int k = 0; k < columns.length; k++) {
        assertExtends(Array.get(longer, k), columns[k], name);
      }
      return;
    }
    int length = Array.getLength(shorter);
    assertThat(Array.getLength(longer)).as(name).isEqualTo(length == 0 ? 0 : SITES + 1);
    for (int row = 0; row < length; row++) {
      assertThat(Array.get(longer, row)).as(name).isEqualTo(Array.get(shorter, row));
    }
  }

  /** Its last site has lost a sign. */
  private static Observations network() {
    Random random = new Random(1);
    double[] lon = random.doubles(SITES + 1, 14, 19).toArray();
    double[] lat = random.doubles(SITES + 1, 43, 46).toArray();
    double[] a = random.doubles(SITES + 1, -2, 2).toArray();
    double[] y = new double[SITES + 1];
    Arrays.setAll(y, i -> lon[i] + (lat[i] < 44.5 ? 1 : -1) * a[i] + 0.2 * random.nextGaussian());
    lon[SITES] = -16;
    lat[SITES] = 45;
    return Observations.geographic(lon, lat, y)
        .withCovariate("a", a)
        .withIds(IntStream.rangeClosed(0, SITES).mapToObj(i -> "s" + i).toList());
  }
}
