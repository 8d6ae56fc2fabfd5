package org.shaplm.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.shaplm.Fixtures;
import org.shaplm.Reference;
import org.shaplm.Shared;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.SpanningTree;
import org.shaplm.linalg.Dense;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Intercept;
import org.shaplm.spline.Smoother;
import org.shaplm.spline.SplineSpace;

class TreeLassoTest {
  @Test
  void matchesTheReferenceAnswers() {
    Shared.Csv table = Shared.csv("reference/fusion/points.csv");
    Shared.Csv solutions = Shared.csv("reference/fusion/solutions.csv");
    Shared.Csv cases = Shared.csv("reference/fusion/cases.csv");
    int n = table.rows().size();
    Basis basis = new Basis(SplineSpace.exact(Reference.mesh(), 3, 1), Reference.points(table));
    var names = cases.text("case").stream().filter(name -> name.contains("tree")).toList();
    assertThat(names).hasSize(4);
    for (String name : names) {
      Shared.Csv one = cases.where("case", name);
      Shared.Csv edges = Shared.csv("reference/fusion/edges_" + one.text("edges").get(0) + ".csv");
      Graph[] graphs = new Graph[2];
      for (int k = 0; k < 2; k++) {
        Shared.Csv own = edges.where("covariate", "x" + (k + 1));
        graphs[k] = new Graph(n, own.integers("from"), own.integers("to"), own.numbers("penalty"));
      }
      Smoother smoother = new Smoother(basis, Fixtures.ones(n), one.numbers("rho")[0]);
      double[][] x = {table.numbers("x1"), table.numbers("x2")};
      FusionProblem problem =
          new FusionProblem(
              table.numbers("y"),
              x,
              new boolean[2],
              IntStream.range(0, n).toArray(),
              graphs[0],
              smoother);
      double lambda = one.numbers("lambda")[0];
      TreeLasso solver = solver(problem, graphs);

      assertThat(solver.solve(lambda)).isTrue();
      double[][] beta = solver.beta();
      double[] psi = smoother.coefficients(problem.partialResidual(beta));
      double objective =
          problem.rss(problem.residual(beta)) / (2 * n)
              + smoother.rho() * basis.space().roughness(psi);
      for (int k = 0; k < 2; k++) {
        assertThat(beta[k])
            .containsExactly(solutions.numbers(name + ":beta_x" + (k + 1)), within(1e-4));
        for (int e = 0; e < n - 1; e++) {
          objective += lambda * graphs[k].length()[e] * Math.abs(jump(graphs[k], beta[k], e));
        }
      }
      assertThat(objective).as(name).isLessThanOrEqualTo(one.numbers("objective")[0] * (1 + 1e-7));
    }
  }

  /** Stacked rows, zeros in a covariate, weights, fused edges and more cuts than rows can bear. */
  @Property(tries = 120, seed = "2")
  void meetsTheOptimalityConditions(
      @ForAll @IntRange(min = 5, max = 70) int sites,
      @ForAll @IntRange(min = 1, max = 4) int p,
      @ForAll long seed) {
    Random random = new Random(seed);
    int n = sites + 10 + random.nextInt(20);
    int[] siteOfRow =
        IntStream.range(0, n).map(i -> i < sites ? i : random.nextInt(sites)).toArray();
    double[] weight = random.doubles(n, 0.2, 3).toArray();
    SplineSpace space = SplineSpace.exact(Fixtures.grid(2, 0.2, random), 2, 1);
    Intercept intercept =
        random.nextBoolean()
            ? Intercept.none(weight)
            : new Smoother(new Basis(space, Fixtures.points(n, random)), weight, 1e-4);
    double[][] x = new double[p][];
    Graph[] graphs = new Graph[p];
    for (int k = 0; k < p; k++) {
      double zeros = random.nextInt(2) * 0.5;
      x[k] = random.doubles(n).map(u -> u < zeros ? 0 : 1 + random.nextGaussian()).toArray();
      int[] from =
          IntStream.range(1, sites).map(s -> s - 1 - random.nextInt(Math.min(s, 4))).toArray();
      double[] cost =
          random.doubles(sites - 1).map(u -> u < 0.1 ? Double.POSITIVE_INFINITY : u).toArray();
      graphs[k] = new Graph(sites, from, IntStream.range(1, sites).toArray(), cost);
    }
    FusionProblem problem =
        new FusionProblem(
            Fixtures.normals(n, random), x, new boolean[p], siteOfRow, graphs[0], intercept);
    TreeLasso solver = solver(problem, graphs);
    for (double share : new double[] {1.001, 0.9, 0.3, 0.05, 0.003, 0.2}) {
      double lambda = share * solver.lambdaMax() + 1e-12;
      assertThat(solver.solve(lambda)).isTrue();
      assertThat(solver.cutCount() == 0).isEqualTo(share > 1 || solver.lambdaMax() == 0);
      double[][] beta = solver.beta();
      for (int k = 0; k < p; k++) {
        checkEdges(problem, graphs[k], beta, k, lambda);
      }
    }
  }

  /** Forms each edge's column outright; edge e joins node e + 1 to a lower one. */
  private static void checkEdges(
      FusionProblem problem, Graph tree, double[][] beta, int k, double lambda) {
    double[] residual = problem.residual(beta);
    double[] x = problem.covariates()[k];
    assertThat(Dense.dot(problem.weight(), x, residual)).isCloseTo(0, within(1e-6));
    for (int e = 0; e < tree.edgeCount(); e++) {
      double[] column = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        int node = problem.siteOfRow()[i];
        while (node > e + 1) {
          node = tree.from()[node - 1];
        }
        column[i] = node == e + 1 ? x[i] : 0;
      }
      double pull = Dense.dot(problem.weight(), column, residual) / x.length;
      double bound = lambda * tree.length()[e];
      double jump = jump(tree, beta[k], e);
      assertThat(Math.abs(pull)).isLessThanOrEqualTo(bound * (1 + 1e-6) + 1e-9);
      if (jump != 0) {
        assertThat(pull).isCloseTo(Math.signum(jump) * bound, within(1e-6 * bound + 1e-9));
      }
    }
  }

  private static double jump(Graph graph, double[] beta, int e) {
    return beta[graph.to()[e]] - beta[graph.from()[e]];
  }

  /** Each graph is a tree whose lengths are its costs. */
  private static TreeLasso solver(FusionProblem problem, Graph[] graphs) {
    SpanningTree[] trees =
        Arrays.stream(graphs)
            .map(graph -> SpanningTree.of(graph, IntStream.range(0, graph.edgeCount()).toArray()))
            .toArray(SpanningTree[]::new);
    return new TreeLasso(
        problem, trees, Arrays.stream(graphs).map(Graph::length).toArray(double[][]::new));
  }
}
