package org.shaplm.estimate.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.shaplm.Fixtures;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Dense;

/**
 * The three statistics under a null that is known exactly, an autoregression along a line of sites,
 * and after a search that overfits as hard as it can. Their p-values must be uniform.
 */
class HeldBackTest {
  private static final int SITES = 240;
  private static final int REPLICATES = 1000;
  private static final double PERSISTENCE = 0.6;
  private static final int[] SITE_OF_ROW = IntStream.range(0, SITES).toArray();
  private static final double[] X = Fixtures.normals(SITES, new Random(1));

  /** It has no mean, so P is Q. */
  private record Autoregression(double[] residual) implements NullModel {
    double[] response() {
      double[] y = residual.clone();
      for (int i = 1; i < SITES; i++) {
        y[i] += PERSISTENCE * y[i - 1];
      }
      return y;
    }

    @Override
    public int rows() {
      return SITES;
    }

    @Override
    public double[] innovations(double[] column) {
      return IntStream.range(0, SITES)
          .mapToDouble(i -> column[i] - (i == 0 ? 0 : PERSISTENCE * column[i - 1]))
          .toArray();
    }

    @Override
    public double[] scores(double[] white) {
      return IntStream.range(0, SITES)
          .mapToDouble(i -> white[i] - (i + 1 == SITES ? 0 : PERSISTENCE * white[i + 1]))
          .toArray();
    }

    @Override
    public double precision(int row) {
      return 1 + (row + 1 == SITES ? 0 : PERSISTENCE * PERSISTENCE);
    }
  }

  /** Each site joins the cluster that its own response favours. */
  private static Proposal greedy(double[] y, int[] part) {
    int[] label = new int[SITES];
    Arrays.setAll(label, i -> part[i] == 0 ? Proposal.UNSEEN : X[i] * y[i] > 0 ? 1 : 0);
    return new Proposal(
        label, new double[] {0, 1}, Arrays.stream(label).asDoubleStream().toArray());
  }

  private static void assertUniform(ToDoubleFunction<Random> test) {
    Random random = new Random(2);
    double[] p =
        IntStream.range(0, REPLICATES).mapToDouble(i -> test.applyAsDouble(random)).toArray();
    assertThat(Arrays.stream(p).filter(own -> own <= 0.05).count()).isBetween(15L, 70L);
    assertThat(Arrays.stream(p).average().orElseThrow()).isCloseTo(0.53, within(0.08));
  }

  @Test
  void theNoiseThatWasHeldBackUndoesTheSearchsOverfit() {
    double[] variance = new double[SITES];
    Arrays.fill(variance, 1);
    DoubleSummaryStatistics naive = new DoubleSummaryStatistics();
    int[] all = IntStream.range(0, SITES).map(i -> 1).toArray();
    assertUniform(
        random -> {
          Autoregression model = new Autoregression(Fixtures.normals(SITES, random));
          double[] noise = Fixtures.normals(SITES, random);
          double[] seen = model.response();
          Dense.add(seen, 1, noise);
          // Residuals of 0 leave the model's variances as they are.
          JumpTest test =
              new JumpTest(model, new Autoregression(new double[SITES]), SITE_OF_ROW, X);
          naive.accept(test.p(greedy(seen, all), new double[SITES], variance));
          return test.p(greedy(seen, all), noise, variance);
        });
    assertThat(naive.getAverage()).isLessThan(0.1);
  }

  @Test
  void unseenSitesAreFreshEvidenceThoughTheirNeighboursWereSeen() {
    double[] lengths = new double[SITES - 1];
    Arrays.fill(lengths, 1);
    Graph line =
        new Graph(
            SITES,
            IntStream.range(0, SITES - 1).toArray(),
            IntStream.range(1, SITES).toArray(),
            lengths);
    assertUniform(
        random -> {
          Autoregression model = new Autoregression(Fixtures.normals(SITES, random));
          Proposal proposal = greedy(model.response(), random.ints(SITES, 0, 3).toArray());
          return PairTest.of(model, line, SITE_OF_ROW, X, proposal).get(new Pair(0, 1));
        });
  }

  @Test
  void noiseThatGrowsWithTheCovariateIsNoVariation() {
    Points sites =
        new Points(Arrays.stream(SITE_OF_ROW).asDoubleStream().toArray(), new double[SITES]);
    assertUniform(
        random -> {
          double[] residual = Fixtures.normals(SITES, random);
          Arrays.setAll(residual, i -> residual[i] * Math.sqrt(0.4 + 0.6 * X[i] * X[i]));
          Autoregression model = new Autoregression(residual);
          return new VariationTest(sites, SITE_OF_ROW, model).p(model, X);
        });
  }
}
