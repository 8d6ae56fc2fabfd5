package org.shaplm.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.Fixtures;
import org.shaplm.Reference;
import org.shaplm.Shared;
import org.shaplm.estimate.Estimators;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.NeighbourGraph;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Method;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Scores;
import org.shaplm.simulation.Simulation;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;
import org.shaplm.spline.SplineSpace;

class GraphLassoTest {
  @ParameterizedTest
  @ValueSource(strings = {"graph_lambda0.002", "graph_lambda0.0005"})
  void matchesTheReferenceObjective(String name) {
    Shared.Csv table = Shared.csv("reference/fusion/points.csv");
    Shared.Csv one = Shared.csv("reference/fusion/cases.csv").where("case", name);
    Shared.Csv edges = Shared.csv("reference/fusion/edges_graph.csv").where("covariate", "x1");
    int n = table.rows().size();
    Graph graph =
        new Graph(n, edges.integers("from"), edges.integers("to"), edges.numbers("penalty"));
    Basis basis = new Basis(SplineSpace.exact(Reference.mesh(), 3, 1), Reference.points(table));
    Smoother smoother = new Smoother(basis, Fixtures.ones(n), one.numbers("rho")[0]);
    double[][] x = {table.numbers("x1"), table.numbers("x2")};
    int[] sites = IntStream.range(0, n).toArray();
    FusionProblem problem =
        new FusionProblem(table.numbers("y"), x, new boolean[2], sites, graph, smoother);
    double lambda = one.numbers("lambda")[0];
    GraphLasso solver = new GraphLasso(problem);

    assertThat(solver.solve(lambda, 1e-14)).isTrue();
    double[][] beta = solver.beta();
    double[] psi = smoother.coefficients(problem.partialResidual(beta));
    double objective = solver.rss() / (2 * n) + smoother.rho() * basis.space().roughness(psi);
    for (double[] slope : beta) {
      for (int e = 0; e < graph.edgeCount(); e++) {
        objective += lambda * Math.abs(slope[graph.from()[e]] - slope[graph.to()[e]]);
      }
    }
    assertThat(objective / one.numbers("objective")[0]).isCloseTo(1, within(1e-7));
    assertThat(Partition.ofSlopes(graph, beta).count()).isEqualTo(solver.clusterCount());
  }

  /** The oracle is coordinate ascent on the dual, which is slow but has nothing in common. */
  @Property(tries = 60, seed = "1")
  void denoisingIsExactFromAWarmFlow(@ForAll long seed) {
    Random random = new Random(seed);
    Graph graph = NeighbourGraph.of(Fixtures.points(25, random), Domain.of(Layout.NONE.outline()));
    double[] mass = random.doubles(25, 0.2, 3).toArray();
    double[] cost = random.doubles(graph.edgeCount(), 0.5, 2).toArray();
    GraphDenoiser denoiser = new GraphDenoiser(graph, mass, cost);
    for (double lambda : new double[] {0.1, 0.5, 0.02}) {
      double[] target = random.ints(25, -2, 3).asDoubleStream().toArray();
      double[] level = target.clone();
      double[] flow = new double[cost.length];
      for (int step = 0; step < 3000 * flow.length; step++) {
        int e = step % flow.length;
        int a = graph.from()[e];
        int b = graph.to()[e];
        double wanted = flow[e] + (level[a] - level[b]) / (1 / mass[a] + 1 / mass[b]);
        double change = Math.max(-lambda * cost[e], Math.min(lambda * cost[e], wanted)) - flow[e];
        flow[e] += change;
        level[a] -= change / mass[a];
        level[b] += change / mass[b];
      }
      assertThat(denoiser.solve(target, lambda)).containsExactly(level, within(1e-8));
    }
  }

  @Test
  void theMethodFindsTheSlopesAndKeepsAGlobalOneWhole() {
    Simulation truth = new Scenario(Layout.HOLE, 500, 2, 10, Noise.GAUSSIAN).draw(1);
    FitOptions.Builder options = FitOptions.builder().method(Method.GRAPH_LASSO);
    Fit fit = Estimators.fit(truth.observations(), options.build());
    assertThat(Scores.meanSquaredError(truth.beta(), fit.estimates().beta())).isLessThan(0.15);
    Fit global =
        Estimators.fit(truth.observations(), options.globalCovariates(List.of("x2")).build());
    assertThat(Arrays.stream(global.estimates().beta()[1]).distinct()).hasSize(1);
    assertThat(Scores.clusterCount(global.estimates().cluster()[0])).isGreaterThan(1);
  }
}
