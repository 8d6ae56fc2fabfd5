package org.shaplm.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.DenseAnswers;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Outline;

class KrigingTest {
  private static Kriging kriging(Network net, Domain barrier) {
    return new Kriging(
        net.space(),
        new FieldData(Network.FIELDS, Stretch.NONE, net.rows(), net.residual()),
        new double[0][],
        barrier);
  }

  private static double mean(Kriged kriged, double x) {
    return kriged.mean(0) + (x - 0.3) * kriged.mean(1);
  }

  /** A small network is one patch, with its stacks folded; a large one blends many. */
  @ParameterizedTest
  @CsvSource({"60, 1, 1e-8", "60, 9, 1e-8", "400, 1, 0.15"})
  void agreesWithDenseKriging(int sites, int stack, double tolerance) {
    Network net = Network.of(sites, stack, 1);
    double[][] precision = DenseAnswers.inverse(net.covariance(Network.FIELDS, 1));
    Kriging kriging = kriging(net, null);
    Random random = new Random(2);
    for (int i = 0; i < 40; i++) {
      double u = random.nextDouble();
      double v = random.nextDouble();
      double x = random.nextGaussian();
      double[] shared = net.shared(Network.FIELDS, u, v, 1, x);
      double[] weights = DenseAnswers.times(precision, shared);
      Kriged kriged = kriging.at(u, v, new double[] {1, x});
      assertThat(mean(kriged, x))
          .isCloseTo(DenseAnswers.dot(weights, net.residual()), within(tolerance));
      assertThat(kriged.variance())
          .isCloseTo(
              0.7 + 0.4 * (x - 0.3) * (x - 0.3) - DenseAnswers.dot(weights, shared),
              within(tolerance / 2));
      assertThat(kriged.unmatched(1))
          .isCloseTo(
              x - DenseAnswers.dot(weights, net.rows().carriers()[1]), within(2 * tolerance));
    }
  }

  /** The sizes rise and fall, so that each finds the thread's arrays as another left them. */
  @Test
  void anyNumberOfFieldsAgreesWithDenseKriging() {
    for (int count : new int[] {1, 7, 2, 5, 3, 4}) {
      Network net = Network.of(20 * count, 1, count);
      List<Field> fields =
          IntStream.range(0, count)
              .mapToObj(f -> new Field(f % 2, Matern.values()[f / 2 % 2], 0.3, 0.1 + 0.1 * f, 0))
              .toList();
      FieldData data = new FieldData(fields, Stretch.NONE, net.rows(), net.residual());
      Kriged kriged = new Kriging(net.space(), data, new double[0][], null).at(0.4, 0.7, null);
      double[] pull =
          DenseAnswers.times(DenseAnswers.inverse(net.covariance(fields, 1)), net.residual());
      for (int f = 0; f < count; f++) {
        double[] shared = net.shared(fields.subList(f, f + 1), 0.4, 0.7, 1, 1);
        assertThat(kriged.mean(f)).isCloseTo(DenseAnswers.dot(shared, pull), within(1e-8));
      }
    }
  }

  /** A seam would be a step that does not shrink with the stride. */
  @Test
  void aTransectHasNoSeam() {
    Kriging kriging = kriging(Network.of(1500, 1, 3), null);
    double[] carriers = {1, 1.5};
    Kriged last = kriging.at(-0.1, 0.37, carriers);
    for (double u = -0.1; u < 1.1; u += 1e-4) {
      Kriged next = kriging.at(u, 0.37, carriers);
      assertThat(mean(next, 1.5)).isCloseTo(mean(last, 1.5), within(3e-3));
      assertThat(next.variance()).isCloseTo(last.variance(), within(1e-3));
      last = next;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {150, 1000})
  void nothingLeaksRoundTheEndOfABay(int sites) {
    Network net = Network.of(sites, 1, 4);
    Domain bay =
        Domain.of(
            Outline.polygon(
                new double[] {0, 0, 1, 0, 1, 0.49999, 0.2, 0.5, 1, 0.50001, 1, 1, 0, 1}));
    Arrays.setAll(net.residual(), i -> net.space().sites().y()[i] < 0.5 ? 0 : 10);
    assertThat(kriging(net, bay).at(0.8, 0.49, null).mean(0)).isCloseTo(0, within(0.1));
    assertThat(kriging(net, null).at(0.8, 0.49, null).mean(0)).isGreaterThan(1);
  }

  @Test
  void nothingCrossesABarrier() {
    Network net = Network.of(100, 1, 4);
    Domain halves =
        Domain.of(
            new Outline(
                List.of(
                    List.of(new double[] {0, 0, 0.49999, 0, 0.49999, 1, 0, 1}),
                    List.of(new double[] {0.50001, 0, 1, 0, 1, 1, 0.50001, 1}))));
    Arrays.setAll(net.residual(), i -> net.space().sites().x()[i] < 0.5 ? 0 : 10);
    assertThat(kriging(net, halves).at(0.49, 0.5, null).mean(0)).isCloseTo(0, within(1e-9));
    assertThat(kriging(net, halves).at(0.51, 0.5, null).mean(0)).isGreaterThan(6);
    assertThat(kriging(net, null).at(0.49, 0.5, null).mean(0)).isGreaterThan(1);
  }
}
