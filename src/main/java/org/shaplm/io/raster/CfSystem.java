package org.shaplm.io.raster;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.array.Attributes;
import org.shaplm.io.array.Variable;
import org.shaplm.io.crs.CoordinateSystem;
import org.shaplm.io.crs.GridMapping;
import org.shaplm.io.crs.SystemText;

/** Turns a CF grid mapping into GeoKeys, so that maps on its grid can carry it. */
final class CfSystem {
  private static final double WGS84_RADIUS = 6_378_137;
  private static final double WGS84_FLATTENING = 1 / 298.257223563;
  private static final Pattern MULTIPLE = Pattern.compile("(\\d+(?:\\.\\d+)?) m(?:et(?:er|re))?");

  private static final Map<String, Integer> METHODS =
      Map.of(
          "transverse_mercator", 1,
          "mercator", 7,
          "lambert_conformal_conic", 8,
          "lambert_azimuthal_equal_area", 10,
          "albers_conical_equal_area", 11,
          "azimuthal_equidistant", 12,
          "stereographic", 14,
          "polar_stereographic", 15,
          "sinusoidal", GeoKeys.SINUSOIDAL,
          "lambert_cylindrical_equal_area", 28);

  private final Attributes mapping;
  private final Map<Integer, Integer> codes = new TreeMap<>();
  private final Map<Integer, double[]> numbers = new TreeMap<>();

  private CfSystem(Attributes mapping) {
    this.mapping = mapping;
  }

  static boolean isMapping(Variable variable) {
    return !variable.attributes().text("grid_mapping_name").isEmpty()
        || !wellKnownText(variable.attributes()).isEmpty();
  }

  /**
   * The system of an array.
   *
   * @param degrees whether its axes are longitude and latitude
   * @param unit of its axes, which is also that of the false origin
   */
  static GeoKeys keys(
      @Nullable Variable mapping, boolean degrees, String unit, Set<String> warnings) {
    if (mapping == null) {
      if (degrees) {
        return GeoKeys.named(Crs.LON_LAT.definition());
      }
      throw new InputException("it states no coordinate system; declare it with --raster-crs");
    }
    try {
      GeoKeys keys = new CfSystem(mapping.attributes()).keys(degrees, unit, warnings);
      keys.crs().isGeographic();
      return keys;
    } catch (InputException e) {
      throw TiffPlacement.withRemedy(e);
    }
  }

  /** An axis's unit. R's terra states a system as text alone, and calls any length a meter. */
  static String unit(Variable axis, @Nullable Variable mapping) {
    String stated = axis.attributes().text("units");
    if (mapping == null
        || !mapping.attributes().text("grid_mapping_name").isEmpty()
        || !List.of("", "meter").contains(stated)) {
      return stated;
    }
    String spelled = spelled(mapping.attributes());
    CoordinateSystem system = spelled == null ? null : CoordinateSystem.of(spelled);
    return system == null || system.isGeographic() ? stated : unitOf(system.metresPerUnit());
  }

  /** What the well-known text defines; null if there is none that can be used. */
  private static @Nullable String spelled(Attributes mapping) {
    String text = wellKnownText(mapping);
    return SystemText.isUsable(text) ? SystemText.definition(text) : null;
  }

  /** How many units of a system make one of an axis. */
  static double unitsPer(String unit, Crs crs) {
    double metres = metres(unit);
    return Double.isNaN(metres) || crs.isGeographic()
        ? 1
        : Math.rint(1e9 * metres / crs.system().metresPerUnit()) / 1e9;
  }

  /** The word for a unit of so many metres. */
  static String unitOf(double metres) {
    return Stream.of("m", "km", "ft", "US_survey_foot")
        .filter(unit -> Math.abs(metres(unit) / metres - 1) < 1e-9)
        .findFirst()
        .orElse(metres + " m");
  }

  /** NaN for degrees, or if the unit is unstated. */
  private static double metres(String unit) {
    return switch (unit.toLowerCase(Locale.ROOT).replaceFirst("s$", "").replace('_', ' ')) {
      case "m", "meter", "metre" -> 1;
      case "km", "kilometer", "kilometre" -> 1000;
      case "ft", "foot", "feet" -> 0.3048;
      case "us survey foot", "us survey feet", "us-ft" -> 1200.0 / 3937;
      default -> {
        Matcher multiple = MULTIPLE.matcher(unit);
        if (multiple.matches()) {
          yield Double.parseDouble(multiple.group(1));
        }
        if (!unit.isEmpty() && !unit.matches("(?i)(decimal.)?degree.*")) {
          throw new InputException("its axes are in " + unit + ", which is not supported");
        }
        yield Double.NaN;
      }
    };
  }

  private static String wellKnownText(Attributes mapping) {
    return mapping.text(mapping.text("crs_wkt").isEmpty() ? "spatial_ref" : "crs_wkt");
  }

  private GeoKeys keys(boolean degrees, String unit, Set<String> warnings) {
    String name = mapping.text("grid_mapping_name");
    Matcher code = TiffPlacement.WKT_CODE.matcher(wellKnownText(mapping));
    String coded = code.find() ? code.group(1) : mapping.text("epsg_code");
    if (coded.matches("(?i)(epsg:)?\\d{4,5}")) {
      GeoKeys keys = GeoKeys.named(coded);
      if (!degrees || keys.crs().isGeographic()) {
        return keys;
      }
    }
    String spelled = name.isEmpty() && !degrees ? spelled(mapping) : null;
    if (spelled != null) {
      return keysOf(spelled, warnings);
    }
    Integer method = METHODS.get(name);
    if (method == null && !name.equals("latitude_longitude") && !(degrees && name.isEmpty())) {
      throw new InputException(
          name.isEmpty()
              ? "its coordinate system is stated only as free text"
              : "its grid mapping " + name + " is not supported");
    }
    double meridian = mapping.number(0, "longitude_of_prime_meridian");
    if (method == null || degrees) {
      // The sphere of a weather model says nothing of where its degrees lie on the real earth.
      if (meridian == 0 && mapping.numbers("towgs84").length == 0) {
        return GeoKeys.named(Crs.LON_LAT.definition());
      }
      codes.put(GeoKeys.MODEL_TYPE, GeoKeys.GEOGRAPHIC);
    } else {
      projection(method, Double.isNaN(metres(unit)) ? 1 : metres(unit));
    }
    earth(meridian, warnings);
    return GeoKeys.of(codes, numbers);
  }

  /** Of a system that is stated as well-known text alone, by way of CF's words for it. */
  private static GeoKeys keysOf(String definition, Set<String> warnings) {
    if (definition.startsWith("EPSG:")) {
      return GeoKeys.named(definition);
    }
    CoordinateSystem system = CoordinateSystem.of(definition);
    Map<String, Object> words = new HashMap<>(GridMapping.of(definition));
    words.remove("crs_wkt");
    return new CfSystem(Attributes.of(words))
        .keys(system.isGeographic(), unitOf(system.metresPerUnit()), warnings);
  }

  private void projection(int method, double metres) {
    codes.put(GeoKeys.MODEL_TYPE, GeoKeys.PROJECTED);
    codes.put(GeoKeys.PROJECTED_CODE, GeoKeys.USER_DEFINED);
    codes.put(GeoKeys.PROJECTION, GeoKeys.USER_DEFINED);
    codes.put(GeoKeys.LINEAR_UNIT, GeoKeys.METRE);
    double lon =
        mapping.number(
            0,
            "straight_vertical_longitude_from_pole",
            "longitude_of_central_meridian",
            "longitude_of_projection_origin");
    double lat = mapping.number(0, "latitude_of_projection_origin");
    double scale =
        mapping.number(1, "scale_factor_at_central_meridian", "scale_factor_at_projection_origin");
    double[] parallels = mapping.numbers("standard_parallel");
    boolean conic = method == 8 || method == 11;
    int used = method;
    if (method == 8 && parallels.length < 2 && scale != 1) {
      // GDAL writes a cone with one parallel and a scale so.
      used = 9;
    } else if (conic && parallels.length == 0) {
      throw new InputException("its grid mapping has no standard_parallel");
    } else if (method == 15 && parallels.length > 0) {
      lat = Math.copySign(parallels[0], lat == 0 ? parallels[0] : lat);
    } else if (parallels.length > 0) {
      put(3078, parallels[0]);
      if (conic) {
        put(3079, parallels[parallels.length - 1]);
      }
    }
    codes.put(GeoKeys.METHOD, used);
    if (!numbers.containsKey(3078)) {
      put(3092, scale);
    }
    origin(used, lon, lat, metres);
  }

  /** Each method has its own keys for the origin: natural, false, or the centre. */
  private void origin(int used, double lon, double lat, double metres) {
    boolean centred = used == 10 || used == 12 || used == 14 || used == GeoKeys.SINUSOIDAL;
    put(used == 8 ? 3084 : used == 15 ? 3095 : centred ? 3088 : 3080, Math.IEEEremainder(lon, 360));
    put(used == 8 ? 3085 : centred ? 3089 : 3081, lat);
    put(used == 8 ? 3086 : 3082, metres * mapping.number(0, "false_easting"));
    put(used == 8 ? 3087 : 3083, metres * mapping.number(0, "false_northing"));
  }

  private void earth(double meridian, Set<String> warnings) {
    double major = mapping.number(0, "semi_major_axis", "earth_radius", "radius_of_sphere");
    double inverse = mapping.number(0, "inverse_flattening");
    double minor =
        inverse == 0 ? mapping.number(major, "semi_minor_axis") : major - major / inverse;
    if (major == 0) {
      warnings.add("its grid mapping gives no shape of the earth, so WGS 84 is taken");
      major = WGS84_RADIUS;
      minor = major * (1 - WGS84_FLATTENING);
    } else if (major < 10_000) {
      // Some converters of GRIB give kilometres.
      major *= 1000;
      minor *= 1000;
    }
    double[] shift = mapping.numbers("towgs84");
    boolean wgs84 =
        major == WGS84_RADIUS
            && Math.abs(minor - major * (1 - WGS84_FLATTENING)) < 0.1
            && meridian == 0
            && shift.length == 0;
    codes.put(GeoKeys.GEOGRAPHIC_CODE, wgs84 ? 4326 : GeoKeys.USER_DEFINED);
    if (!wgs84) {
      codes.put(GeoKeys.DATUM, GeoKeys.USER_DEFINED);
      codes.put(GeoKeys.ELLIPSOID, GeoKeys.USER_DEFINED);
      put(GeoKeys.SEMI_MAJOR, major);
      put(GeoKeys.SEMI_MINOR, minor);
      put(GeoKeySystem.MERIDIAN_LONGITUDE, meridian);
      if (shift.length > 0) {
        numbers.put(GeoKeySystem.TO_WGS84, shift);
      }
    }
  }

  private void put(int key, double value) {
    numbers.put(key, new double[] {value});
  }
}
