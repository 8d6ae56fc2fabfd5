package org.shaplm.geometry.domain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.Outline;

/** Conversions between outlines and JTS. */
@Internal
public final class Polygons {
  public static final GeometryFactory FACTORY = new GeometryFactory();

  private Polygons() {}

  public static Polygon polygon(List<double[]> rings) {
    LinearRing[] holes = rings.stream().skip(1).map(Polygons::ring).toArray(LinearRing[]::new);
    return FACTORY.createPolygon(ring(rings.get(0)), holes);
  }

  public static Geometry geometry(Outline outline) {
    return FACTORY.buildGeometry(outline.polygons().stream().map(Polygons::polygon).toList());
  }

  public static List<Polygon> parts(Geometry geometry) {
    List<Polygon> parts = new ArrayList<>();
    geometry.apply(new PolygonExtracter(parts));
    parts.removeIf(Polygon::isEmpty);
    return parts;
  }

  /** The rings of the result are closed. */
  public static Outline outline(Geometry geometry) {
    List<List<double[]>> polygons = new ArrayList<>();
    for (Polygon part : parts(geometry)) {
      List<double[]> rings = new ArrayList<>();
      rings.add(flat(part.getExteriorRing().getCoordinates()));
      for (int hole = 0; hole < part.getNumInteriorRing(); hole++) {
        rings.add(flat(part.getInteriorRingN(hole).getCoordinates()));
      }
      polygons.add(rings);
    }
    return new Outline(polygons);
  }

  public static double[] flat(Coordinate... points) {
    double[] flat = new double[2 * points.length];
    Arrays.setAll(flat, i -> points[i / 2].getOrdinate(i % 2));
    return flat;
  }

  private static LinearRing ring(double[] flat) {
    List<Coordinate> points = new ArrayList<>();
    for (int i = 0; i + 1 < flat.length; i += 2) {
      points.add(new Coordinate(flat[i], flat[i + 1]));
    }
    if (points.size() < 3) {
      throw new InputException("A ring of the boundary has fewer than three vertices; remove it.");
    }
    if (!points.get(0).equals2D(points.get(points.size() - 1))) {
      points.add(points.get(0));
    }
    return FACTORY.createLinearRing(points.toArray(Coordinate[]::new));
  }
}
