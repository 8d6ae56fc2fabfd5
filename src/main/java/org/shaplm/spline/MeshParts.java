package org.shaplm.spline;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.shaplm.geometry.Mesh;

/** How a mesh's triangles lie to one another. */
final class MeshParts {
  private MeshParts() {}

  static double[] centre(Mesh mesh, int triangle) {
    double[] centre = new double[2];
    for (int corner = 0; corner < 3; corner++) {
      centre[0] += mesh.x(mesh.vertex(triangle, corner)) / 3;
      centre[1] += mesh.y(mesh.vertex(triangle, corner)) / 3;
    }
    return centre;
  }

  /** The closest pairs of triangles that join the separate parts into a tree. */
  static List<int[]> bridges(Mesh mesh) {
    int count = mesh.triangleCount();
    double[][] centres = centres(mesh);
    boolean[] joined = new boolean[count];
    double[] gap = new double[count];
    int[] nearest = new int[count];
    Arrays.fill(gap, Double.POSITIVE_INFINITY);
    List<int[]> bridges = new ArrayList<>();
    int next = 0;
    while (true) {
      List<Integer> part = flood(mesh, next, joined);
      next = -1;
      for (int t = 0; t < count; t++) {
        if (joined[t]) {
          continue;
        }
        for (int inside : part) {
          double dx = centres[t][0] - centres[inside][0];
          double dy = centres[t][1] - centres[inside][1];
          if (dx * dx + dy * dy < gap[t]) {
            gap[t] = dx * dx + dy * dy;
            nearest[t] = inside;
          }
        }
        next = next < 0 || gap[t] < gap[next] ? t : next;
      }
      if (next < 0) {
        return bridges;
      }
      bridges.add(new int[] {nearest[next], next});
    }
  }

  private static List<Integer> flood(Mesh mesh, int seed, boolean[] joined) {
    List<Integer> part = new ArrayList<>();
    Deque<Integer> open = new ArrayDeque<>(List.of(seed));
    joined[seed] = true;
    while (!open.isEmpty()) {
      int t = open.pop();
      part.add(t);
      for (int corner = 0; corner < 3; corner++) {
        int other = mesh.neighbour(t, corner);
        if (other >= 0 && !joined[other]) {
          joined[other] = true;
          open.push(other);
        }
      }
    }
    return part;
  }

  /** A number per triangle whose binary digits say which half it took at each bisection. */
  static int[] places(Mesh mesh) {
    Integer[] order = new Integer[mesh.triangleCount()];
    Arrays.setAll(order, t -> t);
    int[] place = new int[order.length];
    bisect(centres(mesh), order, 0, order.length, Integer.highestOneBit(order.length), place);
    return place;
  }

  private static void bisect(
      double[][] centres, Integer[] order, int from, int to, int digit, int[] place) {
    if (to - from < 2) {
      return;
    }
    int axis = extent(centres, order, from, to, 0) >= extent(centres, order, from, to, 1) ? 0 : 1;
    Arrays.sort(order, from, to, Comparator.comparingDouble(t -> centres[t][axis]));
    int middle = (from + to) >>> 1;
    for (int i = middle; i < to; i++) {
      place[order[i]] |= digit;
    }
    bisect(centres, order, from, middle, digit >> 1, place);
    bisect(centres, order, middle, to, digit >> 1, place);
  }

  private static double extent(double[][] centres, Integer[] order, int from, int to, int axis) {
    var range =
        Arrays.stream(order, from, to).mapToDouble(t -> centres[t][axis]).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  private static double[][] centres(Mesh mesh) {
    double[][] centres = new double[mesh.triangleCount()][];
    Arrays.setAll(centres, t -> centre(mesh, t));
    return centres;
  }
}
