package org.shaplm.io.raster;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shaplm.InputException;

/**
 * A GeoTIFF's description of its coordinate system. It is kept as stored, so that a map made from a
 * raster carries that raster's own system.
 *
 * @param directory a header of four numbers, then for each key its id, tag, count and value
 */
record GeoKeys(int[] directory, double[] doubles, String text) implements Serializable {
  private static final int MODEL_TYPE = 1024;
  private static final int RASTER_TYPE = 1025;
  private static final int GEOGRAPHIC_CODE = 2048;
  private static final int DATUM = 2050;
  private static final int ELLIPSOID = 2056;
  private static final int SEMI_MAJOR = 2057;
  private static final int SEMI_MINOR = 2058;
  private static final int INVERSE_FLATTENING = 2059;
  private static final int PROJECTED_CODE = 3072;
  private static final int PROJECTION = 3074;
  private static final int METHOD = 3075;
  private static final int LINEAR_UNIT = 3076;

  private static final int PROJECTED = 1;
  private static final int GEOGRAPHIC = 2;
  private static final int AREA = 1;
  private static final int POINT = 2;
  private static final int METRE = 9001;
  private static final int SINUSOIDAL = 24;
  private static final int USER_DEFINED = 32767;

  private static final Map<Integer, String> METHODS =
      Map.of(1, "tmerc", 8, "lcc", 10, "laea", 11, "aea", SINUSOIDAL, "sinu");
  private static final Map<Integer, Double> METRES_PER_UNIT =
      Map.of(METRE, 1.0, 9002, 0.3048, 9003, 1200.0 / 3937, 9036, 1000.0);

  /** Datums within a metre or two of WGS 84, by geographic code: itself, NAD83, ETRS89, GDA94. */
  private static final Map<Integer, String> DATUMS =
      Map.of(
          4326, "+datum=WGS84", 4269, "+ellps=GRS80", 4258, "+ellps=GRS80", 4283, "+ellps=GRS80");

  private static final Pattern EPSG = Pattern.compile("(?:epsg:)?(\\d{4,5})");
  private static final double MODIS_RADIUS = 6371007.181;

  /** The keys of {@code EPSG:code} or {@code modis}. */
  static GeoKeys named(String name) {
    String plain = name.strip().toLowerCase(Locale.ROOT);
    if (plain.equals("modis")) {
      return modis();
    }
    Matcher epsg = EPSG.matcher(plain);
    if (!epsg.matches() || Integer.parseInt(epsg.group(1)) >= USER_DEFINED) {
      throw new InputException(
          "'" + name + "' is not a coordinate system; give one such as EPSG:32633, or modis");
    }
    int code = Integer.parseInt(epsg.group(1));
    boolean geographic = new Crs("EPSG:" + code).isGeographic();
    int[][] keys = {
      {MODEL_TYPE, 0, 1, geographic ? GEOGRAPHIC : PROJECTED},
      {RASTER_TYPE, 0, 1, AREA},
      {geographic ? GEOGRAPHIC_CODE : PROJECTED_CODE, 0, 1, code}
    };
    return of(keys, new double[0]);
  }

  private static GeoKeys modis() {
    int[][] keys = {
      {MODEL_TYPE, 0, 1, PROJECTED},
      {RASTER_TYPE, 0, 1, AREA},
      {GEOGRAPHIC_CODE, 0, 1, USER_DEFINED},
      {DATUM, 0, 1, USER_DEFINED},
      {ELLIPSOID, 0, 1, USER_DEFINED},
      {SEMI_MAJOR, TiffTags.GEO_DOUBLES, 1, 0},
      {SEMI_MINOR, TiffTags.GEO_DOUBLES, 1, 0},
      {PROJECTED_CODE, 0, 1, USER_DEFINED},
      {PROJECTION, 0, 1, USER_DEFINED},
      {METHOD, 0, 1, SINUSOIDAL},
      {LINEAR_UNIT, 0, 1, METRE}
    };
    return of(keys, new double[] {MODIS_RADIUS});
  }

  private static GeoKeys of(int[][] keys, double[] doubles) {
    int[] directory = new int[4 * (keys.length + 1)];
    System.arraycopy(new int[] {1, 1, 0, keys.length}, 0, directory, 0, 4);
    for (int k = 0; k < keys.length; k++) {
      System.arraycopy(keys[k], 0, directory, 4 * (k + 1), 4);
    }
    return new GeoKeys(directory, doubles, "");
  }

  /** Whether the tie point is a pixel's centre and not its corner. */
  boolean pixelIsPoint() {
    return code(RASTER_TYPE) == POINT;
  }

  GeoKeys withAreaPixels() {
    int[] copy = directory.clone();
    if (pixelIsPoint()) {
      copy[find(RASTER_TYPE) + 3] = AREA;
    }
    return new GeoKeys(copy, doubles, text);
  }

  Crs crs() {
    int projected = code(PROJECTED_CODE);
    if (projected != USER_DEFINED) {
      return new Crs("EPSG:" + projected);
    }
    if (code(MODEL_TYPE) == GEOGRAPHIC) {
      int geographic = code(GEOGRAPHIC_CODE);
      return new Crs(
          geographic == USER_DEFINED ? "+proj=longlat " + earth() : "EPSG:" + geographic);
    }
    return new Crs(projection() + " " + earth());
  }

  private String projection() {
    String method = METHODS.get(code(METHOD));
    Double metres = METRES_PER_UNIT.get(find(LINEAR_UNIT) < 0 ? METRE : code(LINEAR_UNIT));
    if (method == null || metres == null) {
      throw new InputException("its coordinate system is missing or not supported");
    }
    // Writers differ in which of the natural, false-origin and centre keys they fill.
    return "+proj="
        + method
        + parameter("lat_1", 1, 3078)
        + parameter("lat_2", 1, 3079)
        + parameter("lon_0", 1, 3080, 3084, 3088)
        + parameter("lat_0", 1, 3081, 3085, 3089)
        + parameter("x_0", metres, 3082, 3086)
        + parameter("y_0", metres, 3083, 3087)
        + parameter("k_0", 1, 3092)
        + (metres == 1 ? "" : " +to_meter=" + metres);
  }

  private String parameter(String name, double factor, int... keys) {
    for (int key : keys) {
      double value = factor * number(key).orElse(0);
      if (value != 0) {
        return " +" + name + "=" + BigDecimal.valueOf(value).toPlainString();
      }
    }
    return "";
  }

  private String earth() {
    int geographic = code(GEOGRAPHIC_CODE);
    // EPSG numbers a datum 2000 above its geographic system.
    String datum = DATUMS.get(geographic == USER_DEFINED ? code(DATUM) - 2000 : geographic);
    if (datum != null) {
      return datum;
    }
    if (geographic != USER_DEFINED || number(SEMI_MAJOR).isEmpty()) {
      throw new InputException("its datum is missing or not supported");
    }
    double major = number(SEMI_MAJOR).getAsDouble();
    double inverse = number(INVERSE_FLATTENING).orElse(0);
    return "+a="
        + major
        + " +b="
        + number(SEMI_MINOR).orElse(inverse == 0 ? major : major - major / inverse);
  }

  /** A key's code, where an absent or undefined one counts as user-defined. */
  private int code(int key) {
    int at = find(key);
    return at < 0 || directory[at + 1] != 0 || directory[at + 3] == 0
        ? USER_DEFINED
        : directory[at + 3];
  }

  private OptionalDouble number(int key) {
    int at = find(key);
    return at >= 0
            && directory[at + 1] == TiffTags.GEO_DOUBLES
            && directory[at + 3] < doubles.length
        ? OptionalDouble.of(doubles[directory[at + 3]])
        : OptionalDouble.empty();
  }

  private int find(int key) {
    for (int at = 4; at + 3 < directory.length; at += 4) {
      if (directory[at] == key) {
        return at;
      }
    }
    return -1;
  }
}
