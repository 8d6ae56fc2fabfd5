package org.shaplm.io.crs;

import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.proj.Projection;
import org.locationtech.proj4j.util.ProjectionMath;

/** The sinusoidal projection of an ellipsoid; Proj4J has only the sphere's. */
final class Sinusoidal extends Projection {
  private static final long serialVersionUID = 1L;

  private double[] arc = new double[0];

  @Override
  public void initialize() {
    super.initialize();
    arc = ProjectionMath.enfn(es);
  }

  @Override
  protected ProjCoordinate project(double lon, double lat, ProjCoordinate out) {
    double sin = Math.sin(lat);
    double cos = Math.cos(lat);
    out.x = lon * ProjectionMath.msfn(sin, cos, es);
    out.y = ProjectionMath.mlfn(lat, sin, cos, arc);
    return out;
  }

  @Override
  protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
    double lat = spherical ? y : ProjectionMath.inv_mlfn(y, es, arc);
    double lon = x / ProjectionMath.msfn(Math.sin(lat), Math.cos(lat), es);
    // The corners of the outer MODIS tiles are off the earth.
    out.x = Math.abs(lon) <= Math.PI ? lon : Double.NaN;
    out.y = lat;
    return out;
  }
}
