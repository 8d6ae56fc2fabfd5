package org.shaplm.estimate.refined;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.Fixtures;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.RhoSearch;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.Points;
import org.shaplm.model.FitOptions;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;
import org.shaplm.spline.SplineSpace;

/** The refined estimator's likelihood against refits from scratch. */
class SplineFitTest {
  private static final int N = 2000;

  private static double logLikelihood(double[] residual, double variance, double dof) {
    TDistribution t = new TDistribution(dof);
    return Arrays.stream(residual)
        .map(r -> t.logDensity(r / Math.sqrt(variance)) - Math.log(variance) / 2)
        .sum();
  }

  private static ErrorModel errors(Points sites, double[] residual) {
    Basis basis = new Basis(SplineSpace.argyris(Fixtures.grid(3, 0, new Random(1))), sites);
    Smoother stiff = new Smoother(basis, Fixtures.ones(N), RhoSearch.rhoFor(6, 1));
    return ErrorModel.of(residual, 0, Fixtures.ones(N), stiff, stiff.df(), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 6, 200})
  void theErrorModelIsTheBestOnAGridOfTDistributions(double truth) {
    Random random = new Random(1);
    TDistribution t = new TDistribution(truth);
    double[] residual = random.doubles(N).map(u -> 2 * t.inverseCumulativeProbability(u)).toArray();
    ErrorModel errors = errors(Fixtures.points(N, random), residual);
    assertThat(errors.precision()).containsOnly(1);
    double best = Double.NEGATIVE_INFINITY;
    for (double dof : RefinedConstants.DOF_CHOICES) {
      for (double variance = 2; variance < 8; variance *= 1.03) {
        best = Math.max(best, logLikelihood(residual, variance, dof));
      }
    }
    assertThat(logLikelihood(residual, errors.variance(), errors.dof())).isGreaterThan(best - 0.05);
    double[] pair = {0, 3};
    assertThat(errors.loss(9, 1))
        .isCloseTo(
            2 * logLikelihood(new double[1], errors.variance(), errors.dof())
                - logLikelihood(pair, errors.variance(), errors.dof()),
            within(1e-9));
  }

  @Test
  void theErrorModelFollowsARegionalScale() {
    Random random = new Random(2);
    Points sites = Fixtures.points(N, random);
    double[] precision =
        errors(
                sites,
                Arrays.stream(sites.x()).map(x -> (1 + 2 * x) * random.nextGaussian()).toArray())
            .precision();
    double west =
        IntStream.range(0, N)
            .filter(i -> sites.x()[i] < 0.2)
            .mapToDouble(i -> 1 / precision[i])
            .average()
            .orElseThrow();
    double east =
        IntStream.range(0, N)
            .filter(i -> sites.x()[i] > 0.8)
            .mapToDouble(i -> 1 / precision[i])
            .average()
            .orElseThrow();
    assertThat(east / west).isCloseTo(Math.pow(2.8 / 1.2, 2), withinPercentage(30));
  }

  @Test
  void aMergesGainIsTheRiseInSquaresOnRefitting() {
    Simulation truth = new Scenario(Layout.PAPER, 200, 2, 10, Noise.GAUSSIAN).draw(1);
    Design design =
        new Design(truth.observations(), null, FitOptions.defaults(), SplineChoice.RICH, true);
    FusionProblem problem =
        design.problem().with(new Smoother(design.basis(), Fixtures.ones(200), 1e-4));
    int[][] labels =
        Arrays.stream(truth.labels())
            .map(own -> Arrays.stream(design.order()).map(row -> own[row]).toArray())
            .toArray(int[][]::new);
    PartitionFit fit = new PartitionFit(problem, Partition.of(problem.graph(), labels));
    Contrasts contrasts =
        SlopeContrasts.exact(problem, new ErrorModel(Fixtures.ones(200), 1, 1e8), fit);
    int[][] label = Arrays.stream(fit.partition().label()).map(int[]::clone).toArray(int[][]::new);
    Graph graph = problem.graph();
    int merges = 0;
    for (int e = 0; e < graph.edgeCount(); e++) {
      int[] own = label[e % 2];
      int a = own[graph.from()[e]];
      int b = own[graph.to()[e]];
      if (a != b) {
        Arrays.setAll(own, site -> own[site] == b ? a : own[site]);
        PartitionFit merged = new PartitionFit(problem, Partition.of(graph, label));
        assertThat(contrasts.gain(a, b, 1))
            .isCloseTo((merged.penalisedRss() - fit.penalisedRss()) / 2, within(1e-4));
        contrasts.merge(a, b);
        fit = merged;
        merges++;
      }
    }
    assertThat(merges).isGreaterThanOrEqualTo(7);
  }
}
