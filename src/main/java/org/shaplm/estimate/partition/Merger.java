package org.shaplm.estimate.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

/**
 * Merges adjacent clusters, weakest first, while the log likelihood that their difference gains
 * does not pay for one more cluster and for their border.
 */
final class Merger {
  private final Graph graph;
  private final Partition partition;
  private final Contrasts contrasts;
  private final BoundaryRules rules;
  private final double price;
  private final int[] rows;
  private final int[] mergedInto;

  /** Per cluster, the number of edges to each neighbouring one. */
  private final List<Map<Integer, Integer>> borders = new ArrayList<>();

  Merger(
      Metric<?> metric,
      Partition partition,
      Contrasts contrasts,
      BoundaryRules rules,
      double price) {
    graph = metric.graph();
    this.partition = partition;
    this.contrasts = contrasts;
    this.rules = rules;
    this.price = price;
    rows = new int[partition.count()];
    mergedInto = new int[rows.length];
    for (int c = 0; c < rows.length; c++) {
      mergedInto[c] = c;
      borders.add(new TreeMap<>());
    }
    for (int[] label : partition.label()) {
      measure(label, metric.siteOfRow());
    }
  }

  private void measure(int[] label, int[] siteOfRow) {
    for (int site : siteOfRow) {
      rows[label[site]]++;
    }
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

  Partition run() {
    boolean merged = true;
    while (merged) {
      merged = false;
      List<Pair> weak = new ArrayList<>();
      for (int a = 0; a < rows.length; a++) {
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
    int fewer = Math.min(rows[a], rows[b]);
    double cost = price * (rules.cost(borders.get(a).getOrDefault(b, 0)) + contrasts.cost(a, b));
    double worth = contrasts.gain(a, b, fewer) / cost;
    return fewer < rules.leastRows() ? worth / (2 + worth) : worth;
  }

  /** Merges b into the lower-numbered a. */
  private void merge(int a, int b) {
    contrasts.merge(a, b);
    mergedInto[b] = a;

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
