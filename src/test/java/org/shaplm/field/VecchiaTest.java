package org.shaplm.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.DenseAnswers;
import org.shaplm.Fixtures;
import org.shaplm.linalg.Dense;

class VecchiaTest {
  private static double logDensity(Vecchia factor, double[] residual) {
    double[] white = factor.whiten(residual);
    return (factor.logDeterminant() - DenseAnswers.dot(white, white)) / 2;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void withEveryEarlierRowItIsTheDensePrecision(int seed) {
    Network net = Network.of(20 + seed, 1, seed);
    Vecchia factor =
        new Vecchia(
            Conditioning.of(net.space(), net.rows().siteOfRow(), 30), net.rows(), Network.FIELDS);
    double[][] covariance = net.covariance(Network.FIELDS, 1);
    double[][] precision = DenseAnswers.inverse(covariance);
    assertThat(logDensity(factor, net.residual()))
        .isCloseTo(DenseAnswers.logDensity(covariance, net.residual()), within(1e-8));
    double[] innovations = factor.whiten(net.residual());
    factor.add(4, 2.5, innovations);
    net.residual()[4] += 2.5;
    for (int i = 0; i < precision.length; i++) {
      assertThat(factor.precision(i)).isCloseTo(precision[i][i], within(1e-8));
      assertThat(factor.pull(i, innovations))
          .isCloseTo(DenseAnswers.dot(precision[i], net.residual()), within(1e-8));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aDozenNeighboursComeNearTheDenseLikelihood(int stack) {
    Network net = Network.of(280, stack, 1);
    Vecchia factor =
        new Vecchia(
            Conditioning.of(net.space(), net.rows().siteOfRow(), 12), net.rows(), Network.FIELDS);
    assertThat(logDensity(factor, net.residual()))
        .isCloseTo(
            DenseAnswers.logDensity(net.covariance(Network.FIELDS, 1), net.residual()),
            within(0.03 * net.residual().length));
  }

  @Test
  void theScoreAndItsInformationAreThoseOfTheDenseLikelihood() {
    Network net = Network.of(18, 1, 5);
    int n = net.residual().length;
    Covariance at = new Covariance(1, Network.FIELDS);
    int[] free = IntStream.range(0, 7).toArray();
    Score score =
        new Score(
            Conditioning.of(net.space(), net.rows().siteOfRow(), n),
            net.rows(),
            Network.FIELDS,
            net.rows().noise(),
            new double[][] {net.residual()},
            Fixtures.ones(n),
            free);
    double[][] precision = DenseAnswers.inverse(net.covariance(Network.FIELDS, 1));
    double[][][] change = new double[free.length][n][];
    for (int j : free) {
      double[][] up = moved(net, at, j, 1e-5);
      double[][] down = moved(net, at, j, -1e-5);
      double rise =
          DenseAnswers.logDensity(up, net.residual())
              - DenseAnswers.logDensity(down, net.residual());
      assertThat(score.gradient[j]).isCloseTo(rise / 2e-5, within(1e-5));
      for (int i = 0; i < n; i++) {
        Dense.add(up[i], -1, down[i]);
        change[j][i] =
            Arrays.stream(DenseAnswers.times(precision, up[i]))
                .map(value -> value / 2e-5)
                .toArray();
      }
      for (int l = 0; l <= j; l++) {
        double trace = 0;
        for (int i = 0; i < n * n; i++) {
          trace += change[j][i / n][i % n] * change[l][i % n][i / n];
        }
        assertThat(score.information[j][l]).isCloseTo(trace / 2, within(1e-5));
      }
    }
  }

  @Test
  void scoringEndsAtAMaximumOfTheDensePosterior() {
    Network net = Network.of(30, 1, 6);
    int n = net.residual().length;
    FieldRows quiet = new FieldRows(net.rows().siteOfRow(), net.rows().carriers(), new double[n]);
    List<Prior> priors = Collections.nCopies(7, new Prior(-1, 1.5, -20, 20));
    Covariance best =
        new FisherScoring(Conditioning.of(net.space(), quiet.siteOfRow(), n), n, 1e-7)
            .climb(
                new Covariance(5, Network.FIELDS),
                quiet,
                net.rows().noise(),
                new double[][] {net.residual()},
                priors,
                100)
            .covariance();
    for (int j = 0; j < priors.size(); j++) {
      double rise =
          DenseAnswers.logDensity(moved(net, best, j, 1e-4), net.residual())
              - DenseAnswers.logDensity(moved(net, best, j, -1e-4), net.residual());
      assertThat(rise / 2e-4).isCloseTo((best.parameters()[j] + 1) / 2.25, within(0.01));
    }
  }

  private static double[][] moved(Network net, Covariance at, int parameter, double step) {
    double[] values = at.parameters();
    values[parameter] += step;
    return net.covariance(at.with(values).fields(), at.with(values).noise());
  }
}
