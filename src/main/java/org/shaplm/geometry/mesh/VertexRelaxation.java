package org.shaplm.geometry.mesh;

import java.util.ArrayList;
import java.util.List;

/** Moves inner vertices to the mean of their neighbours, or near it, where that helps. */
final class VertexRelaxation {
  /** A move may worsen a vertex's least angle while it stays above 35 degrees. */
  private static final double GOOD = 0.574;

  private VertexRelaxation() {}

  static void smooth(Triangulation mesh, int sweeps) {
    for (int sweep = 0; sweep < sweeps; sweep++) {
      List<List<Integer>> stars = new ArrayList<>();
      for (int v = 0; v < mesh.vertexCount(); v++) {
        stars.add(new ArrayList<>());
      }
      for (int e = 0; e < 3 * mesh.triangleCount(); e++) {
        stars.get(mesh.origin(e)).add(e);
      }
      for (int v = 0; v < mesh.vertexCount(); v++) {
        if (stars.get(v).stream().noneMatch(mesh::onBoundary)) {
          relax(mesh, v, stars.get(v));
        }
      }
      mesh.flipAll();
    }
  }

  private static void relax(Triangulation mesh, int vertex, List<Integer> star) {
    double dx = 0;
    double dy = 0;
    double reach = 0;
    for (int e : star) {
      int neighbour = mesh.origin(Delaunay.next(e));
      dx += (mesh.x(neighbour) - mesh.x(vertex)) / star.size();
      dy += (mesh.y(neighbour) - mesh.y(vertex)) / star.size();
      reach += 0.05 * mesh.length(e) / star.size();
    }
    shift(mesh, vertex, star, dx, dy);
    for (int k = 0; k < 9 && worst(mesh, star) < GOOD; k++) {
      shift(mesh, vertex, star, reach * (k % 3 - 1), reach * (Math.floorDiv(k, 3) - 1));
    }
  }

  private static void shift(
      Triangulation mesh, int vertex, List<Integer> star, double dx, double dy) {
    double x = mesh.x(vertex);
    double y = mesh.y(vertex);
    double before = worst(mesh, star);
    mesh.move(vertex, x + dx, y + dy);
    if (!(worst(mesh, star) >= Math.min(before, GOOD))) {
      mesh.move(vertex, x, y);
    }
  }

  private static double worst(Triangulation mesh, List<Integer> star) {
    double worst = 1;
    for (int e : star) {
      worst = Math.min(worst, mesh.quality(e / 3));
    }
    return worst;
  }
}
