package org.shaplm.geometry.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Extent;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Predicates;

/** Projects a user's outline, repairs it and dissolves the borders between its polygons. */
@Internal
public final class Boundary {
  /** Sides are straight in degrees, so they are cut into pieces that the projection can bend. */
  private static final double LONGEST_DEGREES = 0.25;

  private Boundary() {}

  public static Extent extent(Outline user, boolean geographic, boolean shortWay) {
    Points vertices = user.vertices();
    Extent.checkCoordinates(vertices, geographic, "A vertex of the boundary");
    if (vertices.size() < 3) {
      throw noArea();
    }
    Outline dense = geographic ? map(user, ring -> densify(ring, shortWay)) : user;
    Plane plane = Plane.around(dense.vertices(), geographic);
    List<String> warnings = new ArrayList<>();
    List<Geometry> parts = new ArrayList<>();
    for (List<double[]> rings : dense.polygons()) {
      if (rings.isEmpty()) {
        continue;
      }
      Geometry part =
          Polygons.polygon(
              IntStream.range(0, rings.size())
                  .mapToObj(i -> project(rings.get(i), i > 0, plane))
                  .toList());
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
        outline.polygons().stream().map(rings -> rings.stream().map(change).toList()).toList());
  }

  /**
   * Where a parallel or a meridian bulges beyond its chord, the tangents replace the chord, so that
   * the outer rows of a grid stay inside its box.
   */
  private static double[] project(double[] ring, boolean hole, Plane plane) {
    Points user = Outline.polygon(ring).vertices();
    Points working = plane.project(user);
    double[] x = working.x();
    double[] y = working.y();
    double area = 0;
    for (int i = 2; i < x.length; i++) {
      area += Predicates.cross(x[0], y[0], x[i - 1], y[i - 1], x[i], y[i]);
    }
    DoubleStream.Builder result = DoubleStream.builder();
    for (int i = 0; i < x.length; i++) {
      result.add(x[i]).add(y[i]);
      int j = (i + 1) % x.length;
      double east = Plane.wrap(user.x()[j] - user.x()[i]);
      double north = user.y()[j] - user.y()[i];
      if (plane.geographic() && east * north == 0) {
        double[] middle = plane.forward(user.x()[i] + east / 2, user.y()[i] + north / 2);
        double left = Predicates.cross(x[i], y[i], x[j], y[j], middle[0], middle[1]);
        double outwards = (area > 0) == hole ? left : -left;
        if (outwards > 2 / Plane.LATTICE * Predicates.distance(x[j] - x[i], y[j] - y[i])) {
          result.add(2 * middle[0] - (x[i] + x[j]) / 2).add(2 * middle[1] - (y[i] + y[j]) / 2);
        }
      }
    }
    return result.build().toArray();
  }

  /** A side that goes all the way round, as on a map of the world, has no short way. */
  private static double[] densify(double[] ring, boolean shortWay) {
    DoubleStream.Builder dense = DoubleStream.builder();
    for (int i = 0; i + 1 < ring.length; i += 2) {
      int next = (i + 2) % ring.length;
      double east = ring[next] - ring[i];
      east = shortWay && Math.abs(east) != 360 ? Plane.wrap(east) : east;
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
