package org.shaplm.model;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.shaplm.InputException;

class FitOptionsTest {
  @Test
  void aSettingOutOfRangeOrAtOddsWithAnotherIsRefused() {
    List<String> a = List.of("a");
    Map.of(
            "trees must be", FitOptions.builder().trees(-1),
            "lambda must be above 0", FitOptions.builder().lambda(0.0),
            "rho must be 0 or more", FitOptions.builder().rho(-1.0),
            "bandwidth must be above 0", FitOptions.builder().bandwidth(Double.NaN),
            "smoothness must be from 0 to 1", FitOptions.builder().degree(2).smoothness(2),
            "GWR lets every slope vary",
                FitOptions.builder().method(Method.GWR).globalCovariates(a),
            "two kinds", FitOptions.builder().smoothCovariates(a).clusteredCovariates(a),
            "has smooth slopes", FitOptions.builder().preset(Preset.PAPER).smoothCovariates(a),
            "leave an outline out", FitOptions.builder().method(Method.PSCCM).barrier(false))
        .forEach(
            (message, builder) ->
                assertThatThrownBy(builder::build)
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(message));
  }
}
