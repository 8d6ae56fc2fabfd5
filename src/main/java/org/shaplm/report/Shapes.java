package org.shaplm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** Conversions between JTS and flat lines, which are x0, y0, x1, y1 and so on. */
final class Shapes {
  static final GeometryFactory FACTORY = new GeometryFactory();

  private Shapes() {}

  static List<Polygon> polygons(Geometry geometry) {
    List<Polygon> parts = new ArrayList<>();
    geometry.apply(new PolygonExtracter(parts));
    parts.removeIf(Polygon::isEmpty);
    return parts;
  }

  static Geometry multiPolygon(List<Polygon> parts) {
    return FACTORY.createMultiPolygon(parts.toArray(Polygon[]::new));
  }

  /** The lines of a geometry; of a polygon, its shell and then its holes. */
  static List<double[]> lines(Geometry geometry) {
    List<LineString> lines = new ArrayList<>();
    geometry.apply(new LinearComponentExtracter(lines));
    return lines.stream().map(line -> flat(line.getCoordinates())).toList();
  }

  static double[] flat(Coordinate... points) {
    double[] flat = new double[2 * points.length];
    Arrays.setAll(flat, i -> points[i / 2].getOrdinate(i % 2));
    return flat;
  }

  static LineString line(double[] flat) {
    Coordinate[] points = new Coordinate[flat.length / 2];
    Arrays.setAll(points, i -> new Coordinate(flat[2 * i], flat[2 * i + 1]));
    return FACTORY.createLineString(points);
  }

  /** Simplifies lines for drawing, leaving out those smaller than the tolerance. */
  static List<double[]> simplified(List<double[]> lines, double tolerance) {
    return lines.stream()
        .map(Shapes::line)
        .filter(line -> line.getEnvelopeInternal().getDiameter() > tolerance)
        .map(line -> flat(DouglasPeuckerSimplifier.simplify(line, tolerance).getCoordinates()))
        .toList();
  }

  /** The closed convex hull of the lines' vertices. */
  static double[] hull(List<double[]> lines) {
    Geometry all = FACTORY.buildGeometry(lines.stream().map(Shapes::line).toList());
    return flat(all.convexHull().getCoordinates());
  }
}
