package org.shaplm.geometry;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;
import org.shaplm.geometry.domain.Polygons;

/** The study area in the working plane: polygons with holes, indexed for many queries. */
public final class Domain implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A few lattice steps: how far rounding can move a point off a slanted side. */
  private static final double TOLERANCE = 8 / Plane.LATTICE;

  /** A path to a site beyond the outline may be outside for this many times the site's distance. */
  private static final double SHORE_ALLOWANCE = 3;

  private final Outline outline;
  private final transient Geometry geometry;
  private final transient IndexedPointInAreaLocator locator;
  private final transient IndexedFacetDistance shore;
  private final transient double[] sides;
  private final transient Box box;
  private final transient Buckets buckets;
  private final transient boolean[] centreInside;
  private final transient boolean convex;

  public Domain(Geometry geometry) {
    this.geometry = geometry.copy();
    this.outline = Polygons.outline(geometry);
    this.locator = new IndexedPointInAreaLocator(this.geometry);
    this.shore = new IndexedFacetDistance(this.geometry);
    this.sides = sides(outline);
    this.box = Box.of(outline.vertices());
    this.convex = geometry.getArea() >= geometry.convexHull().getArea() * (1 - 1e-12);
    List<Box> boxes = new ArrayList<>();
    for (int s = 0; s < sides.length; s += 4) {
      boxes.add(
          new Box(
              Math.min(sides[s], sides[s + 2]) - TOLERANCE,
              Math.min(sides[s + 1], sides[s + 3]) - TOLERANCE,
              Math.max(sides[s], sides[s + 2]) + TOLERANCE,
              Math.max(sides[s + 1], sides[s + 3]) + TOLERANCE));
    }
    int side = (int) Math.min(512, 16 + 3 * Math.sqrt(boxes.size()));
    this.buckets = new Buckets(box, side, boxes);
    this.centreInside = new boolean[side * side];
    for (int cell = 0; cell < centreInside.length; cell++) {
      centreInside[cell] =
          (cell % side > 0 && buckets.start(cell - 1) == buckets.start(cell + 1))
              ? centreInside[cell - 1]
              : covers(buckets.centreX(cell), buckets.centreY(cell));
    }
  }

  /** The domain with this valid outline in working coordinates, as {@link #outline} gave it. */
  public static Domain of(Outline working) {
    return new Domain(Polygons.geometry(working));
  }

  /** The closed rings, in working coordinates. */
  public Outline outline() {
    return outline;
  }

  /** A copy of the polygon or multipolygon. */
  public Geometry geometry() {
    return geometry.copy();
  }

  public double area() {
    return geometry.getArea();
  }

  /** The boundary counts as inside. */
  public boolean contains(double x, double y) {
    if (!nearBox(x, y, TOLERANCE)) {
      return false;
    }
    int cell = buckets.cell(x, y);
    if (buckets.start(cell) == buckets.start(cell + 1)) {
      return centreInside[cell];
    }
    return touches(cell, x, y) || isInside(cell, x, y);
  }

  /** Counts the sides that a ray to the right crosses, up to a cell that has none. */
  private boolean isInside(int first, double x, double y) {
    boolean odd = false;
    for (int cell = first; cell == first || cell % buckets.side() > 0; cell++) {
      if (buckets.start(cell) == buckets.start(cell + 1)) {
        return odd != centreInside[cell];
      }
      for (int at = buckets.start(cell); at < buckets.start(cell + 1); at++) {
        int s = 4 * buckets.item(at);
        boolean rises = sides[s + 3] > y;
        // A side is listed in all the cells of its box, and counts in the first.
        if ((sides[s + 1] > y) != rises
            && (cell == first || leftColumn(s) == cell % buckets.side())) {
          double turn =
              Predicates.orientation(sides[s], sides[s + 1], sides[s + 2], sides[s + 3], x, y);
          odd ^= (turn > 0) == rises;
        }
      }
    }
    return odd;
  }

  private int leftColumn(int s) {
    return buckets.column(Math.min(sides[s], sides[s + 2]) - TOLERANCE);
  }

  /** The distance to the domain, which is 0 inside it. */
  public double distance(double x, double y) {
    return contains(x, y) ? 0 : shore.distance(Polygons.FACTORY.createPoint(new Coordinate(x, y)));
  }

  /**
   * Whether a hole or a bay lies between two points. A point beyond the outline, such as a coastal
   * station, still reaches the shore beside it.
   */
  public boolean separates(double ax, double ay, double bx, double by) {
    if (convex) {
      return false;
    }
    double[] cuts = crossings(ax, ay, bx, by);
    double outside = 0;
    for (int i = 0; i <= cuts.length; i++) {
      double from = i == 0 ? 0 : cuts[i - 1];
      double to = i == cuts.length ? 1 : cuts[i];
      double middle = (from + to) / 2;
      if (to > from && !contains(ax + middle * (bx - ax), ay + middle * (by - ay))) {
        outside += to - from;
      }
    }
    return outside > 0
        && outside * Predicates.distance(bx - ax, by - ay)
            > SHORE_ALLOWANCE * (distance(ax, ay) + distance(bx, by));
  }

  public boolean isConvex() {
    return convex;
  }

  boolean nearBox(double x, double y, double margin) {
    return x >= box.minX() - margin
        && x <= box.maxX() + margin
        && y >= box.minY() - margin
        && y <= box.maxY() + margin;
  }

  /** The sorted fractions of the way from a to b at which the boundary is met, with repeats. */
  private double[] crossings(double ax, double ay, double bx, double by) {
    double[] cuts = {};
    int left = buckets.column(Math.min(ax, bx));
    int right = buckets.column(Math.max(ax, bx));
    for (int row = buckets.row(Math.min(ay, by)); row <= buckets.row(Math.max(ay, by)); row++) {
      int end = buckets.start(row * buckets.side() + right + 1);
      for (int at = buckets.start(row * buckets.side() + left); at < end; at++) {
        int s = 4 * buckets.item(at);
        double first = Predicates.cross(ax, ay, bx, by, sides[s], sides[s + 1]);
        double second = Predicates.cross(ax, ay, bx, by, sides[s + 2], sides[s + 3]);
        if (first * second > 0) {
          continue;
        }
        double a = Predicates.cross(sides[s], sides[s + 1], sides[s + 2], sides[s + 3], ax, ay);
        double b = Predicates.cross(sides[s], sides[s + 1], sides[s + 2], sides[s + 3], bx, by);
        if (a * b < 0) {
          cuts = Arrays.copyOf(cuts, cuts.length + 1);
          cuts[cuts.length - 1] = a / (a - b);
        }
      }
    }
    Arrays.sort(cuts);
    return cuts;
  }

  private boolean covers(double x, double y) {
    return locator.locate(new Coordinate(x, y)) != Location.EXTERIOR;
  }

  private boolean touches(int cell, double x, double y) {
    for (int at = buckets.start(cell); at < buckets.start(cell + 1); at++) {
      int s = 4 * buckets.item(at);
      double t = Predicates.along(sides[s], sides[s + 1], sides[s + 2], sides[s + 3], x, y);
      double dx = sides[s] + t * (sides[s + 2] - sides[s]) - x;
      double dy = sides[s + 1] + t * (sides[s + 3] - sides[s + 1]) - y;
      if (Predicates.distance(dx, dy) <= TOLERANCE) {
        return true;
      }
    }
    return false;
  }

  /** Both ends of each side, four numbers to a side. */
  private static double[] sides(Outline outline) {
    List<double[]> rings = outline.polygons().stream().flatMap(List::stream).toList();
    double[] sides = new double[rings.stream().mapToInt(ring -> 2 * ring.length - 4).sum()];
    int at = 0;
    for (double[] ring : rings) {
      for (int i = 0; i + 3 < ring.length; i += 2) {
        System.arraycopy(ring, i, sides, at, 4);
        at += 4;
      }
    }
    return sides;
  }

  private Object readResolve() {
    return of(outline);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this || (other instanceof Domain that && outline.equals(that.outline));
  }

  @Override
  public int hashCode() {
    return box.hashCode();
  }
}
