package org.shaplm.geometry.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.MinimumDiameter;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.buffer.BufferOp;
import org.locationtech.jts.operation.buffer.BufferParameters;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;
import org.locationtech.jts.triangulate.polygon.ConstrainedDelaunayTriangulator;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.Cache;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Predicates;
import org.shaplm.geometry.Sites;
import org.shaplm.geometry.domain.Polygons;

/** Meshes a domain with about a given number of well-shaped triangles, by Delaunay refinement. */
@Internal
public final class Mesher {
  /** The area of an equilateral triangle with unit sides. */
  public static final double UNIT_TRIANGLE = Math.sqrt(3) / 4;

  /** The sine of 22 degrees. */
  private static final double SLIVER = 0.375;

  /** A domain this many times longer than wide is a needle, and so is such a triangle. */
  private static final double NEEDLE = 200;

  private static final int PLAIN_CORNERS = 16;
  private static final int CROWDING = 4;
  private static final int LEAST_CROWD = 32;
  private static final Cache<Crowded, Mesh> REFINED = new Cache<>();

  private Mesher() {}

  /**
   * The hull of two distant groups of sites is a needle, on whose slivers the spline's equations
   * cannot be solved. It is meshed as a strip that is about one triangle wide.
   */
  public static Mesh mesh(Domain domain, int target) {
    Mesh mesh = follow(domain, target);
    Triangulation triangles = new Triangulation(mesh);
    if (IntStream.range(0, mesh.triangleCount()).allMatch(t -> triangles.quality(t) > 1 / NEEDLE)) {
      return mesh;
    }
    MinimumDiameter narrowest = new MinimumDiameter(domain.geometry());
    Geometry rectangle = narrowest.getMinimumRectangle();
    double length = rectangle.getLength() / 2;
    if (narrowest.getLength() > length / NEEDLE) {
      return mesh;
    }
    BufferParameters sharp = new BufferParameters();
    sharp.setJoinStyle(BufferParameters.JOIN_MITRE);
    Geometry strip = BufferOp.bufferOp(rectangle, length / Math.max(target, 8), sharp);
    return follow(new Domain(strip), target);
  }

  private static Mesh follow(Domain domain, int target) {
    double edge = Math.sqrt(domain.area() / (UNIT_TRIANGLE * target));
    if (isPlain(domain, edge, target)) {
      return fill(domain.geometry(), edge, target);
    }
    // A ragged outline can need too many triangles by itself; then it is simplified further.
    Mesh mesh = fill(Simplifier.simplify(domain.geometry(), edge), edge, target);
    for (int step = 1; step <= 3 && mesh.triangleCount() > target + target / 4 + 2; step++) {
      Mesh coarser =
          fill(Simplifier.simplify(domain.geometry(), edge * (1 + 0.2 * step)), edge, target);
      mesh = coarser.triangleCount() < mesh.triangleCount() ? coarser : mesh;
    }
    return mesh;
  }

  private static Mesh fill(Geometry shape, double edge, int target) {
    Triangulation mesh = new Triangulation(triangulate(shape, edge));
    divideBoundary(mesh, Math.max(edge, shape.getLength() / (target + 2)));
    grow(mesh, target, edge / 4);
    VertexRelaxation.smooth(mesh, 12);
    int limit = target + target / 4 + 8;
    double least =
        IntStream.range(0, 3 * mesh.triangleCount()).mapToDouble(mesh::length).min().orElseThrow();
    for (int round = 0; round < 6 && mendSlivers(mesh, limit, Math.min(least, edge / 8)); round++) {
      VertexRelaxation.smooth(mesh, 4);
    }
    return mesh.toMesh();
  }

  /** Quarters, at most twice, the triangles that hold several times their share of the sites. */
  public static Mesh followDensity(Mesh base, Points rows) {
    if (rows.size() <= LEAST_CROWD) {
      return base;
    }
    Points sites = Sites.of(rows).points();
    int crowd = Math.max(LEAST_CROWD, CROWDING * sites.size() / base.triangleCount());
    Mesh mesh = base;
    for (int round = 0; round < 2; round++) {
      int[] count = new int[mesh.triangleCount()];
      for (int i = 0; i < sites.size(); i++) {
        int t = mesh.locate(sites.x()[i], sites.y()[i]);
        double[] nearest = mesh.nearestPoint(t, sites.x()[i], sites.y()[i]);
        count[t] += nearest[0] == sites.x()[i] && nearest[1] == sites.y()[i] ? 1 : 0;
      }
      BitSet crowded = new BitSet();
      IntStream.range(0, count.length).filter(t -> count[t] > crowd).forEach(crowded::set);
      if (crowded.isEmpty()) {
        break;
      }
      Crowded key = new Crowded(mesh, crowded);
      mesh = REFINED.get(key, () -> quarter(key.mesh(), key.triangles()));
    }
    return mesh;
  }

  private static Mesh quarter(Mesh coarse, BitSet triangles) {
    Triangulation mesh = new Triangulation(coarse);
    for (int t : triangles.stream().toArray()) {
      for (int e = 3 * t; e < 3 * t + 3; e++) {
        int edge = mesh.find(coarse.tail(e), coarse.head(e));
        if (edge >= 0) {
          mesh.split(edge, 0.5);
        }
      }
    }
    VertexRelaxation.smooth(mesh, 6);
    return mesh.toMesh();
  }

  /** An outline of few corners and no tiny side is meshed exactly. */
  private static boolean isPlain(Domain domain, double edge, int target) {
    int corners = 0;
    double shortest = Double.POSITIVE_INFINITY;
    for (List<double[]> rings : domain.outline().polygons()) {
      for (double[] ring : rings) {
        for (int i = 0; i + 3 < ring.length; i += 2) {
          double side = Predicates.distance(ring[i + 2] - ring[i], ring[i + 3] - ring[i + 1]);
          shortest = Math.min(shortest, side);
          corners++;
        }
      }
    }
    if (corners > PLAIN_CORNERS) {
      return corners <= target && shortest > edge / 2;
    }
    // A short side of a hull is an accident; in another shape it may be the end of a gap.
    return shortest > edge / (domain.isConvex() ? 3 : 16);
  }

  /** The shape in triangles between its own corners, or none if JTS cannot cut it cleanly. */
  private static List<Polygon> cut(Geometry shape) {
    try {
      List<Polygon> pieces = Polygons.parts(ConstrainedDelaunayTriangulator.triangulate(shape));
      boolean flat =
          pieces.stream().anyMatch(t -> t.getArea() < 1e-13 * t.getLength() * t.getLength());
      return flat ? List.of() : pieces;
    } catch (IllegalStateException noEar) {
      return List.of();
    }
  }

  private static Mesh triangulate(Geometry shape, double edge) {
    List<Polygon> pieces = cut(shape);
    if (pieces.isEmpty()) {
      // A corner touches another side, or lies on a straight one. Shrinking parts them.
      BufferParameters sharp = new BufferParameters();
      sharp.setJoinStyle(BufferParameters.JOIN_MITRE);
      Geometry shrunk = BufferOp.bufferOp(shape, -edge / 1000, sharp);
      pieces = cut(TopologyPreservingSimplifier.simplify(shrunk, edge / 4000));
    }
    if (pieces.isEmpty()) {
      throw new InputException("The boundary is too tangled to mesh; simplify it or give a mesh.");
    }
    Map<Coordinate, Integer> vertices = new LinkedHashMap<>();
    IntStream.Builder triangles = IntStream.builder();
    for (Polygon triangle : pieces) {
      for (Coordinate corner : Arrays.copyOf(triangle.getCoordinates(), 3)) {
        vertices.putIfAbsent(corner, vertices.size());
        triangles.add(vertices.get(corner));
      }
    }
    return new Mesh(
        vertices.keySet().stream().mapToDouble(Coordinate::getX).toArray(),
        vertices.keySet().stream().mapToDouble(Coordinate::getY).toArray(),
        triangles.build().toArray());
  }

  private static void divideBoundary(Triangulation mesh, double edge) {
    List<int[]> sides = new ArrayList<>();
    for (int e = 0; e < 3 * mesh.triangleCount(); e++) {
      if (mesh.onBoundary(e)) {
        int pieces = (int) Math.round(mesh.length(e) / edge);
        sides.add(new int[] {mesh.origin(e), mesh.origin(Delaunay.next(e)), pieces});
      }
    }
    for (int[] side : sides) {
      int from = side[0];
      for (int pieces = side[2]; pieces > 1; pieces--) {
        from = mesh.split(mesh.find(from, side[1]), 1.0 / pieces);
      }
    }
  }

  /** Refines the largest triangles first, in batches that grow with the mesh. */
  private static void grow(Triangulation mesh, int target, double leastLength) {
    int before = 0;
    while (mesh.triangleCount() > before && mesh.triangleCount() < target - 1) {
      before = mesh.triangleCount();
      double[] radius = IntStream.range(0, before).mapToDouble(mesh::circumradius).toArray();
      List<Integer> order =
          IntStream.range(0, before)
              .boxed()
              .sorted(Comparator.comparingDouble(t -> -radius[t]))
              .toList();
      int limit = Math.min(target - 1, before + 1 + before / 20);
      for (int k = 0; k < before && mesh.triangleCount() < limit; k++) {
        int t = order.get(k);
        if (mesh.triangleCount() > before && radius[t] < 0.8 * radius[order.get(0)]) {
          break;
        }
        if (mesh.circumradius(t) == radius[t]) {
          mesh.refine(t, leastLength);
        }
      }
    }
  }

  private static boolean mendSlivers(Triangulation mesh, int limit, double leastLength) {
    int before = mesh.triangleCount();
    List<Integer> order =
        IntStream.range(0, before)
            .filter(t -> mesh.quality(t) < SLIVER)
            .boxed()
            .sorted(Comparator.comparingDouble(mesh::quality))
            .toList();
    for (int t : order) {
      if (mesh.triangleCount() < limit && mesh.quality(t) < SLIVER && !fillsSharpCorner(mesh, t)) {
        mesh.refine(t, leastLength);
      }
    }
    return mesh.triangleCount() > before;
  }

  /** Whether the least angle lies between two sides of the outline, where nothing can widen it. */
  private static boolean fillsSharpCorner(Triangulation mesh, int triangle) {
    int shortest = 3 * triangle;
    for (int e = shortest + 1; e < 3 * triangle + 3; e++) {
      shortest = mesh.length(e) < mesh.length(shortest) ? e : shortest;
    }
    return mesh.onBoundary(Delaunay.next(shortest)) && mesh.onBoundary(Delaunay.previous(shortest));
  }

  private record Crowded(Mesh mesh, BitSet triangles) {}
}
