package org.shaplm.geometry.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.index.kdtree.KdNode;
import org.locationtech.jts.index.kdtree.KdTree;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.domain.Polygons;

/** Checks of a user's mesh that need the triangles' union. */
@Internal
public final class GivenMesh {
  private GivenMesh() {}

  public static Outline union(Mesh mesh, boolean geographic) {
    double[] x = mesh.x();
    for (int v = 0; geographic && v < x.length; v++) {
      double turn = x[v] - mesh.x(0);
      x[v] -= 360 * Math.rint(turn / 360);
    }
    Mesh unwrapped = new Mesh(x, mesh.y(), mesh.triangles());
    Geometry union = union(unwrapped);
    double total = IntStream.range(0, mesh.triangleCount()).mapToDouble(unwrapped::area).sum();
    if (union.getArea() < total * (1 - 1e-7)) {
      throw new InputException("Some triangles of the mesh overlap; they may share only edges.");
    }
    checkEdgeToEdge(unwrapped);
    return Polygons.outline(union);
  }

  public static Geometry union(Mesh mesh) {
    List<Geometry> triangles = new ArrayList<>();
    int[] v = mesh.triangles();
    for (int e = 0; e < v.length; e += 3) {
      double[] ring =
          Polygons.flat(vertex(mesh, v[e]), vertex(mesh, v[e + 1]), vertex(mesh, v[e + 2]));
      triangles.add(Polygons.polygon(List.of(ring)));
    }
    return OverlayNGRobust.union(triangles);
  }

  public static void checkMeets(Mesh mesh, Domain domain) {
    if (!union(mesh).intersects(domain.geometry())) {
      throw new InputException(
          "The mesh is far from the boundary; give both in the coordinates of the sites.");
    }
  }

  /** A vertex on another triangle's edge, or one listed twice, would tear the spline there. */
  private static void checkEdgeToEdge(Mesh mesh) {
    KdTree vertices = new KdTree();
    for (int v : IntStream.of(mesh.triangles()).distinct().toArray()) {
      KdNode node = vertices.insert(vertex(mesh, v), v);
      if (node.isRepeated()) {
        throw new InputException(
            "Mesh vertices " + node.getData() + " and " + v + " are one point; keep only one.");
      }
    }
    for (int e = 0; e < 3 * mesh.triangleCount(); e++) {
      if (mesh.neighbour(e / 3, e % 3) >= 0) {
        continue;
      }
      LineSegment edge = new LineSegment(vertex(mesh, mesh.tail(e)), vertex(mesh, mesh.head(e)));
      double tolerance = 1e-9 * edge.getLength();
      Envelope near = new Envelope(edge.p0, edge.p1);
      near.expandBy(tolerance);
      int triangle = e / 3;
      vertices.query(
          near,
          node -> {
            Coordinate point = node.getCoordinate();
            if (edge.distance(point) < tolerance
                && !point.equals2D(edge.p0)
                && !point.equals2D(edge.p1)) {
              throw new InputException(
                  ("Mesh vertex " + node.getData() + " lies on an edge of triangle " + triangle)
                      + "; split that triangle at the vertex.");
            }
          });
    }
  }

  private static Coordinate vertex(Mesh mesh, int v) {
    return new Coordinate(mesh.x(v), mesh.y(v));
  }
}
