package org.shaplm.io.crs;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.proj.Projection;
import org.shaplm.InputException;
import org.shaplm.Internal;

/** A coordinate system at work: its axes, unit, projection and datum. For one thread. */
@Internal
public final class CoordinateSystem {
  private static final Set<String> GEOGRAPHIC = Set.of("longlat", "latlong", "lonlat", "latlon");
  private static final Map<String, Double> METRES =
      Map.of(
          "m", 1.0,
          "km", 1000.0,
          "ft", 0.3048,
          "us-ft", 1200.0 / 3937,
          "yd", 0.9144,
          "mi", 1609.344,
          "us-mi", 5280 * 1200.0 / 3937,
          "link", 0.201168,
          "ch", 20.1168);

  /** In radians, some 60 m: a point that comes back further off than this has folded over. */
  private static final double ROUND_TRIP = 1e-5;

  private final Earth earth;
  private final @Nullable Projection projection;
  private final boolean global;
  private final double metres;
  private final String axes;
  private final double disagreement;

  private CoordinateSystem(ProjString given, @Nullable Double measured) {
    earth = Earth.of(given);
    boolean geographic = GEOGRAPHIC.contains(given.text("proj", ""));
    projection = geographic ? null : Projections.of(given, earth.ellipsoid());
    global = Projections.isGlobal(given);
    Double unit = METRES.get(given.text("units", "m"));
    axes = given.text("axis", "enu");
    if (unit == null || !axes.matches("([ew][ns]|[ns][ew])u")) {
      throw ProjString.unsupported(given.only("units", "axis"));
    }
    if (geographic && (given.angle("lon_0", 0) != 0 || !axes.equals("enu"))) {
      throw ProjString.unsupported("longitude and latitude with " + given.only("lon_0", "axis"));
    }
    metres = given.number("to_meter", unit);
    disagreement =
        measured != null
            ? measured
            : earth.code() == 0 ? 0 : EpsgCodes.find(earth.code()).disagreement();
  }

  /** Takes {@code EPSG:code} or a PROJ string, and refuses by name what it cannot place. */
  public static CoordinateSystem of(String definition) {
    try {
      if (!definition.matches("(?i)EPSG:\\d{1,9}")) {
        return new CoordinateSystem(ProjString.parse(definition), null);
      }
      EpsgCodes.Entry entry = EpsgCodes.find(Integer.parseInt(definition.substring(5)));
      return new CoordinateSystem(ProjString.parse(entry.definition()), entry.disagreement());
    } catch (InputException | Proj4jException | IllegalArgumentException e) {
      String reason = e instanceof InputException ? e.getMessage() : "a parameter is out of range";
      throw new InputException(
          "the coordinate system " + definition + " cannot be used: " + reason, e);
    }
  }

  /** The PROJ string of an EPSG code. */
  public static String definitionOf(int code) {
    of("EPSG:" + code);
    return EpsgCodes.find(code).definition();
  }

  public boolean isGeographic() {
    return projection == null;
  }

  /** The length of the axes' unit; for degrees, along a meridian. */
  public double metresPerUnit() {
    return projection == null ? Math.toRadians(semiMajorAxis()) : metres;
  }

  public double semiMajorAxis() {
    return earth.ellipsoid().equatorRadius;
  }

  public double semiMinorAxis() {
    return earth.ellipsoid().poleRadius;
  }

  /** In degrees east of Greenwich. */
  public double primeMeridian() {
    return Math.toDegrees(earth.meridian());
  }

  /**
   * The most metres by which this system's places differ from PROJ's, which picks among datum
   * shifts by region where we apply one. 0 stands for under a metre.
   */
  public double disagreement() {
    return disagreement;
  }

  /** Returns x and y in the target system; NaN where either system has no such point. */
  public double[][] transform(double[] x, double[] y, CoordinateSystem target) {
    if (isGeographic() && target.isGeographic() && earth.coincidesWith(target.earth)) {
      // Not by way of radians, whose rounding would move a point off the edge of its pixel.
      return new double[][] {
        Arrays.stream(x).map(lon -> Math.IEEEremainder(lon, 360)).toArray(), y.clone()
      };
    }
    Earth.Step datumShift = earth.to(target.earth);
    double[][] moved = new double[2][x.length];
    ProjCoordinate point = new ProjCoordinate();
    for (int i = 0; i < x.length; i++) {
      point.setValue(x[i], y[i]);
      boolean placed;
      try {
        placed = toEarth(point);
        if (placed) {
          datumShift.apply(point);
          placed = target.fromEarth(point);
        }
      } catch (Proj4jException | IllegalStateException e) {
        placed = false;
      }
      moved[0][i] = placed ? point.x : Double.NaN;
      moved[1][i] = placed ? point.y : Double.NaN;
    }
    return moved;
  }

  /** To radians, with longitude from Greenwich. */
  private boolean toEarth(ProjCoordinate point) {
    if (projection == null) {
      point.setValue(Math.toRadians(point.x), Math.toRadians(point.y));
    } else {
      double first = metres * sign(0) * point.x;
      double second = metres * sign(1) * point.y;
      projection.inverseProjectRadians(
          eastFirst() ? new ProjCoordinate(first, second) : new ProjCoordinate(second, first),
          point);
    }
    point.x = wrap(point.x + earth.meridian());
    return Double.isFinite(point.x) && Math.abs(point.y) <= Math.PI / 2;
  }

  private boolean fromEarth(ProjCoordinate point) {
    double lon = wrap(point.x - earth.meridian());
    double lat = point.y;
    if (projection == null) {
      point.setValue(Math.toDegrees(lon), Math.toDegrees(lat));
      return true;
    }
    ProjCoordinate map =
        projection.projectRadians(new ProjCoordinate(lon, lat), new ProjCoordinate());
    if (!global) {
      projection.inverseProjectRadians(map, point);
      if (!(Math.hypot(wrap(point.x - lon) * Math.cos(lat), point.y - lat) < ROUND_TRIP)) {
        return false;
      }
    }
    point.setValue(
        sign(0) * (eastFirst() ? map.x : map.y) / metres,
        sign(1) * (eastFirst() ? map.y : map.x) / metres);
    return Double.isFinite(point.x + point.y);
  }

  private boolean eastFirst() {
    return axes.charAt(0) == 'e' || axes.charAt(0) == 'w';
  }

  private double sign(int axis) {
    return axes.charAt(axis) == 'e' || axes.charAt(axis) == 'n' ? 1 : -1;
  }

  private static double wrap(double longitude) {
    return Math.abs(longitude) <= Math.PI ? longitude : Math.IEEEremainder(longitude, 2 * Math.PI);
  }
}
