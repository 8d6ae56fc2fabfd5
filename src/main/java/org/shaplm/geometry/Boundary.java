package org.shaplm.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.shaplm.InputException;

/** Projects a user's outline, repairs it and dissolves the borders between its polygons. */
final class Boundary {
  /** Sides are straight in degrees, so they are cut into pieces that the projection can bend. */
  private static final double LONGEST_DEGREES = 0.25;

  private Boundary() {}

  static Extent extent(Outline user, boolean geographic) {
    Points vertices = user.vertices();
    Extent.checkCoordinates(vertices, geographic, "A vertex of the boundary");
    if (vertices.size() < 3) {
      throw noArea();
    }
    Outline dense = geographic ? map(user, Boundary::densify) : user;
    Plane plane = Plane.around(dense.vertices(), geographic);
    List<String> warnings = new ArrayList<>();
    List<Geometry> parts = new ArrayList<>();
    for (List<double[]> rings : map(dense, ring -> project(ring, plane)).polygons()) {
      Geometry part = Polygons.polygon(rings);
      TopologyValidationError error = new IsValidOp(part).getValidationError();
      if (error != null && warnings.isEmpty()) {
        double[] place = plane.inverse(error.getCoordinate().x, error.getCoordinate().y);
        warnings.add(
            String.format(
                Locale.ROOT,
                "The boundary was repaired: %s near (%.7g, %.7g).",
                error.getMessage().toLowerCase(Locale.ROOT),
                place[0],
                place[1]));
      }
      parts.add(error == null ? part : GeometryFixer.fix(part));
    }
    Geometry union = OverlayNGRobust.union(parts);
    if (!(union.getArea() > 1e-8)) {
      throw noArea();
    }
    return new Extent(plane, Domain.of(Polygons.outline(union.norm())), warnings);
  }

  private static InputException noArea() {
    return new InputException("The boundary encloses no area; give a polygon around the sites.");
  }

  private static Outline map(Outline outline, UnaryOperator<double[]> change) {
    return new Outline(
        outline.polygons().stream()
            .filter(rings -> !rings.isEmpty())
            .map(rings -> rings.stream().map(change).toList())
            .toList());
  }

  private static double[] project(double[] ring, Plane plane) {
    Points points = plane.project(Outline.polygon(ring).vertices());
    double[] result = new double[2 * points.size()];
    Arrays.setAll(result, i -> i % 2 == 0 ? points.x()[i / 2] : points.y()[i / 2]);
    return result;
  }

  /** A side takes the short way round, unless it goes all the way, as on a map of the world. */
  private static double[] densify(double[] ring) {
    DoubleStream.Builder dense = DoubleStream.builder();
    for (int i = 0; i + 1 < ring.length; i += 2) {
      int next = (i + 2) % ring.length;
      double east = ring[next] - ring[i];
      east = Math.abs(east) == 360 ? east : Plane.wrap(east);
      double north = ring[next + 1] - ring[i + 1];
      double pieces = Math.ceil(Predicates.distance(east, north) / LONGEST_DEGREES - 1e-9);
      for (int k = 0; k < Math.max(1, pieces); k++) {
        double t = k / Math.max(1, pieces);
        dense.add(ring[i] + t * east).add(ring[i + 1] + t * north);
      }
    }
    return dense.build().toArray();
  }
}
