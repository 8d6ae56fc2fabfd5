package org.shaplm.spline;

import java.util.HashMap;
import java.util.Map;
import org.shaplm.geometry.Mesh;

/** Numbers a mesh's edges. A triangle's side is named by the corner opposite it. */
final class MeshEdges {
  private final int[] corners;
  private final int[] edge;
  private final int count;

  MeshEdges(Mesh mesh) {
    corners = mesh.triangles();
    edge = new int[corners.length];
    Map<Long, Integer> numbers = new HashMap<>();
    for (int side = 0; side < edge.length; side++) {
      int a = start(side / 3, side % 3);
      int b = end(side / 3, side % 3);
      long key = (long) Math.min(a, b) * mesh.vertexCount() + Math.max(a, b);
      int next = numbers.size();
      edge[side] = numbers.computeIfAbsent(key, unused -> next);
    }
    count = numbers.size();
  }

  int count() {
    return count;
  }

  int edge(int triangle, int corner) {
    return edge[3 * triangle + corner];
  }

  int start(int triangle, int corner) {
    return corners[3 * triangle + (corner + 1) % 3];
  }

  int end(int triangle, int corner) {
    return corners[3 * triangle + (corner + 2) % 3];
  }
}
