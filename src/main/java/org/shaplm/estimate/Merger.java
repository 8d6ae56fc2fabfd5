package org.shaplm.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.geometry.Graph;
import org.shaplm.linalg.Dense;

/**
 * Merges adjacent clusters, weakest first, while the log likelihood that their difference gains
 * does not pay for one more cluster and for their border.
 */
final class Merger {
  /** Per edge. Less than the sampler charges, as the many nearby boundaries all count in favour. */
  private static final double BORDER_COST = 0.2;

  /** Times log n, where n counts as at least {@link #FEW_ROWS}: BIC is lax on small samples. */
  private static final double CLUSTER_COST = 0.8;

  private static final int FEW_ROWS = 1000;

  /** Fewer rows than this are outliers, not a region. */
  private static final int LEAST_ROWS = 4;

  private final ErrorModel errors;
  private final Partition partition;
  private final double price;
  private final double clusterCost;
  private final double[] slope;
  private final double[] mass;
  private final double @Nullable [][] covariance;

  private final int[] rows;
  private final int[] mergedInto;

  /** Per cluster, the number of edges to each neighbouring one. */
  private final List<Map<Integer, Integer>> borders = new ArrayList<>();

  private Merger(
      Background background,
      Partition partition,
      double[] slope,
      double @Nullable [][] covariance,
      double price) {
    FusionProblem problem = background.problem();
    errors = background.errors();
    this.partition = partition;
    this.slope = slope;
    this.covariance = covariance;
    this.price = price;
    clusterCost = CLUSTER_COST * StrictMath.log(Math.max(FEW_ROWS, problem.rows()));
    int count = partition.count();
    mass = new double[count];

    rows = new int[count];
    mergedInto = new int[count];
    for (int c = 0; c < count; c++) {
      mergedInto[c] = c;
      mass[c] = 1e-9;
      borders.add(new TreeMap<>());
    }
    for (int k = 0; k < problem.covariateCount(); k++) {
      measure(problem, k);
    }
  }

  /** Holds the intercept and all other slopes fixed. That overstates gains, but is very cheap. */
  static Partition roughly(
      Background background, Partition partition, double[][] beta, double price) {
    FusionProblem problem = background.problem();
    double[] residual = problem.residual(beta);
    double[] slope = new double[partition.count()];
    Merger merger = new Merger(background, partition, slope, null, price);
    for (int k = 0; k < beta.length; k++) {
      double[] x = problem.covariates()[k];
      for (int i = 0; i < x.length; i++) {
        int site = problem.siteOfRow()[i];
        int c = partition.label()[k][site];
        slope[c] +=
            problem.weight()[i] * x[i] * (residual[i] + x[i] * beta[k][site]) / merger.mass[c];
      }
    }
    return merger.run(problem.graph());
  }

  /** Lets the intercept and all other slopes adjust to each merge. */
  static Partition exactly(Background background, PartitionFit fit, double price) {
    double[][] covariance = new double[fit.slope().length][];
    Arrays.setAll(covariance, fit::covariance);
    return new Merger(background, fit.partition(), fit.slope().clone(), covariance, price)
        .run(background.problem().graph());
  }

  private void measure(FusionProblem problem, int k) {
    int[] label = partition.label()[k];
    double[] x = problem.covariates()[k];
    for (int i = 0; i < x.length; i++) {
      int c = label[problem.siteOfRow()[i]];
      mass[c] += problem.weight()[i] * x[i] * x[i];
      rows[c]++;
    }

    Graph graph = problem.graph();
    for (int e = 0; e < graph.edgeCount(); e++) {
      int a = label[graph.from()[e]];
      int b = label[graph.to()[e]];
      if (a != b) {
        borders.get(a).merge(b, 1, Integer::sum);
        borders.get(b).merge(a, 1, Integer::sum);
      }
    }
  }

  private record Pair(int a, int b, double worth) {}

  private Partition run(Graph graph) {
    boolean merged = true;
    while (merged) {
      merged = false;
      List<Pair> weak = new ArrayList<>();
      for (int a = 0; a < slope.length; a++) {
        for (int b : borders.get(a).keySet()) {
          double worth = b > a ? worth(a, b) : 1;
          if (worth < 1) {
            weak.add(new Pair(a, b, worth));
          }
        }
      }
      weak.sort(Comparator.comparingDouble(Pair::worth));
      // A merge changes its neighbours' worth, so only the weakest few go before a fresh look.
      for (Pair pair : weak.subList(0, (weak.size() + 9) / 10)) {
        if (mergedInto[pair.a()] == pair.a()
            && mergedInto[pair.b()] == pair.b()
            && worth(pair.a(), pair.b()) < 1) {
          merge(pair.a(), pair.b());
          merged = true;
        }
      }
    }
    for (int c = 0; c < mergedInto.length; c++) {
      mergedInto[c] = mergedInto[mergedInto[c]];
    }
    int[][] labels =
        Arrays.stream(partition.label())
            .map(label -> Arrays.stream(label).map(c -> mergedInto[c]).toArray())
            .toArray(int[][]::new);
    return Partition.of(graph, labels);
  }

  /** The gain of keeping two clusters apart, over its cost. */
  private double worth(int a, int b) {
    double difference = slope[a] - slope[b];
    double square = difference * difference / variance(a, b) / errors.inflation();
    double gain = errors.loss(square, Math.min(rows[a], rows[b]));
    double worth = gain / (price * (clusterCost + BORDER_COST * borders.get(a).getOrDefault(b, 0)));
    return Math.min(rows[a], rows[b]) < LEAST_ROWS ? worth / (2 + worth) : worth;
  }

  private double variance(int a, int b) {
    double apart = 1 / mass[a] + 1 / mass[b];
    return covariance == null
        ? apart
        : Math.max(1e-6 * apart, covariance[a][a] + covariance[b][b] - 2 * covariance[a][b]);
  }

  /** Merges b into the lower-numbered a. */
  private void merge(int a, int b) {
    if (covariance == null) {
      slope[a] = (mass[a] * slope[a] + mass[b] * slope[b]) / (mass[a] + mass[b]);
    } else {
      double variance = variance(a, b);
      double[] contrast = covariance[a].clone();
      Dense.add(contrast, -1, covariance[b]);
      Dense.add(slope, (slope[b] - slope[a]) / variance, contrast);
      for (int c = 0; c < contrast.length; c++) {
        Dense.add(covariance[c], -contrast[c] / variance, contrast);
      }
    }
    mergedInto[b] = a;
    mass[a] += mass[b];

    rows[a] += rows[b];
    borders
        .get(b)
        .forEach(
            (other, edges) -> {
              borders.get(other).remove(b);
              if (other != a) {
                borders.get(a).merge(other, edges, Integer::sum);
                borders.get(other).merge(a, edges, Integer::sum);
              }
            });
    borders.get(b).clear();
  }
}
