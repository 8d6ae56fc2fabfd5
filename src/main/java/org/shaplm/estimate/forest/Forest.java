package org.shaplm.estimate.forest;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.shaplm.Internal;
import org.shaplm.estimate.design.Scale;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.TreeLasso;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.SpanningTree;
import org.shaplm.linalg.Dense;

/** The forest lasso's trees: random ones for the trials, and adaptive ones from their average. */
@Internal
public final class Forest {
  /** A smaller difference between standardised slopes is rounding. */
  private static final double ROUNDING = 1e-9;

  private Forest() {}

  /** A stream that depends only on the seed and on what it is for, not on who runs it or when. */
  public static SplittableRandom random(long seed, int round, int trial) {
    long base = new SplittableRandom(seed).nextLong();
    return new SplittableRandom(base + ((long) round << Integer.SIZE) + trial).split();
  }

  /** Shuffles folds of equal size. */
  public static int[] deal(int size, int count, SplittableRandom random) {
    int[] fold = new int[size];
    for (int i = 0; i < size; i++) {
      int other = random.nextInt(i + 1);
      fold[i] = fold[other];
      fold[other] = i % count;
    }
    return fold;
  }

  public static SpanningTree randomTree(Graph graph, SplittableRandom random) {
    double[] weight = new double[graph.edgeCount()];
    Arrays.setAll(weight, e -> random.nextDouble());
    return SpanningTree.minimum(graph, weight);
  }

  /**
   * A random tree that seldom crosses a place where {@code average} jumps.
   *
   * @param floorShare the share of the mean difference that every edge carries
   */
  static SpanningTree guidedTree(
      Graph graph, double[] average, double floorShare, SplittableRandom random) {
    double[] weight = differences(graph, average);
    double floor = floorShare * Scale.mean(weight) + ROUNDING;
    for (int e = 0; e < weight.length; e++) {
      weight[e] = (weight[e] + floor) * -StrictMath.log(1 - random.nextDouble());
    }
    return SpanningTree.minimum(graph, weight);
  }

  /** The mean of the trials' slopes, summed in the trials' order. */
  public static double[][] average(List<double[][]> trials) {
    double[][] mean = new double[trials.get(0).length][trials.get(0)[0].length];
    for (double[][] beta : trials) {
      for (int k = 0; k < mean.length; k++) {
        Dense.add(mean[k], 1.0 / trials.size(), beta[k]);
      }
    }
    return mean;
  }

  /** A tree and its edges' costs for each covariate. */
  public record Penalty(SpanningTree[] trees, double[][] costs) {
    public static Penalty uniform(Graph graph, SpanningTree[] trees) {
      double[][] costs = new double[trees.length][];
      double[] ones = new double[graph.edgeCount()];
      Arrays.fill(ones, 1);
      Arrays.fill(costs, ones);
      return new Penalty(trees, costs);
    }

    public static Penalty euclidean(Graph graph, int covariates) {
      SpanningTree[] trees = new SpanningTree[covariates];
      Arrays.fill(trees, SpanningTree.minimum(graph, graph.length()));
      return uniform(graph, trees);
    }

    /** The minimum spanning trees under the differences w of the average, with costs 1 / w. */
    public static Penalty adaptive(Graph graph, double[][] average) {
      SpanningTree[] trees = new SpanningTree[average.length];
      double[][] costs = new double[average.length][];
      for (int k = 0; k < trees.length; k++) {
        double[] weight = differences(graph, average[k]);
        trees[k] = SpanningTree.minimum(graph, weight);
        costs[k] = Arrays.stream(weight).map(w -> 1 / w).toArray();
      }
      return new Penalty(trees, costs);
    }

    public TreeLasso solver(FusionProblem problem) {
      return new TreeLasso(problem, trees, costs);
    }
  }

  private static double[] differences(Graph graph, double[] values) {
    double[] difference = new double[graph.edgeCount()];
    for (int e = 0; e < difference.length; e++) {
      double gap = Math.abs(values[graph.from()[e]] - values[graph.to()[e]]);
      difference[e] = gap < ROUNDING ? 0 : gap;
    }
    return difference;
  }
}
