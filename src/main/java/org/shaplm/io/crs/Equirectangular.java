package org.shaplm.io.crs;

import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.proj.Projection;

/** The equidistant cylindrical projection; Proj4J's ignores the parallel and the origin. */
final class Equirectangular extends Projection {
  private static final long serialVersionUID = 1L;

  @Override
  protected ProjCoordinate project(double lon, double lat, ProjCoordinate out) {
    out.x = lon * Math.cos(trueScaleLatitude);
    out.y = lat - projectionLatitude;
    return out;
  }

  @Override
  protected ProjCoordinate projectInverse(double x, double y, ProjCoordinate out) {
    out.x = x / Math.cos(trueScaleLatitude);
    out.y = y + projectionLatitude;
    return out;
  }
}
