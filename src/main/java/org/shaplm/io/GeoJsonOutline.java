package org.shaplm.io;

import org.shaplm.geometry.Outline;
import org.shaplm.io.vector.Outlines;

/**
 * Reads the polygons of a GeoJSON geometry, feature or collection, whatever the order of its
 * members. Points and lines are passed over, and so are heights.
 */
public final class GeoJsonOutline {
  private GeoJsonOutline() {}

  /**
   * Reads a file, plain or gzipped, in its own coordinates. Shapefiles, GeoPackages and tables with
   * a column of geometries are read too.
   */
  public static Outline read(Storage storage, String path) {
    return Outlines.read(storage, path);
  }
}
