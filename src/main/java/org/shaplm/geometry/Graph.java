package org.shaplm.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.shaplm.Internal;

/**
 * An undirected graph. The edges at node i are at the positions from {@code start()[i]} up to
 * {@code start()[i + 1]} of {@code neighbour()} and {@code edge()}. The arrays are shared with the
 * caller and must not be changed.
 */
@Internal
public final class Graph implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] from;
  private final int[] to;
  private final double[] length;
  private final int[] start;
  private final int[] neighbour;
  private final int[] edge;

  /** The edges keep the order given. */
  public Graph(int nodes, int[] from, int[] to, double[] length) {
    if (from.length != to.length || from.length != length.length) {
      throw new IllegalArgumentException("The edge arrays differ in length");
    }
    this.from = from;
    this.to = to;
    this.length = length;
    this.start = new int[nodes + 1];
    for (int e = 0; e < from.length; e++) {
      start[from[e] + 1]++;
      start[to[e] + 1]++;
    }
    for (int i = 0; i < nodes; i++) {
      start[i + 1] += start[i];
    }
    this.neighbour = new int[2 * from.length];
    this.edge = new int[2 * from.length];
    int[] next = Arrays.copyOf(start, nodes);
    for (int e = 0; e < from.length; e++) {
      neighbour[next[from[e]]] = to[e];
      edge[next[from[e]]++] = e;
      neighbour[next[to[e]]] = from[e];
      edge[next[to[e]]++] = e;
    }
  }

  public int size() {
    return start.length - 1;
  }

  public int edgeCount() {
    return from.length;
  }

  public int[] from() {
    return from;
  }

  public int[] to() {
    return to;
  }

  public double[] length() {
    return length;
  }

  public int[] start() {
    return start;
  }

  public int[] neighbour() {
    return neighbour;
  }

  public int[] edge() {
    return edge;
  }

  /** The connected parts of equal labels, numbered from 0 in the order of their first nodes. */
  public int[] components(int[] label) {
    return components(e -> label[from[e]] == label[to[e]]);
  }

  /** The parts that some of the edges connect, numbered in the same way. */
  public int[] components(IntPredicate joins) {
    DisjointSets sets = new DisjointSets(size());
    for (int e = 0; e < from.length; e++) {
      if (joins.test(e)) {
        sets.join(from[e], to[e]);
      }
    }
    int[] part = new int[size()];
    sets.number(part);
    return part;
  }
}
