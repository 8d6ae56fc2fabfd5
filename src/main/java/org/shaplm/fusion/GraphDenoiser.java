package org.shaplm.fusion;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.shaplm.geometry.Graph;

/**
 * Minimises {@code sum mass (u - target)^2 / 2 + lambda sum cost |u(from) - u(to)|} on a graph,
 * exactly, by minimum cuts.
 *
 * <p>A connected block is level if a flow within the edges' capacities, lambda times cost, can even
 * it out. Otherwise the minimum cut parts the nodes above its mean from those below, and each side
 * is solved alone. The flow is kept from one cut to the next and from one call to the next.
 */
final class GraphDenoiser {
  private static final double ROUNDING = 1e-13;

  private final Graph graph;
  private final double[] mass;
  private final double[] cost;

  /** From an edge's first node to its second, as a share of its capacity. */
  private final double[] flow;

  private final double[] excess;
  private final double[] level;

  /** A block is a range of this order, and is named by the range's start. */
  private final int[] order;

  private final int[] block;
  private final int[] height;
  private final int[] queue;
  private final Deque<int[]> pending = new ArrayDeque<>();
  private double lambda;

  /** Masses and costs must be positive. */
  GraphDenoiser(Graph graph, double[] mass, double[] cost) {
    this.graph = graph;
    this.mass = mass;
    this.cost = cost;
    this.flow = new double[graph.edgeCount()];
    this.excess = new double[graph.size()];
    this.level = new double[graph.size()];
    this.order = new int[graph.size()];
    this.block = new int[graph.size()];
    this.height = new int[graph.size()];
    this.queue = new int[graph.size()];
  }

  double[] solve(double[] target, double lambda) {
    this.lambda = lambda;
    double largest = 0;
    for (int i = 0; i < order.length; i++) {
      order[i] = i;
      excess[i] = mass[i] * target[i];
      largest = Math.max(largest, Math.abs(target[i]));
    }
    for (int e = 0; e < flow.length; e++) {
      excess[graph.from()[e]] -= lambda * cost[e] * flow[e];
      excess[graph.to()[e]] += lambda * cost[e] * flow[e];
    }
    Arrays.fill(level, 0);
    Arrays.fill(block, 0);
    Arrays.fill(height, -1);
    divide(0, order.length);
    while (!pending.isEmpty()) {
      int[] range = pending.pop();
      centre(range[0], range[1]);
      if (range[1] - range[0] > 1 && !evenOut(range[0], range[1], ROUNDING * largest)) {
        divide(range[0], range[1]);
      }
    }
    return level.clone();
  }

  private void centre(int from, int to) {
    double sum = 0;
    double total = 0;
    for (int at = from; at < to; at++) {
      sum += excess[order[at]];
      total += mass[order[at]];
    }
    double shift = sum / total;
    for (int at = from; at < to; at++) {
      level[order[at]] += shift;
      excess[order[at]] -= shift * mass[order[at]];
    }
  }

  /**
   * Push-relabel in waves: label by distance to a deficit, then push downhill from the top. If
   * excess is left, the nodes with no height are the upper side of the minimum cut.
   */
  private boolean evenOut(int from, int to, double tolerance) {
    while (true) {
      int reached = label(from, to, tolerance);
      boolean moved = false;
      for (int k = reached - 1; k >= 0 && height[queue[k]] > 0; k--) {
        if (excess[queue[k]] > tolerance * mass[queue[k]]) {
          push(queue[k]);
          moved = true;
        }
      }
      if (!moved) {
        return reached == 0 || reached == to - from;
      }
    }
  }

  private int label(int from, int to, double tolerance) {
    int[] start = graph.start();
    int count = 0;
    for (int at = from; at < to; at++) {
      int i = order[at];
      height[i] = -1;
      if (excess[i] < -tolerance * mass[i]) {
        height[i] = 0;
        queue[count++] = i;
      }
    }
    for (int k = 0; k < count && count < to - from; k++) {
      int i = queue[k];
      for (int arc = start[i]; arc < start[i + 1]; arc++) {
        int j = graph.neighbour()[arc];
        if (height[j] < 0 && block[j] == from && room(graph.edge()[arc], j) > 0) {
          height[j] = height[i] + 1;
          queue[count++] = j;
        }
      }
    }
    return count;
  }

  /** The share of an edge's capacity, up to 2, that can still leave one of its nodes. */
  private double room(int edge, int node) {
    return graph.from()[edge] == node ? 1 - flow[edge] : 1 + flow[edge];
  }

  private void push(int i) {
    for (int arc = graph.start()[i]; arc < graph.start()[i + 1] && excess[i] > 0; arc++) {
      int j = graph.neighbour()[arc];
      if (height[j] == height[i] - 1 && block[j] == block[i]) {
        int e = graph.edge()[arc];
        double capacity = lambda * cost[e];
        double sign = graph.from()[e] == i ? 1 : -1;
        double amount = Math.min(excess[i], capacity * room(e, i));
        flow[e] = amount < excess[i] ? sign : flow[e] + sign * amount / capacity;
        excess[i] -= amount;
        excess[j] += amount;
      }
    }
  }

  /** Makes a block of each connected part of the two sides. */
  private void divide(int from, int to) {
    int[] start = graph.start();
    for (int at = from; at < to; at++) {
      block[order[at]] = -1;
    }
    int count = from;
    for (int at = from; at < to; at++) {
      int seed = order[at];
      if (block[seed] >= 0) {
        continue;
      }
      int first = count;
      block[seed] = first;
      queue[count++] = seed;
      for (int k = first; k < count; k++) {
        for (int arc = start[queue[k]]; arc < start[queue[k] + 1]; arc++) {
          int j = graph.neighbour()[arc];
          if (block[j] < 0 && (height[j] < 0) == (height[seed] < 0)) {
            block[j] = first;
            queue[count++] = j;
          }
        }
      }
      pending.push(new int[] {first, count});
    }
    System.arraycopy(queue, from, order, from, to - from);
  }
}
