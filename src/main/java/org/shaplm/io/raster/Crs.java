package org.shaplm.io.raster;

import java.io.Serializable;
import org.shaplm.Internal;
import org.shaplm.io.crs.CoordinateSystem;

/**
 * A coordinate reference system. Geographic ones always put longitude first.
 *
 * @param definition {@code EPSG:code} or a PROJ string
 */
@Internal
public record Crs(String definition) implements Serializable {
  public static final Crs LON_LAT = new Crs("EPSG:4326");

  /** Takes {@code EPSG:code}, {@code modis} or a PROJ string, and refuses one that is unknown. */
  public static Crs parse(String text) {
    Crs crs = text.startsWith("+") ? new Crs(text) : GeoKeys.named(text).crs();
    crs.system();
    return crs;
  }

  public boolean isGeographic() {
    return system().isGeographic();
  }

  /** A new one each time, since projections keep working state and so cannot cross threads. */
  CoordinateSystem system() {
    return CoordinateSystem.of(definition);
  }

  /** Returns x and y in the target system; NaN where the projection has no such point. */
  double[][] transform(double[] x, double[] y, Crs target) {
    return system().transform(x, y, target.system());
  }
}
