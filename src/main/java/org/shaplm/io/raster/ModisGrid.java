package org.shaplm.io.raster;

import java.util.List;
import org.shaplm.io.crs.CoordinateSystem;

/**
 * Knows the MODIS sinusoidal grid by its pixels and corners. It lies on a sphere, but Earth Engine
 * labels it WGS 84, which is up to 24 km off.
 */
final class ModisGrid {
  static final double RADIUS = 6371007.181;

  /** The finest pixel, of "250 m": 4,800 to a tile of 10 degrees. */
  private static final double PIXEL = Math.toRadians(10) * RADIUS / 4800;

  private ModisGrid() {}

  static GeoKeys corrected(GeoKeys keys, double[] affine, List<String> warnings) {
    String definition = keys.crs().definition();
    if (!definition.startsWith("+proj=sinu ") || definition.matches(".*\\+(lon_0|[xy]_0|to_).*")) {
      return keys;
    }
    CoordinateSystem system = CoordinateSystem.of(definition);
    if (system.semiMinorAxis() == system.semiMajorAxis()) {
      return keys;
    }
    if (!isOnGrid(affine) && !keys.citation().contains("MODIS")) {
      warnings.add(
          "it is sinusoidal on an ellipsoid, and is read so; if it is Earth Engine's export in the"
              + " MODIS projection, which lies on a sphere, add --raster-crs modis");
      return keys;
    }
    warnings.add(
        "it is labelled with an ellipsoid, as Earth Engine does, but its grid is that of MODIS, so"
            + " it is read on the MODIS sphere");
    return GeoKeys.named("modis");
  }

  private static boolean isOnGrid(double[] affine) {
    return affine[2] == 0
        && affine[4] == 0
        && isWhole(affine[1], 1e-5)
        && isWhole(affine[5], 1e-5)
        && Math.abs(affine[1]) > PIXEL / 2
        && isWhole(affine[0], 0.02)
        && isWhole(affine[3], 0.02);
  }

  private static boolean isWhole(double metres, double tolerance) {
    return Math.abs(Math.IEEEremainder(metres / PIXEL, 1)) < tolerance;
  }
}
