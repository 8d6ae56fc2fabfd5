package org.shaplm.estimate.inference;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.shaplm.geometry.Graph;

/** Two clusters of one slope, the lower number first. */
record Pair(int first, int second) {
  static Pair of(int one, int other) {
    return new Pair(Math.min(one, other), Math.max(one, other));
  }

  /** The clusters that an edge joins, in order. */
  static List<Pair> adjacent(Graph graph, int[] label) {
    Set<Pair> pairs =
        new TreeSet<>(Comparator.comparingInt(Pair::first).thenComparingInt(Pair::second));
    for (int e = 0; e < graph.edgeCount(); e++) {
      if (label[graph.from()[e]] != label[graph.to()[e]]) {
        pairs.add(of(label[graph.from()[e]], label[graph.to()[e]]));
      }
    }
    return List.copyOf(pairs);
  }
}
