package org.shaplm.io.crs;

import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.proj.Projection;
import org.locationtech.proj4j.util.ProjectionMath;

/**
 * The American polyconic projection of an ellipsoid; Proj4J has only the sphere's. Each parallel is
 * a circle, true to scale, whose radius is the side of the cone that touches it.
 */
final class Polyconic extends Projection {
  private static final long serialVersionUID = 1L;
  private static final int HALVINGS = 52;
  private static final double EQUATOR = 1e-9;

  private double[] arc = new double[0];

  @Override
  public void initialize() {
    super.initialize();
    arc = ProjectionMath.enfn(es);
  }

  @Override
  protected ProjCoordinate project(double lon, double lat, ProjCoordinate out) {
    boolean straight = Math.abs(lat) < EQUATOR;
    double turn = lon * Math.sin(lat);
    out.x = straight ? lon : Math.sin(turn) / curvature(lat);
    out.y = north(lat) + (straight ? 0 : (1 - Math.cos(turn)) / curvature(lat));
    return out;
  }

  /** The parallels' circles are nested, so bisection finds the one through the point. */
  @Override
  protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
    double low = -Math.PI / 2;
    double high = Math.PI / 2;
    for (int step = 0; step < HALVINGS; step++) {
      double middle = (low + high) / 2;
      double above = y - north(middle);
      if (2 * above > curvature(middle) * (x * x + above * above)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double turn = Math.atan2(x * curvature(low), 1 - (y - north(low)) * curvature(low));
    out.x = Math.abs(low) < EQUATOR ? x : turn / Math.sin(low);
    out.y = low;
    return out;
  }

  private double curvature(double lat) {
    return Math.sin(lat) / ProjectionMath.msfn(Math.sin(lat), Math.cos(lat), es);
  }

  /** Along the central meridian, from the origin. */
  private double north(double lat) {
    return meridianArc(lat) - meridianArc(projectionLatitude);
  }

  private double meridianArc(double lat) {
    return ProjectionMath.mlfn(lat, Math.sin(lat), Math.cos(lat), arc);
  }
}
