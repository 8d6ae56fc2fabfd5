package org.shaplm.geometry.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Angle;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.algorithm.Intersection;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.Triangle;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Predicates;
import org.shaplm.geometry.domain.Polygons;

/**
 * Simplifies an outline until its sides suit triangles of a given edge length.
 *
 * <p>The cheapest move goes first: drop a corner, or drop a side by extending its neighbours. Area
 * lost costs more than area gained, so that the mesh holds most sites. No move crosses another
 * ring, and deep inlets stay however narrow they are, so holes and gaps remain open.
 */
final class Simplifier {
  private static final double SHORT_SIDE = 0.55;
  private static final double SHALLOW = 0.12;
  private static final double LOSS_PENALTY = 6;
  private static final double SPIKE = Math.toRadians(30);

  private final double edge;
  private final List<Corner> corners = new ArrayList<>();
  private final PriorityQueue<Move> moves =
      new PriorityQueue<>(Comparator.comparingDouble(Move::cost));

  private Simplifier(double edge) {
    this.edge = edge;
  }

  static Geometry simplify(Geometry domain, double edge) {
    Geometry large = withoutSpecks(domain, edge);
    Geometry coarse = TopologyPreservingSimplifier.simplify(large, edge / 200);
    Geometry simple = new Simplifier(edge).run(coarse.norm());
    if (simple.isValid()) {
      return simple;
    }
    return coarse.isValid() ? coarse : large;
  }

  /** Leaves out islets far smaller than a triangle and small islands by a shore; fills ponds. */
  private static Geometry withoutSpecks(Geometry domain, double edge) {
    List<Polygon> parts = Polygons.parts(domain);
    parts.sort(Comparator.comparingDouble(part -> -part.getArea()));
    double small = Math.min(parts.get(0).getArea() / 4, 0.4 * Mesher.UNIT_TRIANGLE * edge * edge);
    List<List<double[]>> kept = new ArrayList<>();
    for (Polygon part : parts) {
      if (part.getArea() >= small
          || (part.getArea() >= small / 4 && reach(part, new Outline(kept)) > edge)) {
        List<double[]> rings = new ArrayList<>();
        rings.add(Polygons.flat(part.getExteriorRing().getCoordinates()));
        for (int hole = 0; hole < part.getNumInteriorRing(); hole++) {
          if (part.getInteriorRingN(hole).getLength() > edge) {
            rings.add(Polygons.flat(part.getInteriorRingN(hole).getCoordinates()));
          }
        }
        kept.add(rings);
      }
    }
    return Polygons.geometry(new Outline(kept));
  }

  /** The farthest that a part lies from the land. */
  private static double reach(Polygon part, Outline land) {
    IndexedFacetDistance shore = new IndexedFacetDistance(Polygons.geometry(land));
    return Arrays.stream(part.convexHull().getCoordinates())
        .mapToDouble(corner -> shore.distance(Polygons.FACTORY.createPoint(corner)))
        .max()
        .orElseThrow();
  }

  private Geometry run(Geometry normalised) {
    List<List<List<Corner>>> polygons =
        Polygons.outline(normalised).polygons().stream()
            .map(rings -> rings.stream().map(this::link).toList())
            .toList();
    // A move that another ring blocked may be free once that ring has changed.
    for (int pass = 0; pass < 3; pass++) {
      corners.removeIf(corner -> corner.dropped);
      corners.forEach(this::propose);
      while (!moves.isEmpty()) {
        attempt(moves.remove());
      }
    }
    return Polygons.geometry(
        new Outline(
            polygons.stream()
                .map(rings -> rings.stream().map(Simplifier::flat).toList())
                .toList()));
  }

  private List<Corner> link(double[] closed) {
    List<Corner> ring = new ArrayList<>();
    for (int i = 0; i + 2 < closed.length; i += 2) {
      ring.add(new Corner(new Coordinate(closed[i], closed[i + 1])));
    }
    for (int i = 0; i < ring.size(); i++) {
      ring.get(i).next = ring.get((i + 1) % ring.size());
      ring.get(i).next.previous = ring.get(i);
    }
    corners.addAll(ring);
    return ring;
  }

  private static double[] flat(List<Corner> ring) {
    return Polygons.flat(
        ring.stream().filter(c -> !c.dropped).map(c -> c.at).toArray(Coordinate[]::new));
  }

  private void propose(Corner corner) {
    corner.version++;
    Coordinate a = corner.previous.at;
    Coordinate b = corner.at;
    Coordinate c = corner.next.at;
    Coordinate d = corner.next.next.at;
    if (corner.next.next.next.equals(corner)) {
      return;
    }
    // Quadrilaterals are cheap to mesh, and a triangle is a poor likeness of most rings.
    boolean quadrilateral = corner.next.next.next.equals(corner.previous);
    double shortSide = (quadrilateral ? SHALLOW : SHORT_SIDE) * edge;
    double gain = gain(a, b, c);
    boolean spike = gain < 0 && -gain < 0.2 * edge * edge && Angle.angleBetween(a, b, c) < SPIKE;
    double shorter = Math.min(a.distance(b), b.distance(c));
    double depth = Distance.pointToSegment(b, a, c);
    boolean shallow = depth < (gain > 0 ? SHALLOW : SHALLOW / LOSS_PENALTY) * edge;
    // The short end of a long inlet or peninsula is what keeps its sides apart.
    boolean endOfLongReach = Math.abs(gain) > 0.3 * edge * edge && shorter > edge / 6;
    if ((shorter < shortSide && !endOfLongReach) || (!quadrilateral && (spike || shallow))) {
      moves.add(new Move(corner, corner.version, null, cost(gain)));
    }
    Coordinate apex = Intersection.intersection(a, b, c, d);
    if (apex != null && beyond(a, b, apex) && beyond(d, c, apex)) {
      double height = Distance.pointToSegment(apex, b, c);
      if (height < (b.distance(c) < shortSide ? 0.4 : SHALLOW) * edge && !quadrilateral) {
        moves.add(new Move(corner, corner.version, apex, cost(-gain(b, apex, c))));
      }
    }
  }

  /** The area gained by dropping b. In a normalised polygon the inside is to the right. */
  private static double gain(Coordinate a, Coordinate b, Coordinate c) {
    return Predicates.cross(a.x, a.y, b.x, b.y, c.x, c.y) / 2;
  }

  private static double cost(double gain) {
    return gain > 0 ? gain : -LOSS_PENALTY * gain;
  }

  private static boolean beyond(Coordinate from, Coordinate to, Coordinate point) {
    return (to.x - from.x) * (point.x - to.x) + (to.y - from.y) * (point.y - to.y) > 0;
  }

  private void attempt(Move move) {
    Corner corner = move.corner();
    Coordinate apex = move.apex();
    if (corner.dropped || corner.version != move.version()) {
      return;
    }
    Corner first = apex == null ? corner.previous : corner;
    Corner last = corner.next;
    if (!isClear(first, apex == null ? corner.at : apex, last)) {
      return;
    }
    if (apex != null) {
      last.at = apex;
    }
    corner.dropped = true;
    corner.previous.next = last;
    last.previous = corner.previous;
    Corner changed = last.previous.previous;
    for (int i = 0; i < 4; i++) {
      propose(changed);
      changed = changed.next;
    }
  }

  /** Whether the rest of the outline stays out of the triangle that a move sweeps. */
  private boolean isClear(Corner first, Coordinate tip, Corner last) {
    Envelope swept = new Envelope(first.at, last.at);
    swept.expandToInclude(tip);
    boolean flat = gain(first.at, tip, last.at) == 0;
    for (Corner other : corners) {
      boolean own = other.equals(first) || other.equals(last) || other.next.equals(last);
      if (flat || other.dropped || own || !swept.intersects(other.at, other.next.at)) {
        continue;
      }
      if (Triangle.intersects(first.at, tip, last.at, other.at)) {
        return false;
      }
      LineSegment side = new LineSegment(other.at, other.next.at);
      if (!other.next.equals(first)
          && (side.intersection(new LineSegment(first.at, tip)) != null
              || side.intersection(new LineSegment(tip, last.at)) != null)) {
        return false;
      }
    }
    return true;
  }

  private static final class Corner {
    private Coordinate at;
    private Corner previous = this;
    private Corner next = this;
    private int version;
    private boolean dropped;

    Corner(Coordinate at) {
      this.at = at;
    }
  }

  /** Drops a corner; with an apex, the next corner moves there. */
  private record Move(Corner corner, int version, @Nullable Coordinate apex, double cost) {}
}
