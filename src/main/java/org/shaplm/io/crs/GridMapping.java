package org.shaplm.io.crs;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.shaplm.Internal;

/** States a coordinate system as the attributes of a CF grid mapping. */
@Internal
public final class GridMapping {
  private final ProjString given;
  private final Earth earth;
  private final double metres;
  private final Map<String, Object> attributes = new LinkedHashMap<>();

  private GridMapping(ProjString given, double metres) {
    this.given = given;
    this.earth = Earth.of(given);
    this.metres = metres;
  }

  /**
   * Each is a String or a double[]. A projection that CF does not name has only its well-known
   * text.
   *
   * @param definition {@code EPSG:code} or a PROJ string
   */
  public static Map<String, Object> of(String definition) {
    CoordinateSystem system = CoordinateSystem.of(definition);
    int code = definition.startsWith("+") ? 0 : Integer.parseInt(definition.substring(5));
    String spelled = code == 0 ? definition : CoordinateSystem.definitionOf(code);
    GridMapping mapping = new GridMapping(ProjString.parse(spelled), system.metresPerUnit());
    if (system.isGeographic()) {
      mapping.name("latitude_longitude");
    } else if (!mapping.given.has("axis")) {
      mapping.projection();
    }
    mapping.put("semi_major_axis", system.semiMajorAxis());
    mapping.put("semi_minor_axis", system.semiMinorAxis());
    mapping.put("longitude_of_prime_meridian", system.primeMeridian());
    double[] shift = mapping.earth.shift();
    if (shift != null && Arrays.stream(shift).anyMatch(value -> value != 0)) {
      mapping.put("towgs84", shift);
    }
    mapping.attributes.put("crs_wkt", mapping.wellKnownText(system, spelled, code));
    return mapping.attributes;
  }

  private void projection() {
    String method = given.text("proj", "");
    boolean utm = method.equals("utm");
    double lon = utm ? 6 * given.number("zone", 0) - 183 : degrees("lon_0", 0);
    double lat = degrees("lat_0", 0);
    double scale = utm ? 0.9996 : given.number("k_0", given.number("k", 1));
    switch (method) {
      case "utm", "tmerc", "etmerc" -> {
        origin("transverse_mercator", "longitude_of_central_meridian", lon, lat);
        put("scale_factor_at_central_meridian", scale);
      }
      case "lcc", "aea" -> {
        if (scale != 1) {
          return;
        }
        String name =
            method.equals("lcc") ? "lambert_conformal_conic" : "albers_conical_equal_area";
        origin(name, "longitude_of_central_meridian", lon, lat);
        put("standard_parallel", degrees("lat_1", 0), degrees("lat_2", degrees("lat_1", 0)));
      }
      case "laea" ->
          origin("lambert_azimuthal_equal_area", "longitude_of_projection_origin", lon, lat);
      case "aeqd" -> origin("azimuthal_equidistant", "longitude_of_projection_origin", lon, lat);
      case "sinu" -> origin("sinusoidal", "longitude_of_projection_origin", lon, lat);
      case "merc" -> {
        origin("mercator", "longitude_of_projection_origin", lon, lat);
        trueScale(scale);
      }
      case "cea" -> {
        origin("lambert_cylindrical_equal_area", "longitude_of_central_meridian", lon, lat);
        trueScale(scale);
      }
      case "stere" -> {
        if (Math.abs(lat) == 90) {
          origin("polar_stereographic", "straight_vertical_longitude_from_pole", lon, lat);
        } else {
          origin("stereographic", "longitude_of_projection_origin", lon, lat);
        }
        trueScale(scale);
      }
      default -> {
        return;
      }
    }
    put("false_easting", (utm ? 500_000 : given.number("x_0", 0)) / metres);
    put("false_northing", (given.has("south") ? 10_000_000 : given.number("y_0", 0)) / metres);
  }

  private void origin(String name, String longitudeName, double lon, double lat) {
    name(name);
    put(longitudeName, lon);
    put("latitude_of_projection_origin", lat);
  }

  private void trueScale(double scale) {
    if (given.has("lat_ts") && scale == 1) {
      put("standard_parallel", degrees("lat_ts", 0));
    } else {
      put("scale_factor_at_projection_origin", scale);
    }
  }

  /** PROJ takes a projection from the extension, so that each method needs no words of its own. */
  private String wellKnownText(CoordinateSystem system, String spelled, int code) {
    double major = system.semiMajorAxis();
    double flattening = 1 - system.semiMinorAxis() / major;
    double[] shift = earth.shift();
    String toWgs84 =
        shift == null
            ? ""
            : Arrays.stream(shift).mapToObj(String::valueOf).collect(Collectors.joining(","));
    String name = "\"" + (code == 0 ? "unnamed" : "EPSG:" + code) + "\"";
    String authority = code == 0 ? "" : ",AUTHORITY[\"EPSG\",\"" + code + "\"]";
    String degrees =
        (",DATUM[\"" + (earth.code() == 4326 ? "WGS_1984" : "unnamed") + "\",SPHEROID[\"unnamed\",")
            + (major + "," + (flattening == 0 ? 0 : 1 / flattening) + "]")
            + (shift == null || earth.code() == 4326 ? "" : ",TOWGS84[" + toWgs84 + "]")
            + ("],PRIMEM[\"unnamed\"," + system.primeMeridian() + "]")
            + ",UNIT[\"degree\",0.0174532925199433]";
    if (system.isGeographic()) {
      return "GEOGCS[" + name + degrees + authority + "]";
    }
    // PROJ does not know our +datum=EPSG:code.
    String ownEarth =
        (" +a=" + major + " +b=" + system.semiMinorAxis())
            + (shift == null ? "" : " +towgs84=" + toWgs84)
            + (earth.meridian() == 0 ? "" : " +pm=" + system.primeMeridian());
    String proj =
        spelled
            .replace(" +datum=EPSG:4326", " +datum=WGS84")
            .replaceFirst(" \\+datum=EPSG:\\d+", ownEarth);
    return ("PROJCS[" + name + ",GEOGCS[\"unnamed\"" + degrees + "],PROJECTION[\"custom_proj4\"]")
        + (",UNIT[\"" + (metres == 1 ? "metre" : "unnamed") + "\"," + metres + "]")
        + (",EXTENSION[\"PROJ4\",\"" + proj + "\"]" + authority + "]");
  }

  private double degrees(String name, double absent) {
    return given.has(name) ? Math.rint(1e12 * Math.toDegrees(given.angle(name, 0))) / 1e12 : absent;
  }

  private void name(String name) {
    attributes.put("grid_mapping_name", name);
  }

  private void put(String name, double... values) {
    attributes.put(name, values);
  }
}
