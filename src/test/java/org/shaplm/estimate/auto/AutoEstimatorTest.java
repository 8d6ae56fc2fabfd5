package org.shaplm.estimate.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.Fixtures;
import org.shaplm.estimate.CrossValidation;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.geometry.Points;
import org.shaplm.model.Cluster;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;
import org.shaplm.model.Preset;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Scores;
import org.shaplm.simulation.Simulation;

class AutoEstimatorTest {
  private static final FitOptions AUTO = FitOptions.builder().preset(Preset.AUTO).build();
  private static final int N = 600;

  private interface Response {
    double at(double u, double v, double x, Random random);
  }

  /** Uniform sites with one standard normal covariate. */
  private static Observations draw(int n, long seed, Response response) {
    Random random = new Random(seed);
    Points sites = Fixtures.points(n, random);
    double[] x = Fixtures.normals(n, random);
    double[] y = new double[n];
    Arrays.setAll(y, i -> response.at(sites.x()[i], sites.y()[i], x[i], random));
    return Observations.planar(sites.x(), sites.y(), y).withCovariate("x", x);
  }

  private static double slope(CoefficientKind kind, double u, double v) {
    return (kind.drifts() ? 1.5 * u * u - Math.sin(3 * v) : 0.5)
        + (kind.jumps() && u + 0.5 * v > 0.7 ? 1.2 : 0);
  }

  private static Observations ofKind(CoefficientKind kind, long seed) {
    return draw(
        N,
        seed,
        (u, v, x, random) ->
            Math.cos(4 * u) + v + x * slope(kind, u, v) + 0.3 * random.nextGaussian());
  }

  private static Observations withCovariate(Observations data, double[] x) {
    return Observations.planar(data.points().x(), data.points().y(), data.response())
        .withCovariate("x", x);
  }

  @ParameterizedTest
  @EnumSource
  void tellsEachKindAndCoversNewReadings(CoefficientKind kind) {
    Observations data = ofKind(kind, 1);
    Fit fit = Estimators.fit(data, AUTO);
    Estimates found = fit.estimates();
    assertThat(fit.kinds()).containsExactly(kind);
    assertThat(fit.clusters()).hasSize(kind.jumps() ? 2 : 1);
    assertThat(found.interceptCluster()).containsOnly(1);
    double[] truth = new double[N];
    Arrays.setAll(truth, i -> slope(kind, data.points().x()[i], data.points().y()[i]));
    assertThat(Scores.meanSquaredError(truth, found.beta()[0]))
        .isLessThan(kind.jumps() ? 0.025 : 0.006);
    for (int i = 0; i < N; i++) {
      assertThat(found.level()[0][i] + found.drift()[0][i])
          .isCloseTo(found.beta()[0][i], within(1e-12));
      assertThat(found.level()[0][i])
          .isEqualTo(fit.clusters().get(found.cluster()[0][i] - 1).coefficient());
    }

    Observations fresh = ofKind(kind, 2);
    double covered = 0;
    for (int i = 0; i < N; i++) {
      Prediction at =
          fit.model()
              .prediction(
                  fresh.points().x()[i],
                  fresh.points().y()[i],
                  Predictor.BLENDED,
                  fresh.covariate(0)[i]);
      covered +=
          at.lower() <= fresh.response()[i] && fresh.response()[i] <= at.upper() ? 1.0 / N : 0;
    }
    assertThat(covered).isBetween(0.915, 0.98);
  }

  @Test
  void theHedgeAtABoundaryPredictsBetterAndLeavesSlopesAndSitesAlone() {
    Observations data =
        new Scenario(Layout.PAPER, 2000, 1, 10, Noise.GAUSSIAN).draw(1).observations();
    Fit fit = Estimators.fit(data.select(IntStream.range(0, 500).toArray()), AUTO);
    double hedged = 0;
    double plain = 0;
    for (int i = 0; i < data.size(); i++) {
      double u = data.points().x()[i];
      double v = data.points().y()[i];
      double[] x = {data.covariate(0)[i]};
      LocalCoefficients blended = fit.model().at(u, v, Predictor.BLENDED);
      LocalCoefficients clustered = fit.model().at(u, v, Predictor.CLUSTERED);
      assertThat(blended.beta()).containsExactly(clustered.beta());
      assertThat(fit.model().prediction(u, v, Predictor.BLENDED, x).value())
          .isEqualTo(blended.predict(x));
      if (i < 500) {
        assertThat(blended.predict(x)).isCloseTo(fit.estimates().fitted()[i], within(1e-9));
      } else {
        hedged += Math.pow(data.response()[i] - blended.predict(x), 2);
        plain += Math.pow(data.response()[i] - clustered.predict(x), 2);
      }
    }
    assertThat(hedged).isLessThan(0.97 * plain);
  }

  @Test
  void aSplitFindsAWeakJumpThatWasMerged() {
    Observations data =
        draw(N, 12, (u, v, x, random) -> v + x * (u < v ? 1 : 1.3) + 0.3 * random.nextGaussian());
    Design design = new Design(data, null, AUTO, SplineChoice.BROAD, false);
    FieldFit merged = new AutoFit(design).withoutClusters().fit();
    FieldFit rigid =
        new FieldMetric(merged.metric().terms(), merged.model().withoutDrift(0))
            .fit(merged.partition());
    Points sites = design.sites();
    Points given = design.extent().plane().project(new Points(new double[] {0}, new double[] {0}));
    int[] truth = new int[N];
    Arrays.setAll(truth, i -> sites.x()[i] - given.x()[0] < sites.y()[i] - given.y()[0] ? 0 : 1);
    assertThat(Scores.randIndex(truth, Splits.of(rigid, new int[] {0}, 30).label()[0]))
        .isGreaterThan(0.85);
  }

  @Test
  void aSearchOnAThinnedNetworkEndsWithBoundariesPlacedOnAllSites() {
    Observations data =
        draw(
            4 * N,
            13,
            (u, v, x, random) ->
                v + x * slope(CoefficientKind.CLUSTERED, u, v) + 0.3 * random.nextGaussian());
    Fit fit =
        new AutoFit(new Design(data, null, AUTO, SplineChoice.BROAD, false))
            .run(TrialRunner.sequential(), N);
    assertThat(fit.kinds()).containsExactly(CoefficientKind.CLUSTERED);
    int[] truth = new int[data.size()];
    Arrays.setAll(truth, i -> data.points().x()[i] + 0.5 * data.points().y()[i] > 0.7 ? 1 : 0);
    assertThat(Scores.randIndex(truth, fit.estimates().cluster()[0])).isGreaterThan(0.99);
    assertThat(fit.clusters().stream().mapToDouble(Cluster::coefficient).sorted().toArray())
        .containsExactly(new double[] {0.5, 1.7}, within(0.03));
  }

  @Test
  void aPlainJumpOnADriftIsKeptThoughItPredictsNoBetter() {
    Simulation truth = new Scenario(Layout.MIXED, 1000, 2, 10, Noise.SLIGHT).draw(1001);
    Fit fit =
        Estimators.fit(
            truth.observations(),
            truth.outline(),
            AUTO.toBuilder().seed(1001).build(),
            TrialRunner.sequential());
    assertThat(fit.kinds()).containsExactly(CoefficientKind.BOTH, CoefficientKind.BOTH);
    assertThat(fit.clusters()).hasSize(4);
  }

  @Test
  void usersMayDecideTheKind() {
    Observations data = ofKind(CoefficientKind.BOTH, 3).select(IntStream.range(0, 300).toArray());
    assertThat(
            Estimators.fit(data, AUTO.toBuilder().smoothCovariates(List.of("x")).build()).kinds())
        .containsExactly(CoefficientKind.SMOOTH);
    assertThat(
            Estimators.fit(data, AUTO.toBuilder().clusteredCovariates(List.of("x")).build())
                .kinds())
        .containsExactly(CoefficientKind.CLUSTERED);
    assertThat(
            Estimators.fit(data, AUTO.toBuilder().globalCovariates(List.of("x")).build()).kinds())
        .containsExactly(CoefficientKind.CONSTANT);
  }

  @Test
  void aConstantAddedToACovariateChangesNothing() {
    Observations data = ofKind(CoefficientKind.BOTH, 4);
    Fit plain = Estimators.fit(data, AUTO);
    Fit kelvin =
        Estimators.fit(
            withCovariate(data, Arrays.stream(data.covariate(0)).map(x -> x + 273.15).toArray()),
            AUTO);
    assertThat(plain.clusters()).hasSize(2);
    assertThat(kelvin.estimates().cluster()).isDeepEqualTo(plain.estimates().cluster());
    Prediction first = plain.model().prediction(0.3, 0.6, Predictor.BLENDED, 1);
    Prediction second = kelvin.model().prediction(0.3, 0.6, Predictor.BLENDED, 274.15);
    assertThat(second.value()).isCloseTo(first.value(), within(1e-6));
    assertThat(second.standardError()).isCloseTo(first.standardError(), within(1e-6));
  }

  /** The lines meet three deviations below the covariate's mean, as for LST in Celsius. */
  @Test
  void theInterceptJumpsAlongASlopesBoundary() {
    Fit fit =
        Estimators.fit(
            draw(
                N,
                5,
                (u, v, x, random) ->
                    v
                        + (x + 3) * slope(CoefficientKind.CLUSTERED, u, v)
                        + 0.3 * random.nextGaussian()),
            AUTO);
    assertThat(fit.clusters().stream().mapToDouble(Cluster::coefficient).sorted().toArray())
        .containsExactly(new double[] {0.5, 1.7}, within(0.08));
    assertThat(fit.estimates().interceptCluster()).containsOnly(1);
  }

  @Test
  void aJumpOfTheInterceptAloneIsNoClusterOfTheSlope() {
    Observations data =
        draw(N, 6, (u, v, x, random) -> (u < 0.4 ? 2 : 0) + v + x + 0.3 * random.nextGaussian());
    Fit fit = Estimators.fit(data, AUTO);
    assertThat(fit.kinds()).containsExactly(CoefficientKind.CONSTANT);
    int[] truth = Arrays.stream(data.points().x()).mapToInt(u -> u < 0.4 ? 0 : 1).toArray();
    assertThat(Scores.randIndex(truth, fit.estimates().interceptCluster())).isGreaterThan(0.99);
  }

  @Test
  void heavyTailsAndRegionalNoiseAreNoClusters() {
    for (int seed = 0; seed < 3; seed++) {
      Fit fit =
          Estimators.fit(
              new Scenario(Layout.NONE, N, 2, 1, Noise.STUDENT).draw(seed).observations(), AUTO);
      assertThat(fit.clusters()).hasSize(2);
      assertThat(fit.estimates().interceptCluster()).containsOnly(1);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {12, 1e3, 1e9})
  void aGrossOutlierMovesNeitherClustersNorItsNeighbours(double outlier) {
    Observations data = ofKind(CoefficientKind.CLUSTERED, 7);
    double before = data.response()[7];
    data.response()[7] += outlier;
    Fit fit = Estimators.fit(data, AUTO);
    assertThat(fit.clusters().stream().mapToDouble(Cluster::coefficient).sorted().toArray())
        .containsExactly(new double[] {0.5, 1.7}, within(0.08));
    assertThat(fit.estimates().fitted()[7]).isCloseTo(before, within(1.2));
  }

  @Test
  void aResponseWithoutNoiseHasNoFalseClusters() {
    Fit fit = Estimators.fit(draw(300, 8, (u, v, x, random) -> Math.sin(3 * u) * v + 2 * x), AUTO);
    assertThat(fit.clusters()).hasSize(1);
    assertThat(fit.estimates().interceptCluster()).containsOnly(1);
    assertThat(fit.diagnostics().rmse()).isLessThan(0.01);
  }

  @Test
  void aFewSitesWithManyRowsCanFormClusters() {
    Random random = new Random(1);
    double[] s1 = IntStream.range(0, N).mapToDouble(i -> i % 3).toArray();
    double[] s2 = IntStream.range(0, N).mapToDouble(i -> i % 2).toArray();
    double[] x = Fixtures.normals(N, random);
    double[] y = new double[N];
    Arrays.setAll(y, i -> (s1[i] < 1 ? 1 : -1) * x[i] + 0.1 * random.nextGaussian());
    Fit fit = Estimators.fit(Observations.planar(s1, s2, y).withCovariate("x", x), AUTO);
    assertThat(fit.diagnostics().rmse()).isLessThan(0.11);
    assertThat(fit.estimates().beta()[0])
        .containsExactly(Arrays.stream(s1).map(u -> u < 1 ? 1 : -1).toArray(), within(0.05));
  }

  @Test
  void aTableAppendedTwiceGivesTheSameIntervals() {
    Observations data = draw(150, 11, (u, v, x, random) -> u + x + 0.5 * random.nextGaussian());
    Fit once = Estimators.fit(data, AUTO);
    Fit twice =
        Estimators.fit(data.select(IntStream.range(0, 300).map(i -> i % 150).toArray()), AUTO);
    assertThat(twice.model().prediction(0.3, 0.6, Predictor.BLENDED, 1).standardError())
        .isEqualTo(once.model().prediction(0.3, 0.6, Predictor.BLENDED, 1).standardError());
    assertThat(twice.estimates().fitted()).hasSize(300).endsWith(once.estimates().fitted());
    assertThat(twice.warnings()).singleElement().asString().contains("150 of 300 rows repeat");
  }

  @Test
  void twentyRowsGiveHonestIntervals() {
    int slopes = 0;
    int readings = 0;
    for (int seed = 0; seed < 100; seed++) {
      Observations data = draw(21, seed, (u, v, x, random) -> u + x + 0.5 * random.nextGaussian());
      Fit fit = Estimators.fit(data.select(IntStream.range(0, 20).toArray()), AUTO);
      Cluster only = fit.clusters().get(0);
      assertThat(fit.clusters()).hasSize(1);
      assertThat(only.upper() - only.coefficient()).isGreaterThan(2.09 * only.standardError());
      slopes += only.lower() < 1 && 1 < only.upper() ? 1 : 0;
      Prediction at =
          fit.model()
              .prediction(
                  data.points().x()[20],
                  data.points().y()[20],
                  Predictor.BLENDED,
                  data.covariate(0)[20]);
      readings += at.lower() < data.response()[20] && data.response()[20] < at.upper() ? 1 : 0;
    }
    assertThat(slopes).isGreaterThanOrEqualTo(89);
    assertThat(readings).isGreaterThanOrEqualTo(89);
  }

  @Test
  void aWorldwideNetworkNeedsNoCovariateAndHasNoEdge() {
    Random random = new Random(9);
    double[] lon = random.doubles(N, -180, 180).toArray();
    double[] lat = random.doubles(N, -1, 1).map(z -> Math.toDegrees(Math.asin(z))).toArray();
    double[] y = new double[N];
    Arrays.setAll(y, i -> world(lon[i], lat[i]) + 0.1 * random.nextGaussian());
    Fit fit = Estimators.fit(Observations.geographic(lon, lat, y), AUTO);
    assertThat(fit.estimates().interceptCluster()).containsOnly(1);
    assertThat(fit.warnings()).isEmpty();
    for (double north = -70; north <= 70; north += 20) {
      assertThat(fit.model().predict(179.999, north))
          .isCloseTo(fit.model().predict(-179.999, north), within(0.01))
          .isCloseTo(world(180, north), within(0.3));
    }
  }

  private static double world(double lon, double lat) {
    return Math.cos(Math.toRadians(lat)) * (3 + Math.sin(Math.toRadians(2 * lon + lat)));
  }

  @Test
  void anOutlineThatMerelyClipsLeavesTheFitAlone() {
    Simulation truth = new Scenario(Layout.HORSESHOE, 200, 1, 10, Noise.GAUSSIAN).draw(1);
    Fit bare = Estimators.fit(truth.observations(), AUTO);
    Fit clipped =
        Estimators.fit(
            truth.observations(),
            truth.outline(),
            AUTO.toBuilder().barrier(false).build(),
            TrialRunner.sequential());
    assertThat(clipped.estimates().fitted()).containsExactly(bare.estimates().fitted());
    assertThat(clipped.model().predict(0.8, 0.56, 1)).isEqualTo(bare.model().predict(0.8, 0.56, 1));
    assertThat(bare.model().isOutside(0.8, 0.5)).isFalse();
    assertThat(clipped.model().isOutside(0.8, 0.5)).isTrue();
  }

  @Test
  void crossValidationScoresTheIntervals() {
    Observations data = draw(200, 10, (u, v, x, random) -> u + x + 0.5 * random.nextGaussian());
    CrossValidation scores =
        CrossValidation.of(
            data, null, AUTO, TrialRunner.sequential(), CrossValidation.folds(data, 4, 1));
    assertThat(scores.coverage()).isBetween(0.9, 0.99);
    // A calibrated normal forecast has a mean score of its deviation over the root of pi.
    assertThat(scores.crps()).isCloseTo(scores.rmse() / Math.sqrt(Math.PI), withinPercentage(4));
  }
}
