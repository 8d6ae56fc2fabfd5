package org.shaplm.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;
import org.shaplm.model.Preset;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Scores;
import org.shaplm.simulation.Simulation;

class ForestLassoTest {
  private static FitOptions.Builder paper() {
    return FitOptions.builder().preset(Preset.PAPER);
  }

  @Test
  void moreTreesLowerTheError() {
    double none = meanError(0);
    double five = meanError(5);
    double ten = meanError(10);
    assertThat(five).isLessThan(0.6 * none);
    assertThat(ten).isLessThan(five);
  }

  private static double meanError(int trees) {
    return IntStream.range(0, 10)
        .mapToDouble(
            seed -> {
              Simulation truth = Scenario.paper(10).draw(seed);
              Fit fit = Estimators.fit(truth.observations(), paper().trees(trees).build());
              return Scores.meanSquaredError(truth.beta(), fit.estimates().beta());
            })
        .average()
        .orElseThrow();
  }

  @Test
  void theReportedTuningValuesReproduceTheFit() {
    Observations data = Scenario.paper(10).draw(1).observations();
    Fit tuned = Estimators.fit(data, paper().trees(0).build());
    FitOptions fixed =
        paper()
            .trees(0)
            .lambda(tuned.tuning().get("lambda"))
            .rho(tuned.tuning().get("rho"))
            .build();
    Fit again = Estimators.fit(data, fixed);
    assertThat(again.estimates().fitted())
        .containsExactly(tuned.estimates().fitted(), within(1e-5));
    assertThat(again.curves()).isEmpty();
  }

  @Test
  void aHugeLambdaLeavesOneCluster() {
    Observations data = Scenario.paper(10).draw(1).observations();
    for (Preset preset : Preset.values()) {
      Fit fit =
          Estimators.fit(
              data, FitOptions.builder().preset(preset).trees(2).lambda(1e3).rho(1e-4).build());
      assertThat(fit.clusters()).hasSize(2);
      assertThat(fit.tuning()).containsEntry("lambda", 1e3).containsEntry("rho", 1e-4);
    }
  }
}
