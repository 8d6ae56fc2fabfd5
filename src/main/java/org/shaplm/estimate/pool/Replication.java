package org.shaplm.estimate.pool;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

/** Keeps those boundaries that searches of parts of the stations drew in the same place. */
final class Replication {
  /** The share of a border's edges that must run beside each part's boundaries. */
  private static final double LEAST_SHARE = 0.5;

  /**
   * Per part, how many of a border's edges run beside its boundaries; and last, how many there are.
   */
  private record Border(int first, int second, int[] edges) {
    double share() {
      return (double) Arrays.stream(edges).min().orElseThrow() / edges[edges.length - 1];
    }
  }

  private Replication() {}

  /**
   * Removes the border that the parts agree with least, until they agree with all that are left.
   */
  static Partition confirmed(Graph graph, Partition found, List<Partition> parts) {
    List<boolean[]> beside = parts.stream().map(part -> beside(graph, part.label()[0])).toList();
    Partition partition = found;
    while (partition.count() > 1) {
      Border weakest = weakest(graph, partition, beside);
      if (weakest.share() > LEAST_SHARE) {
        break;
      }
      int[] merged =
          Arrays.stream(partition.label()[0])
              .map(c -> c == weakest.second() ? weakest.first() : c)
              .toArray();
      partition = Partition.of(graph, new int[][] {merged});
    }
    return partition;
  }

  /** Whether each site has a neighbour in another cluster. */
  private static boolean[] beside(Graph graph, int[] label) {
    boolean[] beside = new boolean[label.length];
    for (int e = 0; e < graph.edgeCount(); e++) {
      if (label[graph.from()[e]] != label[graph.to()[e]]) {
        beside[graph.from()[e]] = true;
        beside[graph.to()[e]] = true;
      }
    }
    return beside;
  }

  private static Border weakest(Graph graph, Partition partition, List<boolean[]> beside) {
    int[] label = partition.label()[0];
    Map<Integer, Border> borders = new TreeMap<>();
    for (int e = 0; e < graph.edgeCount(); e++) {
      int from = graph.from()[e];
      int to = graph.to()[e];
      int first = Math.min(label[from], label[to]);
      int second = Math.max(label[from], label[to]);
      if (first < second) {
        int[] edges =
            borders
                .computeIfAbsent(
                    first * partition.count() + second,
                    unused -> new Border(first, second, new int[beside.size() + 1]))
                .edges();
        edges[beside.size()]++;
        for (int part = 0; part < beside.size(); part++) {
          edges[part] += beside.get(part)[from] || beside.get(part)[to] ? 1 : 0;
        }
      }
    }
    return Collections.min(borders.values(), Comparator.comparingDouble(Border::share));
  }
}
