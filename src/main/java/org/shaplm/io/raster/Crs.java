package org.shaplm.io.raster;

import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.CoordinateTransformFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.shaplm.InputException;
import org.shaplm.Internal;

/**
 * A coordinate reference system. Geographic ones always put longitude first.
 *
 * @param definition {@code EPSG:code} or a PROJ string
 */
@Internal
public record Crs(String definition) implements Serializable {
  public static final Crs LON_LAT = new Crs("EPSG:4326");

  /** Looking up an EPSG code scans the whole registry. */
  private static final Map<String, String[]> PARAMETERS = new ConcurrentHashMap<>();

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
  private CoordinateReferenceSystem system() {
    try {
      CRSFactory factory = new CRSFactory();
      return factory.createFromParameters(
          definition, PARAMETERS.computeIfAbsent(definition, Crs::lookUp));
    } catch (Proj4jException | IllegalArgumentException | IllegalStateException e) {
      throw new InputException(
          "the coordinate system " + definition + " is unknown or not supported", e);
    }
  }

  private static String[] lookUp(String definition) {
    CRSFactory factory = new CRSFactory();
    return definition.startsWith("+")
        ? factory.createFromParameters(definition, definition).getParameters()
        : factory.createFromName(definition).getParameters();
  }

  /** Returns x and y in the target system; NaN where the projection has no such point. */
  double[][] transform(double[] x, double[] y, Crs target) {
    CoordinateTransform transform =
        new CoordinateTransformFactory().createTransform(system(), target.system());
    double[][] moved = new double[2][x.length];
    ProjCoordinate from = new ProjCoordinate();
    ProjCoordinate to = new ProjCoordinate();
    for (int i = 0; i < x.length; i++) {
      from.setValue(x[i], y[i]);
      try {
        transform.transform(from, to);
      } catch (Proj4jException | IllegalStateException e) {
        to.setValue(Double.NaN, Double.NaN);
      }
      moved[0][i] = to.x;
      moved[1][i] = to.y;
    }
    return moved;
  }
}
