package org.shaplm.io.raster;

import java.math.BigDecimal;
import java.util.Map;
import java.util.OptionalDouble;
import org.shaplm.InputException;
import org.shaplm.io.crs.CoordinateSystem;

/**
 * Turns GeoKeys into an EPSG code or a PROJ string. Every key that moves a position is applied or
 * refused. As in GDAL, keys that spell a system out prevail over the code beside them.
 */
final class GeoKeySystem {
  private static final int PRIME_MERIDIAN = 2051;
  private static final int AXIS_UNIT = 2052;
  private static final int ANGULAR_UNIT = 2054;
  private static final int ANGULAR_UNIT_SIZE = 2055;
  private static final int INVERSE_FLATTENING = 2059;
  private static final int AZIMUTH_UNIT = 2060;
  static final int MERIDIAN_LONGITUDE = 2061;
  static final int TO_WGS84 = 2062;
  private static final int LINEAR_UNIT_SIZE = 3077;

  private static final int DEGREE = 9102;
  private static final int DEGREE_AS_SUPPLIED = 9122;
  private static final int GREENWICH = 8901;
  private static final int NONE = GeoKeys.USER_DEFINED;

  private static final Map<Integer, Double> METRES_PER_UNIT =
      Map.of(GeoKeys.METRE, 1.0, 9002, 0.3048, 9003, 1200.0 / 3937, 9036, 1000.0);
  private static final Map<Integer, String> ELLIPSOIDS =
      Map.of(
          7001, "airy", 7004, "bessel", 7008, "clrk66", 7019, "GRS80", 7022, "intl", 7024, "krass",
          7030, "WGS84", 7043, "WGS72");

  private final GeoKeys keys;

  private GeoKeySystem(GeoKeys keys) {
    this.keys = keys;
  }

  static Crs of(GeoKeys keys) {
    return new Crs(new GeoKeySystem(keys).definition());
  }

  private String definition() {
    int model = keys.code(GeoKeys.MODEL_TYPE);
    int projected = keys.code(GeoKeys.PROJECTED_CODE);
    if (model == GeoKeys.GEOGRAPHIC && projected == NONE) {
      return geographic();
    }
    boolean spelled = keys.code(GeoKeys.METHOD) != NONE;
    if (projected != NONE) {
      return amended(projected, spelled);
    }
    if (keys.name().matches("WGS_1984_Web_Mercator_Auxiliary_Sphere|WGS.84 / Pseudo-Mercator")) {
      return "EPSG:3857";
    }
    if (model != GeoKeys.PROJECTED && (model != NONE || keys.citation().contains("PE String"))) {
      throw unsupported("is stated only as free text");
    }
    return projection() + unit(metres(1)) + " " + earth();
  }

  private String geographic() {
    requireDegrees(ANGULAR_UNIT);
    int code = keys.code(GeoKeys.GEOGRAPHIC_CODE);
    String earth = earth();
    return earth.equals("+datum=EPSG:" + code) ? "EPSG:" + code : "+proj=longlat " + earth;
  }

  /** The code itself, unless other keys change its projection, unit or datum. */
  private String amended(int code, boolean spelled) {
    String name = "EPSG:" + code;
    CoordinateSystem coded = CoordinateSystem.of(name);
    boolean ownEarth =
        keys.code(GeoKeys.GEOGRAPHIC_CODE) != NONE
            || keys.code(GeoKeys.DATUM) != NONE
            || keys.number(GeoKeys.SEMI_MAJOR).isPresent();
    double metres = metres(coded.metresPerUnit());
    boolean sameUnit = Math.abs(metres / coded.metresPerUnit() - 1) < 1e-9;
    // Writers describe the web's Mercator in several ways, all of them wrong but for the code.
    if (coded.isGeographic() || code == 3857 || (!spelled && !ownEarth && sameUnit)) {
      return name;
    }
    String registered = CoordinateSystem.definitionOf(code);
    String projection =
        spelled
            ? projection()
            : registered.replaceAll(
                " \\+(datum|ellps|a|b|rf|R|towgs84|nadgrids|pm|units|to_meter)=\\S+", "");
    // On the same ellipsoid the code prevails, since its shift was checked for its area.
    boolean otherEarth = ownEarth && !hasEarthOf(coded);
    String definition = projection + unit(metres) + " " + (otherEarth ? earth() : "+datum=" + name);
    return !otherEarth && sameUnit && placesLike(definition, coded) ? name : definition;
  }

  private boolean hasEarthOf(CoordinateSystem coded) {
    CoordinateSystem stated = CoordinateSystem.of("+proj=longlat " + earth());
    boolean ownShift = keys.code(GeoKeys.GEOGRAPHIC_CODE) == NONE && keys.has(TO_WGS84);
    return !ownShift
        && Math.abs(stated.semiMajorAxis() - coded.semiMajorAxis()) < 0.1
        && Math.abs(stated.semiMinorAxis() - coded.semiMinorAxis()) < 0.1
        && Math.abs(stated.primeMeridian() - coded.primeMeridian()) < 1e-6;
  }

  private static boolean placesLike(String definition, CoordinateSystem coded) {
    double[] x = {0, 400_000, 600_000};
    double[] y = {0, 1_000_000, 300_000};
    double[][] moved = coded.transform(x, y, CoordinateSystem.of(definition));
    for (int i = 0; i < x.length; i++) {
      if (!(Math.hypot(moved[0][i] - x[i], moved[1][i] - y[i]) < 0.01)) {
        return false;
      }
    }
    return true;
  }

  private String projection() {
    int method = keys.code(GeoKeys.METHOD);
    int conversion = keys.code(GeoKeys.PROJECTION);
    int zone = conversion % 100;
    if (method == NONE && zone >= 1 && zone <= 60 && conversion / 200 == 80) {
      return "+proj=utm +zone=" + zone + (conversion > 16100 ? " +south" : "");
    }
    if (method == NONE) {
      throw unsupported(
          conversion == NONE ? "names no projection" : "has projection " + conversion);
    }
    requireDegrees(ANGULAR_UNIT);
    // Writers differ in which of the natural, false-origin and centre keys they fill.
    double lon = first(3080, 3084, 3088, 3095);
    double lat = first(3081, 3085, 3089);
    double scale = first(3092, 3093);
    String centre = term("lon_0", lon) + term("lat_0", lat);
    String scaled = centre + term("k_0", scale);
    String parallels = " +lat_1=" + plain(first(3078)) + " +lat_2=" + plain(first(3079));
    String trueScale = term("lat_ts", first(3078));
    String body =
        switch (method) {
          case 1 -> "tmerc" + scaled;
          case 3, 9815 -> oblique(method, lon, lat, scale);
          case 7 -> mercator(lon, lat, scale);
          case 8 -> "lcc" + parallels + centre;
          case 9 -> "lcc +lat_1=" + plain(lat) + scaled;
          case 10 -> "laea" + centre;
          case 11 -> "aea" + parallels + centre;
          case 12 -> "aeqd" + centre;
          case 14 -> "stere" + scaled;
          case 15 -> polar(lon, lat, scale);
          case 16 -> "sterea" + scaled;
          case 17 -> "eqc" + centre + trueScale;
          case 18 -> "cass" + centre;
          case 22 -> "poly" + centre;
          case 23 -> "robin" + term("lon_0", lon);
          case GeoKeys.SINUSOIDAL -> "sinu" + term("lon_0", lon);
          case 28 -> "cea" + term("lon_0", lon) + trueScale;
          default -> throw unsupported("uses GeoTIFF's projection method " + method);
        };
    double metres = metres(1);
    return "+proj="
        + body
        + term("x_0", metres * first(3082, 3086, 3090))
        + term("y_0", metres * first(3083, 3087, 3091));
  }

  private String mercator(double lon, double lat, double scale) {
    if (keys.citation().matches("(?is).*(pseudo.mercator|web.mercator|popular.visual).*")) {
      throw unsupported("is a web Mercator that does not say EPSG:3857");
    }
    double parallel = keys.has(3078) ? first(3078) : lat;
    if (parallel != 0 && scale != 0 && scale != 1) {
      throw unsupported("is a Mercator with both a parallel and a scale");
    }
    return "merc"
        + term("lon_0", lon)
        + (parallel == 0 ? term("k_0", scale) : term("lat_ts", parallel));
  }

  /** The latitude is the pole's, or else the one at which the scale is true. */
  private String polar(double lon, double lat, double scale) {
    if (Math.abs(lat) != 90 && scale != 0 && scale != 1) {
      throw unsupported("is a polar stereographic with both a parallel and a scale");
    }
    return "stere +lat_0="
        + (lat < 0 ? -90 : 90)
        + term("lon_0", lon)
        + (Math.abs(lat) == 90 ? term("k_0", scale) : " +lat_ts=" + plain(lat));
  }

  private String oblique(int method, double lon, double lat, double scale) {
    requireDegrees(AZIMUTH_UNIT);
    double azimuth = first(3094);
    double rotation = keys.number(3096).orElse(90);
    if (azimuth == 90 && rotation == 90 && method != 3) {
      return "somerc" + term("lon_0", lon) + term("lat_0", lat) + term("k_0", scale);
    }
    return "omerc"
        + (method == 3 ? " +no_uoff" : "")
        + (" +alpha=" + plain(azimuth) + " +gamma=" + plain(rotation))
        + (term("lonc", lon) + term("lat_0", lat) + term("k_0", scale));
  }

  private double metres(double unstated) {
    int unit = keys.code(GeoKeys.LINEAR_UNIT);
    if (unit == NONE) {
      return keys.number(LINEAR_UNIT_SIZE).orElse(unstated);
    }
    Double known = METRES_PER_UNIT.get(unit);
    // The many old feet, links and chains are known only through a system's code.
    if (known == null && METRES_PER_UNIT.containsValue(unstated)) {
      throw unsupported("has the unit of length " + unit);
    }
    return known == null ? unstated : known;
  }

  private static String unit(double metres) {
    return metres == 1 ? "" : " +to_meter=" + plain(metres);
  }

  private String earth() {
    int geographic = keys.code(GeoKeys.GEOGRAPHIC_CODE);
    int datum = keys.code(GeoKeys.DATUM);
    // EPSG numbers the datums from 6001 to 6904 by their geographic systems, plus 2000.
    int code = geographic == NONE && datum > 6000 && datum < 6905 ? datum - 2000 : geographic;
    if (code == NONE && datum != NONE) {
      throw unsupported("has the datum " + datum);
    }
    StringBuilder shift = new StringBuilder();
    for (double value : keys.numbers(TO_WGS84)) {
      shift.append(shift.isEmpty() ? " +towgs84=" : ",").append(plain(value));
    }
    if (code == NONE) {
      return ellipsoid() + meridian() + shift;
    }
    CoordinateSystem coded = CoordinateSystem.of("EPSG:" + code);
    if (keys.number(GeoKeys.SEMI_MAJOR).isPresent()) {
      CoordinateSystem stated = CoordinateSystem.of("+proj=longlat " + ellipsoid());
      if (Math.abs(stated.semiMajorAxis() - coded.semiMajorAxis()) > 1
          || Math.abs(stated.semiMinorAxis() - coded.semiMinorAxis()) > 1) {
        throw unsupported("names EPSG:" + code + " but gives another ellipsoid, " + ellipsoid());
      }
    }
    // GDAL drops a shift that stands beside the code of a whole geographic system.
    return "+datum=EPSG:" + code + meridian() + (geographic == NONE ? shift : "");
  }

  private String ellipsoid() {
    OptionalDouble major = keys.number(GeoKeys.SEMI_MAJOR);
    if (major.isEmpty()) {
      String named = ELLIPSOIDS.get(keys.code(GeoKeys.ELLIPSOID));
      if (named == null) {
        throw unsupported("names no known datum or ellipsoid");
      }
      return "+ellps=" + named;
    }
    if (keys.has(AXIS_UNIT) && keys.code(AXIS_UNIT) != GeoKeys.METRE) {
      throw unsupported("does not give its ellipsoid in metres");
    }
    double a = major.getAsDouble();
    double inverse = first(INVERSE_FLATTENING);
    return "+a="
        + a
        + " +b="
        + keys.number(GeoKeys.SEMI_MINOR).orElse(inverse == 0 ? a : a - a / inverse);
  }

  private String meridian() {
    int code = keys.code(PRIME_MERIDIAN);
    if (!keys.has(MERIDIAN_LONGITUDE) && code != NONE && code != GREENWICH) {
      throw unsupported("has the prime meridian " + code);
    }
    if (first(MERIDIAN_LONGITUDE) != 0) {
      requireDegrees(ANGULAR_UNIT);
    }
    return term("pm", first(MERIDIAN_LONGITUDE));
  }

  private void requireDegrees(int key) {
    int unit = keys.code(key);
    boolean degrees =
        unit == NONE
            ? Math.abs(keys.number(ANGULAR_UNIT_SIZE).orElse(Math.PI / 180) - Math.PI / 180) < 1e-9
            : unit == DEGREE || unit == DEGREE_AS_SUPPLIED;
    if (!degrees) {
      throw unsupported("does not give its angles in degrees");
    }
  }

  /** The first of these keys that is not 0. */
  private double first(int... ids) {
    for (int id : ids) {
      double value = keys.number(id).orElse(0);
      if (value != 0) {
        return value;
      }
    }
    return 0;
  }

  private static String term(String name, double value) {
    return value == 0 ? "" : " +" + name + "=" + plain(value);
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).toPlainString();
  }

  private InputException unsupported(String reason) {
    String name = keys.name();
    return new InputException(
        "its coordinate system"
            + (name.isEmpty() ? " " : " \"" + name + "\" ")
            + reason
            + ", which is not supported");
  }
}
