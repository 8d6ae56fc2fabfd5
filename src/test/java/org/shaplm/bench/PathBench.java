package org.shaplm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.shaplm.Fixtures;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.TreeLasso;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.NeighbourGraph;
import org.shaplm.geometry.Sites;
import org.shaplm.geometry.SpanningTree;
import org.shaplm.model.Observations;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;
import org.shaplm.spline.SplineSpace;

/** Times one tree-lasso path, and writes the same problem for {@code scripts/peers/glmnet.R}. */
public final class PathBench {
  private static final int STEPS = 100;

  private final Basis basis;
  private final FusionProblem problem;
  private final SpanningTree[] trees = new SpanningTree[2];
  private final double[][] costs = new double[2][];

  private PathBench(int n) {
    Observations drawn =
        new Scenario(Layout.PAPER, n, 2, 10, Noise.GAUSSIAN).draw(1).observations();
    Sites sites = Sites.of(drawn.points());
    int[] order = new int[n];
    IntStream.range(0, n).forEach(row -> order[sites.siteOfRow()[row]] = row);
    Observations data = drawn.select(order);
    Graph graph = NeighbourGraph.of(sites.points(), Domain.of(Layout.PAPER.outline()));
    // C5 sextics on three triangles: exactly 30 columns, and dense ones.
    Mesh mesh =
        new Mesh(
            new double[] {0, 1, 1, 0.5, 0},
            new double[] {0, 0, 1, 1, 1},
            new int[] {0, 1, 3, 1, 2, 3, 0, 3, 4});
    basis = new Basis(SplineSpace.exact(mesh, 6, 5), data.points());
    double[][] x = {data.covariate(0), data.covariate(1)};
    problem =
        new FusionProblem(
            data.response(), x, new boolean[2], IntStream.range(0, n).toArray(), graph, smoother());
    Random random = new Random(1);
    Arrays.setAll(
        trees, k -> SpanningTree.minimum(graph, random.doubles(graph.edgeCount()).toArray()));
    Arrays.fill(costs, Fixtures.ones(graph.edgeCount()));
  }

  /** Takes the number of sites and a folder for the peer's files; prints seconds. */
  public static void main(String[] args) throws IOException {
    PathBench bench = new PathBench(Integer.parseInt(args[0]));
    double[] lambdas = bench.lambdas();
    bench.write(Path.of(args[1]), lambdas);
    System.out.println(Stopwatch.median(5, run -> bench.path(lambdas)));
  }

  private Smoother smoother() {
    return new Smoother(basis, Fixtures.ones(basis.rows()), 0);
  }

  private double[] lambdas() {
    TreeLasso solver = new TreeLasso(problem, trees, costs);
    double top = solver.lambdaMax();
    double lambda = top;
    while (solver.cutCount() < problem.rows() / 4) {
      lambda *= 0.97;
      solver.solve(lambda);
    }
    double ratio = lambda / top;
    return IntStream.range(0, STEPS)
        .mapToDouble(i -> top * Math.pow(ratio, i / (STEPS - 1.0)))
        .toArray();
  }

  private List<double[][]> path(double[] lambdas) {
    TreeLasso solver = new TreeLasso(problem.with(smoother()), trees, costs);
    List<double[][]> fits = new ArrayList<>();
    for (double lambda : lambdas) {
      if (!solver.solve(lambda)) {
        throw new AssertionError("not optimal at " + lambda);
      }
      fits.add(solver.beta());
    }
    return fits;
  }

  private double objective(double[][] beta, double lambda) {
    double objective = problem.rss(problem.residual(beta)) / (2 * problem.rows());
    for (int k = 0; k < 2; k++) {
      int[] node = trees[k].node();
      for (int position = 1; position < node.length; position++) {
        objective +=
            lambda * Math.abs(beta[k][node[position]] - beta[k][node[trees[k].parent()[position]]]);
      }
    }
    return objective;
  }

  private void write(Path folder, double[] lambdas) throws IOException {
    List<double[][]> fits = path(lambdas);
    List<String> path = new ArrayList<>();
    for (int i = 0; i < STEPS; i++) {
      path.add(lambdas[i] + " " + objective(fits.get(i), lambdas[i]));
    }
    Files.write(folder.resolve("path.txt"), path);
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < problem.rows(); i++) {
      double[] columns = new double[basis.space().dimension()];
      basis.addRow(i, 1, columns);
      StringBuilder row = new StringBuilder().append(problem.response()[i]);
      for (int k = 0; k < 2; k++) {
        row.append(
            " " + problem.covariates()[k][i] + " " + trees[k].node()[i] + " " + trees[k].end()[i]);
      }
      rows.add(
          row
              + " "
              + Arrays.stream(columns).mapToObj(Double::toString).collect(Collectors.joining(" ")));
    }
    Files.write(folder.resolve("rows.txt"), rows);
  }
}
