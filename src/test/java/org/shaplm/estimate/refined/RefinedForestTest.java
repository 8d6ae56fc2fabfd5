package org.shaplm.estimate.refined;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.Fixtures;
import org.shaplm.Shared;
import org.shaplm.estimate.CrossValidation;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.geometry.MeshSpec;
import org.shaplm.model.Cluster;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;
import org.shaplm.model.Preset;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Scores;
import org.shaplm.simulation.Simulation;

class RefinedForestTest {
  private static final int N = 1000;

  private static Fit fit(Observations data) {
    return Estimators.fit(data, FitOptions.builder().preset(Preset.REFINED).build());
  }

  @ParameterizedTest
  @EnumSource(names = {"PAPER", "CURVED", "NESTED"})
  void recoversTheClustersAndKnowsWhereItIsUnsure(Layout layout) {
    Simulation truth = new Scenario(layout, N, 2, 10, Noise.GAUSSIAN).draw(1);
    Estimates found = fit(truth.observations()).estimates();
    for (int k = 0; k < 2; k++) {
      assertThat(Scores.randIndex(truth.labels()[k], found.cluster()[k])).isGreaterThan(0.94);
      double[] beta = found.beta()[k];
      double[] real = truth.beta()[k];
      double[] certainty = found.certainty()[k];
      int[] wrong = IntStream.range(0, N).filter(i -> Math.abs(beta[i] - real[i]) > 0.25).toArray();
      assertThat(Arrays.stream(wrong).mapToDouble(i -> certainty[i]).average().orElseThrow())
          .isLessThan(0.8);
      assertThat(Arrays.stream(certainty).average().orElseThrow()).isBetween(0.95, 1.0);
    }
    assertThat(Scores.meanSquaredError(truth.beta(), found.averaged()))
        .isLessThan(Scores.meanSquaredError(truth.beta(), found.beta()));
  }

  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "STUDENT"})
  void findsOneClusterWhereThereIsOne(Noise noise) {
    for (int seed = 0; seed < 4; seed++) {
      Simulation truth = new Scenario(Layout.NONE, N, 2, 1, noise).draw(seed);
      assertThat(fit(truth.observations()).clusters()).hasSize(2);
    }
  }

  @Test
  void aResponseWithoutNoiseHasNoFalseClusters() {
    Simulation truth = new Scenario(Layout.NONE, N, 2, 10, Noise.GAUSSIAN).draw(1);
    assertThat(fit(rebuilt(truth, 0, i -> 0)).clusters()).hasSize(2);
  }

  @Test
  void theSplineDoesNotSwallowTheJumpsOfAnUncentredCovariate() {
    Simulation truth = Scenario.paper(10).draw(1);
    double[] noise = Fixtures.normals(N, new Random(1));
    Estimates found = fit(rebuilt(truth, 5, i -> 0.3 * noise[i])).estimates();
    assertThat(Scores.meanSquaredError(truth.beta(), found.beta())).isLessThan(0.04);
  }

  @ParameterizedTest
  @ValueSource(doubles = {50, 1e5, 1e9})
  void aGrossOutlierMovesNoCluster(double outlier) {
    Simulation truth = Scenario.paper(10).draw(1);
    double[] noise = Fixtures.normals(N, new Random(1));
    Fit fit = fit(rebuilt(truth, 0, i -> i == 7 ? outlier : 0.3 * noise[i]));
    assertThat(fit.clusters()).hasSize(9);
    assertThat(Scores.meanSquaredError(truth.beta(), fit.estimates().beta())).isLessThan(0.05);
  }

  @Test
  void aFewSitesWithManyRowsCanFormClusters() {
    Random random = new Random(1);
    double[] s1 = IntStream.range(0, 600).mapToDouble(i -> i % 3).toArray();
    double[] s2 = IntStream.range(0, 600).mapToDouble(i -> i % 2).toArray();
    double[] x = Fixtures.normals(600, random);
    double[] y = new double[600];
    Arrays.setAll(y, i -> (s1[i] < 1 ? 1 : -1) * x[i] + 0.1 * random.nextGaussian());
    Fit fit = fit(Observations.planar(s1, s2, y).withCovariate("x", x));
    assertThat(fit.clusters()).extracting(Cluster::sites).containsExactly(4, 2);
    assertThat(fit.diagnostics().rmse()).isLessThan(0.11);
  }

  @Test
  void warnsOfATiedResponseAndOfOneDominantValue() {
    Observations data =
        new Scenario(Layout.NONE, 100, 1, 10, Noise.GAUSSIAN).draw(1).observations();
    assertThat(fit(data).warnings()).isEmpty();
    double[] rain = IntStream.range(0, 100).mapToDouble(i -> Math.max(0, i - 80)).toArray();
    double[] x = data.covariate(0).clone();
    x[3] = 100;
    Observations odd =
        Observations.planar(data.points().x(), data.points().y(), rain).withCovariate("x", x);
    assertThat(String.join(" ", fit(odd).warnings()))
        .contains("0.0 in 81 of 100 rows", "One value of 'x'");
  }

  @Test
  void aFineMeshOfHighDegreeCountsTowardsTheMemoryNeeded() {
    FitOptions rich = FitOptions.builder().degree(12).mesh(new MeshSpec.Triangles(20_000)).build();
    assertThat(Estimators.bytesNeeded(60, 1, rich)).isGreaterThan(1L << 30);
    assertThat(
            Estimators.bytesNeeded(100_000, 2, FitOptions.builder().preset(Preset.REFINED).build()))
        .isLessThan(1L << 30);
  }

  @Test
  void weightsGiveTheStandardErrorOfWeightedLeastSquares() {
    Simulation truth = new Scenario(Layout.NONE, N, 2, 10, Noise.GAUSSIAN).draw(1);
    double[] noise = Fixtures.normals(N, new Random(1));
    double[] weight = IntStream.range(0, N).mapToDouble(i -> i % 2 == 0 ? 1 : 100).toArray();
    Observations plain = rebuilt(truth, 0, i -> noise[i] / Math.sqrt(weight[i]));
    double[] white = Fixtures.normals(N, new Random(2));
    Observations data = plain.withCovariate("white", white);
    List<Cluster> weighted = fit(data.withWeights(weight)).clusters();

    assertThat(weighted).hasSize(3);
    assertThat(weighted.get(2).standardError())
        .isCloseTo(1 / Math.sqrt(Arrays.stream(weight).sum()), withinPercentage(15));
  }

  @Test
  void predictsCroatianDaysAsWellAsMgcv() {
    Shared.Csv year =
        Shared.csv("data/croatia-2006/temp_lst.csv.gz").having("tmean_c").having("lst_day_c");
    double squares = 0;
    int rows = 0;
    for (int month = 1; month <= 12; month++) {
      Shared.Csv day = year.where("date", "2006-%02d-15".formatted(month));
      Observations data =
          Observations.planar(day.numbers("x"), day.numbers("y"), day.numbers("tmean_c"))
              .withCovariate("lst", day.numbers("lst_day_c"))
              .withCovariate("dem", day.numbers("dem_m"));
      int[] fold = IntStream.range(0, data.size()).map(i -> i % 10).toArray();
      double rmse =
          CrossValidation.of(
                  data,
                  null,
                  FitOptions.builder().preset(Preset.REFINED).build(),
                  TrialRunner.sequential(),
                  fold)
              .rmse();
      squares += rmse * rmse * data.size();
      rows += data.size();
    }
    // mgcv 1.8-41 has 1.307 on these folds, with s(x, y, k = 30) by REML.
    assertThat(Math.sqrt(squares / rows)).isLessThan(1.03 * 1.307);
  }

  /**
   * The simulation's slopes with a smooth intercept, a shifted first covariate and given errors.
   */
  private static Observations rebuilt(Simulation truth, double shift, IntToDoubleFunction error) {
    Observations data = truth.observations();
    double[] s1 = data.points().x();
    double[] s2 = data.points().y();
    double[] x1 = Arrays.stream(data.covariate(0)).map(x -> x + shift).toArray();
    double[] x2 = data.covariate(1);
    double[] y = new double[N];
    Arrays.setAll(
        y,
        i ->
            s1[i] * s2[i]
                + x1[i] * truth.beta()[0][i]
                + x2[i] * truth.beta()[1][i]
                + error.applyAsDouble(i));
    return Observations.planar(s1, s2, y).withCovariate("x1", x1).withCovariate("x2", x2);
  }
}
