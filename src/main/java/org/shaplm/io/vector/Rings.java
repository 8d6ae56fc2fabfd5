package org.shaplm.io.vector;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.quadtree.Quadtree;
import org.shaplm.geometry.domain.Polygons;

/**
 * Sorts a shapefile's loose rings into polygons. Shells should run clockwise, but writers differ,
 * so a ring is a hole if the smallest ring around it is a shell.
 */
final class Rings {
  private Rings() {}

  private static final class Ring {
    private final double[] flat;
    private final Polygon polygon;
    private final double area;
    private final IndexedPointInAreaLocator locator;

    /** Itself and its holes, if it is a shell. */
    private final List<double[]> rings = new ArrayList<>();

    Ring(double[] flat) {
      this.flat = flat;
      polygon = Polygons.polygon(List.of(flat));
      area = Area.ofRing(polygon.getCoordinates());
      locator = new IndexedPointInAreaLocator(polygon);
    }

    Envelope box() {
      return polygon.getEnvelopeInternal();
    }

    /** A ring that only overlaps this one, or repeats it, is not inside. */
    boolean holds(Ring other) {
      if (!box().covers(other.box())) {
        return false;
      }
      int inside = 0;
      int outside = 0;
      for (Coordinate vertex : other.polygon.getCoordinates()) {
        int side = locator.locate(vertex);
        inside += side == Location.INTERIOR ? 1 : 0;
        outside += side == Location.EXTERIOR ? 1 : 0;
      }
      // A hole that touches its shell may stick out by a rounding error.
      return inside > outside;
    }
  }

  /** Each polygon is its shell and then its holes, in the order of the file. */
  static List<List<double[]>> nested(List<double[]> loose) {
    List<double[]> usable = loose.stream().filter(ring -> ring.length >= 6).toList();
    if (usable.size() < 2) {
      return usable.stream().map(ring -> List.of(ring)).toList();
    }
    List<Ring> rings = usable.stream().map(Ring::new).toList();
    List<Ring> largestFirst = new ArrayList<>(rings);
    largestFirst.sort(Comparator.comparingDouble(ring -> -ring.area));
    Quadtree larger = new Quadtree();
    for (Ring ring : largestFirst) {
      Ring around = null;
      for (Object item : larger.query(ring.box())) {
        Ring other = (Ring) item;
        if ((around == null || other.area < around.area) && other.holds(ring)) {
          around = other;
        }
      }
      (around == null || around.rings.isEmpty() ? ring : around).rings.add(ring.flat);
      larger.insert(ring.box(), ring);
    }
    return rings.stream().map(ring -> ring.rings).filter(own -> !own.isEmpty()).toList();
  }
}
