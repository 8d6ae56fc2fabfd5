package org.shaplm.report;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.algorithm.RayCrossingCounter;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.shaplm.geometry.Plane;

/**
 * Takes polygons from the working plane back to the user's coordinates. Longitudes stay within -180
 * to 180, so polygons are cut at the antimeridian, and one around a pole is closed along it.
 */
final class UserCoordinates {
  /** How far a side may stray from its straight course in the plane, whose longer side is 1. */
  private static final double SAG = 1e-6;

  private static final int MOST_HALVINGS = 12;
  private static final double STEPS_PER_DEGREE = 1e10;

  private final Plane plane;

  UserCoordinates(Plane plane) {
    this.plane = plane;
  }

  /** Valid polygons that cover the same places. */
  List<Polygon> of(Geometry working) {
    List<Polygon> parts = new ArrayList<>();
    for (Polygon part : Shapes.polygons(working)) {
      parts.addAll(Shapes.polygons(convert(Shapes.lines(part))));
    }
    Geometry all = Shapes.multiPolygon(parts);
    return all.isValid() ? parts : Shapes.polygons(GeometryFixer.fix(all));
  }

  private Geometry convert(List<double[]> working) {
    List<LinearRing> rings = working.stream().map(this::ring).toList();
    if (!plane.geographic()
        || (rings.stream().allMatch(UserCoordinates::isInRange) && !holdsFarPole(working.get(0)))) {
      LinearRing[] holes = rings.stream().skip(1).toArray(LinearRing[]::new);
      return Shapes.FACTORY.createPolygon(rings.get(0), holes);
    }
    Geometry area = inside(rings.get(0), working.get(0));
    for (int hole = 1; hole < rings.size(); hole++) {
      area =
          OverlayNGRobust.overlay(
              area, inside(rings.get(hole), working.get(hole)), OverlayNG.DIFFERENCE);
    }
    return area;
  }

  /** In degrees, a ring around the far pole encloses just what it leaves out in the plane. */
  private Geometry inside(LinearRing ring, double[] working) {
    return holdsFarPole(working)
        ? OverlayNGRobust.overlay(world(), folded(ring), OverlayNG.DIFFERENCE)
        : folded(ring);
  }

  private boolean holdsFarPole(double[] ring) {
    double[] pole = plane.forward(plane.lon0(), -Math.copySign(90, plane.lat0()));
    return RayCrossingCounter.locatePointInRing(
            new Coordinate(pole[0], pole[1]), Shapes.line(ring).getCoordinates())
        == Location.INTERIOR;
  }

  private static Geometry world() {
    return Shapes.FACTORY.toGeometry(new Envelope(-180, 180, -90, 90));
  }

  private static boolean isInRange(LinearRing ring) {
    Envelope box = ring.getEnvelopeInternal();
    return box.getMinX() >= -180 && box.getMaxX() <= 180 && box.getWidth() < 360;
  }

  /** The ring's area, with each part beyond the antimeridian moved back by whole turns. */
  private static Geometry folded(LinearRing ring) {
    Geometry area = GeometryFixer.fix(Shapes.FACTORY.createPolygon(ring));
    Geometry world = world();
    List<Geometry> parts = new ArrayList<>(List.of(Shapes.multiPolygon(List.of())));
    for (int turn = -2; turn <= 2; turn++) {
      Geometry moved = AffineTransformation.translationInstance(360.0 * turn, 0).transform(area);
      moved.apply((CoordinateFilter) at -> at.setX(rounded(at.x)));
      moved.geometryChanged();
      parts.addAll(Shapes.polygons(OverlayNGRobust.overlay(moved, world, OverlayNG.INTERSECTION)));
    }
    return Shapes.multiPolygon(Shapes.polygons(OverlayNGRobust.union(parts)));
  }

  /** Longitudes run on past 180 where the ring does. */
  private LinearRing ring(double[] working) {
    List<Coordinate> points = new ArrayList<>();
    append(points, plane.inverse(working[0], working[1]));
    for (int i = 2; i < working.length; i += 2) {
      double[] from = {working[i - 2], working[i - 1]};
      follow(points, from, new double[] {working[i], working[i + 1]}, 0);
    }
    Coordinate first = points.get(0);
    Coordinate last = points.get(points.size() - 1);
    if (plane.geographic() && Math.abs(last.x - first.x) > 180) {
      double pole = Math.copySign(90, plane.lat0());
      // From its vertex nearest the pole, the way there crosses no side of the ring.
      int top = 0;
      for (int i = 1; i < points.size() - 1; i++) {
        top = points.get(i).y * pole > points.get(top).y * pole ? i : top;
      }
      for (int i = 1; i <= top; i++) {
        append(points, new double[] {points.get(i).x, points.get(i).y});
      }
      points.subList(0, top).clear();
      points.add(new Coordinate(points.get(points.size() - 1).x, pole));
      points.add(new Coordinate(points.get(0).x, pole));
      points.add(points.get(0).copy());
    } else {
      points.set(points.size() - 1, first.copy());
    }
    return Shapes.FACTORY.createLinearRing(points.toArray(Coordinate[]::new));
  }

  /** Halving is the same from either end, so two clusters get the same points on their border. */
  private void follow(List<Coordinate> points, double[] from, double[] to, int halvings) {
    double[] end = plane.inverse(to[0], to[1]);
    double[] middle = {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2};
    if (plane.geographic() && halvings < MOST_HALVINGS && sags(from, middle, end)) {
      follow(points, from, middle, halvings + 1);
      follow(points, middle, to, halvings + 1);
    } else {
      append(points, end);
    }
  }

  private boolean sags(double[] from, double[] middle, double[] end) {
    double[] start = plane.inverse(from[0], from[1]);
    double lon = start[0] + Math.IEEEremainder(end[0] - start[0], 360) / 2;
    double[] between = plane.forward(lon, (start[1] + end[1]) / 2);
    return Math.abs(between[0] - middle[0]) + Math.abs(between[1] - middle[1]) > SAG;
  }

  private void append(List<Coordinate> points, double[] user) {
    if (!plane.geographic()) {
      points.add(new Coordinate(user[0], user[1]));
      return;
    }
    double previous = points.isEmpty() ? user[0] : points.get(points.size() - 1).x;
    double turns = Math.rint((previous - user[0]) / 360);
    points.add(new Coordinate(rounded(user[0] + 360 * turns), rounded(user[1])));
  }

  private static double rounded(double degrees) {
    return Math.rint(degrees * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
  }
}
