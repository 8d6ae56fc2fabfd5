package org.shaplm.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.shaplm.DenseAnswers;
import org.shaplm.Fixtures;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.NeighbourGraph;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SpanningTree;
import org.shaplm.spline.Intercept;

class GreedyCutsTest {
  private static final int N = 50;

  private record Case(FusionProblem problem, SpanningTree tree) {
    static Case of(long seed) {
      Random random = new Random(seed);
      Points sites = Fixtures.points(N, random);
      Graph graph =
          NeighbourGraph.of(
              sites, Domain.of(Outline.polygon(new double[] {0, 0, 1, 0, 1, 1, 0, 1})));
      double[] x = Fixtures.normals(N, random);
      double[] y =
          IntStream.range(0, N)
              .mapToDouble(i -> x[i] * Math.floor(3 * sites.x()[i]) + 0.3 * random.nextGaussian())
              .toArray();
      return new Case(
          new FusionProblem(
              y,
              new double[][] {x},
              new boolean[1],
              IntStream.range(0, N).toArray(),
              graph,
              Intercept.none(Fixtures.ones(N))),
          SpanningTree.minimum(graph, random.doubles(graph.edgeCount()).toArray()));
    }

    double[][] fit(int cuts) {
      return GreedyCuts.fit(
          problem, GreedyCuts.Start.of(problem), new SpanningTree[] {tree}, cuts, 1e-9);
    }

    /** The least squares that one more cut can reach, trying every edge. */
    double bestAfter(double[] slope) {
      double[] x = problem.covariates()[0];
      List<double[]> columns = new ArrayList<>();
      Arrays.stream(slope)
          .distinct()
          .forEach(
              own ->
                  columns.add(
                      IntStream.range(0, N)
                          .mapToDouble(i -> slope[i] == own ? x[i] : 0)
                          .toArray()));
      double best = Double.POSITIVE_INFINITY;
      for (int top = 1; top < N; top++) {
        if (slope[tree.node()[top]] == slope[tree.node()[tree.parent()[top]]]) {
          double[] below = new double[N];
          IntStream.range(top, tree.end()[top])
              .map(position -> tree.node()[position])
              .forEach(site -> below[site] = x[site]);
          double[] left =
              DenseAnswers.residual(
                  Stream.concat(columns.stream(), Stream.of(below)).toList(), problem.response());
          best = Math.min(best, DenseAnswers.dot(left, left));
        }
      }
      return best;
    }
  }

  /** The first passes make one cut each. */
  @Property(tries = 15, seed = "1")
  void eachEarlyCutIsTheBestOfAllEdges(@ForAll long seed) {
    Case given = Case.of(seed);
    for (int cuts = 1; cuts <= 2; cuts++) {
      double squares = given.problem.rss(given.problem.residual(given.fit(cuts)));
      assertThat(squares)
          .isCloseTo(given.bestAfter(given.fit(cuts - 1)[0]), withinPercentage(1e-3));
    }
  }

  @Property(tries = 15, seed = "1")
  void itMakesTheCutsAskedForAndFitsEachSegment(@ForAll long seed) {
    Case given = Case.of(seed);
    double[][] beta = given.fit(12);
    Partition partition = Partition.ofSlopes(given.problem.graph(), beta);
    assertThat(partition.count()).isEqualTo(13);
    assertThat(beta[0])
        .containsExactly(new PartitionFit(given.problem, partition).beta()[0], within(1e-3));
  }
}
