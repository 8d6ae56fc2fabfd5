package org.shaplm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.shaplm.InputException;
import org.shaplm.model.FittedModel;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;
import org.shaplm.model.Transform;

/** A saved model with terms, as the library sees it. */
class FormulaModelTest {
  /** Fitted to log(t) = 1 + sqrt(a) / 2 + (cover is urban) / 4 + a b / 10 - coast / 5. */
  private static final FittedModel MODEL =
      SavedModel.read(new Storage(), "src/test/resources/org/shaplm/io/format-2/terms.json.gz")
          .model();

  @Test
  void itPredictsFromColumnsByName() {
    assertThat(MODEL.covariates()).containsExactly("sqrt(a)", "cover=urban", "a:b", "coast");
    Prediction at =
        MODEL.prediction(0.5, 0.5, Map.of("a", 4, "b", -1, "cover", "urban", "coast", true));
    assertThat(at.value()).isCloseTo(Math.exp(1 + 1 + 0.25 - 0.4 - 0.2), within(0.02));
    assertThat(Math.log(at.value()))
        .isCloseTo(MODEL.withFormula(null).predict(0.5, 0.5, 2, 1, -4, 1), within(1e-12));
  }

  @Test
  void itRefusesWhatItWouldHaveToGuess() {
    assertThatThrownBy(() -> MODEL.predict(0.5, 0.5, 4, 1, -1, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("[a, cover, b, coast]");
    assertThatThrownBy(() -> MODEL.prediction(0.5, 0.5, Predictor.BLENDED, 4, 1, -1, 1))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(
            () -> MODEL.prediction(0.5, 0.5, Map.of("a", 4, "b", 1, "cover", "ice", "coast", 0)))
        .hasMessageContaining("did not see");
    assertThatThrownBy(() -> MODEL.prediction(0.5, 0.5, Map.of("a", 4)))
        .hasMessageContaining("needs a value for cover");
  }

  @ParameterizedTest
  @EnumSource(Transform.class)
  void aRestoredErrorAndIntervalAgreeWithSimulation(Transform transform) {
    LocalCoefficients none = new LocalCoefficients(0, new double[0], new int[0]);
    Prediction restored = transform.restore(new Prediction(2, 0.4, 2 - 0.784, 2 + 0.784, none));
    assertThat(transform.apply(restored.value())).isCloseTo(2, within(1e-12));
    Random random = new Random(1);
    int draws = 100_000;
    double squares = 0;
    double covered = 0;
    for (int i = 0; i < draws; i++) {
      double y =
          transform.restore(new Prediction(random.nextGaussian(2, 0.4), 0, 0, 0, none)).value();
      squares += (y - restored.value()) * (y - restored.value());
      covered += restored.lower() < y && y < restored.upper() ? 1 : 0;
    }
    assertThat(Math.sqrt(squares / draws) / restored.standardError()).isCloseTo(1, within(0.015));
    assertThat(covered / draws).isCloseTo(0.95, within(0.003));
  }
}
