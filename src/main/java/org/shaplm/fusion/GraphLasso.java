package org.shaplm.fusion;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.geometry.Graph;

/**
 * Minimises a {@link FusionProblem} plus {@code lambda sum_k sum_(i,j) |beta_k(i) - beta_k(j)|}
 * over every edge of its graph, starting from the last solution.
 *
 * <p>A proximal gradient step on the whole graph, exact by minimum cuts, splits and merges
 * clusters. Accelerated steps on the small graph of those clusters then settle their values. The
 * optimum is the fixed point of the first kind of step, which is the test for stopping.
 */
@Internal
public final class GraphLasso {
  private static final int MAX_ROUNDS = 200;
  private static final int MAX_STEPS = 1000;
  private static final double SAME_SLOPE = 1e-9;

  /** A node is a covariate at a site, or a global covariate; each covariate's first is here. */
  private final int[] firstNode;

  private final int[][] nodeOfRow;
  private final Graph graph;

  /** A diagonal bound on the curvature, which holds whatever the intercept removes. */
  private final double[] mass;

  private final GraphDenoiser denoiser;
  private FusionProblem problem;
  private double[] slope;

  /** Starts from the least-squares fit with one slope per covariate. */
  public GraphLasso(FusionProblem problem) {
    this.problem = problem;
    int p = problem.covariateCount();
    firstNode = new int[p + 1];
    nodeOfRow = new int[p][];
    for (int k = 0; k < p; k++) {
      int first = firstNode[k];
      boolean global = problem.global()[k];
      firstNode[k + 1] = first + (global ? 1 : problem.graph().size());
      nodeOfRow[k] =
          Arrays.stream(problem.siteOfRow()).map(s -> global ? first : first + s).toArray();
    }
    int[] from = perCovariate(problem.graph().from());
    double[] ones = new double[from.length];
    Arrays.fill(ones, 1);
    graph = new Graph(firstNode[p], from, perCovariate(problem.graph().to()), ones);
    mass = curvatureBound();
    denoiser = new GraphDenoiser(graph, mass, ones);
    slope = new double[graph.size()];
    double[] start = new PartitionFit(problem, Partition.whole(problem.graph(), p)).slope();
    for (int k = 0; k < p; k++) {
      Arrays.fill(slope, firstNode[k], firstNode[k + 1], start[k]);
    }
  }

  /** Changes the intercept for another with the same weights, keeping the solution as a start. */
  public void setProblem(FusionProblem other) {
    problem = other;
  }

  /** Before any solve: within a factor of 2 above the least lambda at which nothing splits. */
  public double lambdaMax() {
    double[] pull = pull(slope);
    double[] target = new double[slope.length];
    Arrays.setAll(target, i -> slope[i] + pull[i] / mass[i]);
    double bound = Math.max(1e-9, Arrays.stream(pull).map(Math::abs).sum());
    while (bound > 1e-9 && count(clusters(denoiser.solve(target, bound / 2))) == nodeOfRow.length) {
      bound /= 2;
    }
    return bound / problem.rows();
  }

  /**
   * Returns whether it converged.
   *
   * @param tolerance for a step's squared length, relative to the residual sum of squares
   */
  public boolean solve(double lambda, double tolerance) {
    double capacity = lambda * problem.rows();
    boolean converged = false;
    for (int round = 0; round < MAX_ROUNDS && !converged; round++) {
      double small = tolerance * (rss() + 1e-9 * problem.rows());
      double[] target = pull(slope);
      Arrays.setAll(target, i -> slope[i] + target[i] / mass[i]);
      double[] stepped = denoiser.solve(target, capacity);
      double length = product(mass, stepped, slope, stepped, slope);
      converged = length <= small;
      slope = settle(stepped, capacity, Math.max(small / 4, length / 1000));
    }
    return converged;
  }

  /** Per covariate, then site; exactly equal within a cluster. */
  public double[][] beta() {
    double[][] beta = new double[nodeOfRow.length][problem.graph().size()];
    for (int k = 0; k < beta.length; k++) {
      if (problem.global()[k]) {
        Arrays.fill(beta[k], slope[firstNode[k]]);
      } else {
        System.arraycopy(slope, firstNode[k], beta[k], 0, beta[k].length);
      }
    }
    return beta;
  }

  /** Over all covariates. */
  public int clusterCount() {
    return count(clusters(slope));
  }

  public double rss() {
    return problem.rss(residual(slope));
  }

  /** FISTA with restarts, over slopes that are constant on the clusters of the start. */
  private double[] settle(double[] start, double capacity, double small) {
    int[] cluster = clusters(start);
    double[] total = sums(cluster, mass, count(cluster));
    Graph borders = borders(cluster, total.length);
    GraphDenoiser reduced = new GraphDenoiser(borders, total, borders.length());
    double[] value = new double[total.length];
    for (int i = 0; i < start.length; i++) {
      value[cluster[i]] = start[i];
    }
    double[] ahead = value.clone();
    int run = 0;
    for (int step = 0; step < MAX_STEPS; step++) {
      double[] target = sums(cluster, pull(spread(cluster, ahead)), total.length);
      Arrays.setAll(target, c -> ahead[c] + target[c] / total[c]);
      double[] next = reduced.solve(target, capacity);
      boolean settled = product(total, next, ahead, next, ahead) <= small;
      run = product(total, next, ahead, next, value) < 0 ? 0 : run + 1;
      for (int c = 0; c < next.length; c++) {
        ahead[c] = next[c] + run / (run + 3.0) * (next[c] - value[c]);
      }
      value = next;
      if (settled) {
        break;
      }
    }
    return spread(cluster, value);
  }

  /** The graph of adjacent clusters, where a length is the number of edges on the border. */
  private Graph borders(int[] cluster, int count) {
    Map<Long, Integer> edges = new TreeMap<>();
    for (int e = 0; e < graph.edgeCount(); e++) {
      long a = cluster[graph.from()[e]];
      long b = cluster[graph.to()[e]];
      if (a != b) {
        edges.merge(Math.min(a, b) * count + Math.max(a, b), 1, Integer::sum);
      }
    }
    return new Graph(
        count,
        edges.keySet().stream().mapToInt(key -> (int) (key / count)).toArray(),
        edges.keySet().stream().mapToInt(key -> (int) (key % count)).toArray(),
        edges.values().stream().mapToDouble(Integer::doubleValue).toArray());
  }

  private int[] clusters(double[] slopes) {
    return graph.components(
        e -> Math.abs(slopes[graph.from()[e]] - slopes[graph.to()[e]]) <= SAME_SLOPE);
  }

  private double[] residual(double[] slopes) {
    double[] residual = problem.response().clone();
    for (int k = 0; k < nodeOfRow.length; k++) {
      double[] x = problem.covariates()[k];
      int[] node = nodeOfRow[k];
      for (int i = 0; i < residual.length; i++) {
        residual[i] -= x[i] * slopes[node[i]];
      }
    }
    problem.intercept().residualize(residual);
    return residual;
  }

  /** The smooth part's gradient, times -n. */
  private double[] pull(double[] slopes) {
    double[] residual = residual(slopes);
    double[] weight = problem.weight();
    double[] pull = new double[slopes.length];
    for (int k = 0; k < nodeOfRow.length; k++) {
      double[] x = problem.covariates()[k];
      int[] node = nodeOfRow[k];
      for (int i = 0; i < residual.length; i++) {
        pull[node[i]] += weight[i] * x[i] * residual[i];
      }
    }
    return pull;
  }

  /** The floor keeps a site where a covariate is zero from having no mass. */
  private double[] curvatureBound() {
    double[] bound = new double[graph.size()];
    for (int i = 0; i < problem.rows(); i++) {
      double size = 0;
      for (double[] x : problem.covariates()) {
        size += Math.abs(x[i]);
      }
      for (int k = 0; k < nodeOfRow.length; k++) {
        bound[nodeOfRow[k][i]] += problem.weight()[i] * Math.abs(problem.covariates()[k][i]) * size;
      }
    }
    return Arrays.stream(bound).map(value -> Math.max(value, 0.01)).toArray();
  }

  private int[] perCovariate(int[] sites) {
    return IntStream.range(0, nodeOfRow.length)
        .filter(k -> !problem.global()[k])
        .flatMap(k -> Arrays.stream(sites).map(site -> firstNode[k] + site))
        .toArray();
  }

  private static int count(int[] cluster) {
    return Arrays.stream(cluster).max().orElse(-1) + 1;
  }

  private static double[] sums(int[] cluster, double[] values, int count) {
    double[] sums = new double[count];
    for (int i = 0; i < values.length; i++) {
      sums[cluster[i]] += values[i];
    }
    return sums;
  }

  private static double[] spread(int[] cluster, double[] values) {
    double[] spread = new double[cluster.length];
    for (int i = 0; i < spread.length; i++) {
      spread[i] = values[cluster[i]];
    }
    return spread;
  }

  /** The weighted inner product of a - b and c - d. */
  private static double product(double[] weight, double[] a, double[] b, double[] c, double[] d) {
    double sum = 0;
    for (int i = 0; i < weight.length; i++) {
      sum += weight[i] * (a[i] - b[i]) * (c[i] - d[i]);
    }
    return sum;
  }
}
