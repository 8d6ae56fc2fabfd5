package org.shaplm.io.crs;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.Registry;
import org.locationtech.proj4j.datum.Datum;
import org.locationtech.proj4j.datum.Ellipsoid;
import org.locationtech.proj4j.datum.GeocentricConverter;

/**
 * A geodetic datum: an ellipsoid, a prime meridian and, if it is known, the way to WGS 84.
 *
 * @param meridian in radians east of Greenwich
 * @param shift the seven numbers of {@code +towgs84}
 * @param code the EPSG code of the geographic system that was named, or 0
 */
record Earth(Ellipsoid ellipsoid, double meridian, double @Nullable [] shift, int code) {
  static final Registry PROJ4J = new Registry();

  private static final String[] PARAMETERS = {
    "datum", "ellps", "a", "b", "rf", "f", "es", "R", "towgs84", "nadgrids", "pm"
  };

  private record Named(int code, String parameters) {}

  private static final Map<String, Named> DATUMS =
      Map.of(
          "WGS84", new Named(4326, "+ellps=WGS84 +towgs84=0,0,0"),
          "NAD83", new Named(4269, "+ellps=GRS80 +towgs84=0,0,0"),
          "NAD27", new Named(4267, "+ellps=clrk66 +towgs84=-8,160,176"),
          "GGRS87", new Named(4121, "+ellps=GRS80 +towgs84=-199.87,74.79,246.62"),
          "potsdam", new Named(4314, ""),
          "carthage", new Named(4223, ""),
          "hermannskogel", new Named(4312, ""),
          "ire65", new Named(4299, ""),
          "nzgd49", new Named(4272, ""),
          "OSGB36", new Named(4277, ""));

  /** Ellipsoids that Proj4J lacks or has with another size: the major axis and 1 / flattening. */
  private static final Map<String, double[]> ELLIPSOIDS =
      Map.of(
          "clrk80ign", new double[] {6378249.2, 293.4660212936269},
          "GSK2011", new double[] {6378136.5, 298.2564151},
          "PZ90", new double[] {6378136, 298.25784},
          "danish", new double[] {6377019.2563, 300},
          "sphere", new double[] {6370997, Double.POSITIVE_INFINITY});

  private static final Map<String, Double> MERIDIANS =
      Map.ofEntries(
          Map.entry("greenwich", 0.0),
          Map.entry("lisbon", -9.131906111),
          Map.entry("paris", 2.337229167),
          Map.entry("bogota", -74.080916667),
          Map.entry("madrid", -3.687938889),
          Map.entry("rome", 12.452333333),
          Map.entry("bern", 7.439583333),
          Map.entry("jakarta", 106.807719444),
          Map.entry("ferro", -17.666666667),
          Map.entry("brussels", 4.367975),
          Map.entry("stockholm", 18.058277778),
          Map.entry("athens", 23.7163375),
          Map.entry("oslo", 10.722916667),
          Map.entry("copenhagen", 12.577875));

  /** Beside PROJ's names, {@code +datum} takes the code of a geographic system, as EPSG:4230. */
  static Earth of(ProjString given) {
    if (!given.has("datum")) {
      return explicit(given);
    }
    String name = given.text("datum", "");
    Named datum =
        name.matches("EPSG:\\d{4,5}")
            ? new Named(Integer.parseInt(name.substring(5)), "")
            : DATUMS.get(name);
    if (datum == null) {
      throw ProjString.unsupported("the datum " + name);
    }
    String parameters =
        datum.parameters().isEmpty() ? parametersOf(datum.code()) : datum.parameters();
    ProjString whole = ProjString.parse((given.only("pm", "towgs84") + " " + parameters).strip());
    if (whole.text("datum", "").equals(name)) {
      throw ProjString.unsupported("the datum " + name);
    }
    Earth earth = of(whole);
    return new Earth(earth.ellipsoid, earth.meridian, earth.shift, datum.code());
  }

  private static String parametersOf(int code) {
    return ProjString.parse(EpsgCodes.find(code).definition()).only(PARAMETERS);
  }

  private static Earth explicit(ProjString given) {
    String grids = given.text("nadgrids", "");
    if (!grids.isEmpty() && !grids.equals("@null")) {
      throw ProjString.unsupported("the datum shift by the grid " + grids);
    }
    double[] shift = grids.isEmpty() && given.has("towgs84") ? given.numbers("towgs84") : null;
    if (shift != null && shift.length != 3 && shift.length != 7) {
      throw ProjString.unsupported(given.only("towgs84"));
    }
    Double named = MERIDIANS.get(given.text("pm", "greenwich"));
    return new Earth(
        ellipsoid(given),
        named == null ? given.angle("pm", 0) : Math.toRadians(named),
        shift == null ? null : Arrays.copyOf(shift, 7),
        0);
  }

  private static Ellipsoid ellipsoid(ProjString given) {
    if (given.has("R")) {
      return shaped(given.number("R", 0), 0);
    }
    Ellipsoid named = named(given.text("ellps", "WGS84"));
    double major = given.number("a", named.equatorRadius);
    double flattening =
        given.has("rf")
            ? 1 / given.number("rf", 0)
            : given.number("f", 1 - given.number("b", major) / major);
    if (given.has("rf") || given.has("f") || given.has("b")) {
      return shaped(major, flattening * (2 - flattening));
    }
    boolean sphere = given.has("a") && !given.has("ellps");
    return shaped(major, given.number("es", sphere ? 0 : named.eccentricity2));
  }

  private static Ellipsoid named(String name) {
    double[] own = ELLIPSOIDS.get(name);
    Ellipsoid found =
        own == null ? PROJ4J.getEllipsoid(name) : shaped(own[0], (2 - 1 / own[1]) / own[1]);
    if (found == null) {
      throw ProjString.unsupported("the ellipsoid " + name);
    }
    return found;
  }

  static Ellipsoid shaped(double major, double eccentricitySquared) {
    if (!(major > 0 && eccentricitySquared >= 0 && eccentricitySquared < 0.1)) {
      throw ProjString.unsupported("an ellipsoid of this size or shape");
    }
    return new Ellipsoid("", major, eccentricitySquared, "");
  }

  /** Changes longitude and latitude, in radians from Greenwich, to another datum's. */
  interface Step {
    void apply(ProjCoordinate point);
  }

  /** As in PROJ, coordinates carry over unchanged where either datum's place is unknown. */
  Step to(Earth target) {
    if (shift == null || target.shift == null || isPlacedLike(target)) {
      return point -> {};
    }
    Datum from = new Datum("", shift.clone(), null, ellipsoid, "");
    Datum to = new Datum("", target.shift.clone(), null, target.ellipsoid, "");
    GeocentricConverter in = new GeocentricConverter(ellipsoid);
    GeocentricConverter out = new GeocentricConverter(target.ellipsoid);
    return point -> {
      point.z = 0;
      in.convertGeodeticToGeocentric(point);
      from.transformFromGeocentricToWgs84(point);
      to.transformToGeocentricFromWgs84(point);
      out.convertGeocentricToGeodetic(point);
    };
  }

  /** Whether a point has the same longitude and latitude on both. */
  boolean coincidesWith(Earth other) {
    return meridian == other.meridian
        && (shift == null || other.shift == null || isPlacedLike(other));
  }

  /** To a decimetre, so that GRS 80 and WGS 84 count as one. */
  private boolean isPlacedLike(Earth other) {
    return Arrays.equals(shift, other.shift)
        && Math.abs(ellipsoid.equatorRadius - other.ellipsoid.equatorRadius) < 0.1
        && Math.abs(ellipsoid.poleRadius - other.ellipsoid.poleRadius) < 0.1;
  }
}
