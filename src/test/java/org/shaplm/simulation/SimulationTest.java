package org.shaplm.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.NeighbourGraph;
import org.shaplm.geometry.Points;
import org.shaplm.model.Observations;

class SimulationTest {
  /** Plain random features meet this only on average over fields, not within each. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1, 10})
  void eachFieldIsAsRoughAsAnExponentialProcess(double range) {
    for (int seed = 0; seed < 3; seed++) {
      GaussianField field = new GaussianField(range, new SplittableRandom(seed));
      Random random = new Random(seed);
      Points from = new Points(random.doubles(3000).toArray(), random.doubles(3000).toArray());
      for (double lag : new double[] {0.002, 0.02}) {
        Points to = new Points(Arrays.stream(from.x()).map(x -> x + lag).toArray(), from.y());
        double variogram = Scores.meanSquaredError(field.at(from), field.at(to)) / 2;
        assertThat(variogram / (1 - Math.exp(-lag / range))).isBetween(0.85, 1.15);
      }
    }
  }

  @Test
  void theCovarianceIsExponentialOverFields() {
    Points places = new Points(new double[] {0, 0.3, 0.6}, new double[] {0, 0.4, 0.8});
    SplittableRandom random = new SplittableRandom(1);
    double[] covariance = new double[3];
    for (int draw = 0; draw < 1500; draw++) {
      double[] value = new GaussianField(0.5, random).at(places);
      Arrays.setAll(covariance, k -> covariance[k] + value[0] * value[k] / 1500);
    }
    assertThat(covariance)
        .containsExactly(new double[] {1, Math.exp(-1), Math.exp(-2)}, within(0.1));
  }

  @ParameterizedTest
  @EnumSource(Layout.class)
  void trueClustersAreConnected(Layout layout) {
    Simulation drawn = new Scenario(layout, 3000, 3, 1, Noise.GAUSSIAN).draw(1);
    Graph graph = NeighbourGraph.of(drawn.observations().points(), Domain.of(drawn.outline()));
    for (int k = 0; k < 3; k++) {
      assertThat(Scores.clusterCount(graph.components(drawn.labels()[k])))
          .isEqualTo(layout.clusterCount(k));
    }
  }

  @Test
  void thePapersLayoutHasItsSlopes() {
    double[][] cases = {
      {.1, .9, 1, 1}, {.9, .95, -.5, -1}, {.1, .05, .5, -.5}, {.9, .1, -1, -1.5}, {.5, .6, -.5, .5}
    };
    for (double[] at : cases) {
      for (int k = 0; k < 2; k++) {
        assertThat(Layout.PAPER.slope(k, Layout.PAPER.cluster(k, at[0], at[1])))
            .isEqualTo(at[2 + k]);
      }
    }
  }

  @Test
  void theResponseIsTheTruthPlusNoise() {
    Simulation drawn = new Scenario(Layout.PAPER, 5000, 2, 1, Noise.GAUSSIAN).draw(2);
    Observations data = drawn.observations();
    double[] mean = drawn.intercept().clone();
    for (int k : new int[] {0, 1}) {
      Arrays.setAll(mean, i -> mean[i] + data.covariate(k)[i] * drawn.beta()[k][i]);
    }
    assertThat(Scores.meanSquaredError(mean, data.response())).isCloseTo(0.1, within(0.006));
  }

  @Test
  void studentNoiseHasItsTailsAndDoublesEastwards() {
    SplittableRandom random = new SplittableRandom(3);
    for (int x : new int[] {0, 1}) {
      double limit = 3.1824 * (1 + x) * Math.sqrt(0.1 / 7); // The two-sided 5% point of t(3).
      assertThat(
              IntStream.range(0, 40_000)
                  .filter(i -> Math.abs(Noise.STUDENT.draw(x, random)) > limit)
                  .count())
          .isBetween(1850L, 2150L);
    }
  }

  @Property(tries = 30, seed = "1")
  void theRandIndexCountsAgreeingPairs(@ForAll long seed) {
    Random random = new Random(seed);
    int[] a = random.ints(40, 0, 4).toArray();
    int[] b = random.ints(40, -2, 4).toArray();
    int agreeing = 0;
    for (int i = 0; i < 40; i++) {
      for (int j = 0; j < i; j++) {
        agreeing += (a[i] == a[j]) == (b[i] == b[j]) ? 1 : 0;
      }
    }
    assertThat(Scores.randIndex(a, b)).isCloseTo(agreeing / 780.0, within(1e-12));
  }

  @Test
  void theAdjustedIndexMatchesAWorkedExample() {
    // Pairs together: 2 and 1, of which 1 in both, out of 6. So (1 - 1/3) / (3/2 - 1/3).
    assertThat(Scores.adjustedRandIndex(new int[] {0, 0, 1, 1}, new int[] {0, 0, 1, 2}))
        .isCloseTo(4.0 / 7, within(1e-12));
    assertThat(Scores.adjustedRandIndex(new int[5], new int[5])).isEqualTo(1);
  }
}
