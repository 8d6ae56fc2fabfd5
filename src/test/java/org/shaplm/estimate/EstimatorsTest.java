package org.shaplm.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.NeighbourGraph;
import org.shaplm.geometry.Points;
import org.shaplm.model.Cluster;
import org.shaplm.model.ClusterSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import org.shaplm.model.Predictor;
import org.shaplm.model.Preset;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Scores;
import org.shaplm.simulation.Simulation;

/** What holds for every method that finds clusters. */
class EstimatorsTest {
  private static final Simulation HOLE =
      new Scenario(Layout.HOLE, 300, 2, 10, Noise.GAUSSIAN).draw(1);

  static List<FitOptions> methods() {
    return List.of(
        FitOptions.defaults(),
        FitOptions.builder().preset(Preset.REFINED).build(),
        FitOptions.builder().preset(Preset.REFINED).trees(0).center(true).build(),
        FitOptions.builder().preset(Preset.PAPER).trees(4).build(),
        FitOptions.builder().method(Method.PSCCM).trees(4).center(true).build(),
        FitOptions.builder().method(Method.GRAPH_LASSO).build());
  }

  private static Fit fit(Observations data, FitOptions options) {
    return Estimators.fit(data, HOLE.outline(), options, TrialRunner.sequential());
  }

  @ParameterizedTest
  @MethodSource("methods")
  void clustersAreConnectedAndAgreeWithTheirTable(FitOptions options) {
    Fit fit = fit(HOLE.observations(), options);
    ClusterSurface surface = (ClusterSurface) fit.model().surface();
    Graph graph = NeighbourGraph.of(surface.sites(), fit.model().domain());
    assertThat(fit.clusters().size()).isGreaterThan(2);
    for (int k = 0; k < 2; k++) {
      String name = "x" + (k + 1);
      List<Cluster> own = fit.clusters().stream().filter(c -> c.covariate().equals(name)).toList();
      assertThat(Scores.clusterCount(graph.components(surface.cluster()[k]))).isEqualTo(own.size());
      assertThat(own.stream().mapToInt(Cluster::rows).sum()).isEqualTo(300);
      assertThat(own.stream().mapToDouble(Cluster::area).sum())
          .isCloseTo(1 - Math.PI * 0.16 * 0.16, within(0.002));
      for (int i = 0; i < 300; i++) {
        Cluster cluster = own.get(fit.estimates().cluster()[k][i] - 1);
        double drift = fit.kinds().isEmpty() ? 0 : fit.estimates().drift()[k][i];
        assertThat(fit.estimates().beta()[k][i] - drift)
            .isCloseTo(cluster.coefficient(), within(1e-12));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void theModelReproducesTheFittedValues(FitOptions options) {
    Observations data = HOLE.observations();
    Fit fit = fit(data, options);
    for (int i = 0; i < data.size(); i++) {
      LocalCoefficients at =
          fit.model().at(data.points().x()[i], data.points().y()[i], Predictor.CLUSTERED);
      double value = at.predict(new double[] {data.covariate(0)[i], data.covariate(1)[i]});
      assertThat(value).isCloseTo(fit.estimates().fitted()[i], within(1e-7));
      assertThat(value + fit.estimates().residual()[i]).isCloseTo(data.response()[i], within(1e-7));
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void theOrderOfRowsChangesNoDigit(FitOptions options) {
    // Every tenth row moves onto its predecessor's site.
    Observations plain = HOLE.observations();
    Points moved =
        plain.select(IntStream.range(0, 300).map(i -> i % 10 == 1 ? i - 1 : i).toArray()).points();
    Observations data =
        Observations.planar(moved.x(), moved.y(), plain.response())
            .withCovariate("x1", plain.covariate(0))
            .withWeights(new Random(1).doubles(300, 0.5, 2).toArray());
    List<Integer> order = new ArrayList<>(IntStream.range(0, 300).boxed().toList());
    Collections.shuffle(order, new Random(1));
    Fit first = fit(data, options);
    Fit second = fit(data.select(order.stream().mapToInt(i -> i).toArray()), options);

    assertThat(second.estimates().fitted())
        .containsExactly(order.stream().mapToDouble(i -> first.estimates().fitted()[i]).toArray());
    assertThat(second.clusters()).isEqualTo(first.clusters());
    assertThat(second.diagnostics()).isEqualTo(first.diagnostics());
  }

  @ParameterizedTest
  @MethodSource("methods")
  void otherUnitsGiveTheSameClusters(FitOptions options) {
    Observations data = HOLE.observations();
    Observations other =
        Observations.planar(
                affine(data.points().x(), 30480, 5e5),
                affine(data.points().y(), 30480, 4e6),
                affine(data.response(), 1.8, 32))
            .withCovariate("x1", affine(data.covariate(0), 1e-3, 0))
            .withCovariate("x2", affine(data.covariate(1), 3.28084, 0));
    Fit first = Estimators.fit(data, options);
    Fit second = Estimators.fit(other, options);

    assertThat(second.estimates().cluster()).isDeepEqualTo(first.estimates().cluster());
    assertThat(second.estimates().beta()[0])
        .containsExactly(affine(first.estimates().beta()[0], 1800, 0), within(1e-3));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aGlobalCovariateHasOneSlope(FitOptions options) {
    Fit fit = fit(HOLE.observations(), options.toBuilder().globalCovariates(List.of("x2")).build());
    assertThat(Scores.clusterCount(fit.estimates().cluster()[0])).isGreaterThan(1);
    assertThat(fit.estimates().cluster()[1]).containsOnly(1);
  }

  /** The arms differ by about 3 in the intercept and by 2 in each slope, across a gap of 0.1. */
  @ParameterizedTest
  @CsvSource({"AUTO", "REFINED", "PAPER"})
  void nothingLeaksAcrossTheGapOfAHorseshoe(Preset preset) {
    Simulation truth = new Scenario(Layout.HORSESHOE, 800, 2, 1000, Noise.GAUSSIAN).draw(1);
    FitOptions options = FitOptions.builder().preset(preset).build();
    Fit fit =
        Estimators.fit(truth.observations(), truth.outline(), options, TrialRunner.sequential());
    for (double x = 0.75; x < 0.96; x += 0.05) {
      LocalCoefficients north = fit.model().at(x, 0.551, Predictor.BLENDED);
      LocalCoefficients south = fit.model().at(x, 0.449, Predictor.BLENDED);
      double jump = Math.atan2(0.051, 0.35 - x);
      assertThat(north.intercept() - south.intercept()).isCloseTo(jump, within(0.5));
      assertThat(north.beta()).containsExactly(new double[] {1, -1}, within(0.3));
      assertThat(south.beta()).containsExactly(new double[] {-1, 1.5}, within(0.3));
    }
  }

  private static double[] affine(double[] values, double scale, double shift) {
    return Arrays.stream(values).map(value -> scale * value + shift).toArray();
  }
}
