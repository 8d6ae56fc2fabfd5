package org.shaplm.estimate.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.DenseAnswers;
import org.shaplm.Fixtures;
import org.shaplm.fusion.Criterion;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Dense;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;
import org.shaplm.spline.SplineSpace;

class RhoSearchTest {
  private static final int N = 80;

  private final Random random = new Random(1);
  private final Points sites = Fixtures.points(N, random);
  private final Smoother start =
      new Smoother(
          new Basis(SplineSpace.argyris(Fixtures.grid(2, 0.1, random)), sites),
          Fixtures.ones(N),
          1e-3);

  private double[] response(double frequency) {
    return IntStream.range(0, N)
        .mapToDouble(
            i -> Math.sin(frequency * sites.x()[i]) * sites.y()[i] + 0.25 * random.nextGaussian())
        .toArray();
  }

  /** Minus twice the restricted likelihood, from the dense {@code I - H} (Wahba 1985). */
  private double restricted(double rho, double[] y) {
    Smoother smoother = start.withRho(rho);
    double[][] left = new double[N][N];
    for (int i = 0; i < N; i++) {
      left[i][i] = 1;
      smoother.residualize(left[i]);
    }
    double squares = DenseAnswers.dot(y, DenseAnswers.times(left, y));
    // Its null space is the planes. Adding them back changes the determinant by a constant.
    for (double[] plane : List.of(Fixtures.ones(N), sites.x(), sites.y())) {
      for (int i = 0; i < N; i++) {
        Dense.add(left[i], plane[i], plane);
      }
    }
    return (N - 3) * Math.log(squares) - DenseAnswers.logDeterminant(left);
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 7})
  void remlFindsTheLeastOfAFineGrid(double frequency) {
    double[] y = response(frequency);
    double best =
        IntStream.range(10, 80)
            .mapToObj(j -> Math.exp(-0.2 * j))
            .min(Comparator.comparingDouble(rho -> restricted(rho, y)))
            .orElseThrow();
    assertThat(Math.log(RhoSearch.byReml(start, y, 0, 1).chosen()))
        .isCloseTo(Math.log(best), within(0.25));
  }

  @Test
  void bicFindsTheLeastOfItsGrid() {
    double[] y = response(7);
    ToDoubleFunction<Smoother> bic =
        smoother -> {
          double[] left = y.clone();
          smoother.residualize(left);
          return Criterion.BIC.score(Dense.dot(left, left), smoother.df(), N, 1);
        };
    double best =
        IntStream.rangeClosed(0, 15)
            .mapToObj(j -> Math.exp(-2.0 * j))
            .min(Comparator.comparingDouble(rho -> bic.applyAsDouble(start.withRho(rho))))
            .orElseThrow();
    assertThat(best).isLessThan(0.01);
    assertThat(RhoSearch.byBic(start.withRho(0), bic).chosen())
        .isCloseTo(best, withinPercentage(1e-6));
  }
}
