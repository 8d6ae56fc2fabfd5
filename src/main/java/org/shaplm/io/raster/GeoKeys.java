package org.shaplm.io.raster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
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
  static final int MODEL_TYPE = 1024;
  static final int GEOGRAPHIC_CODE = 2048;
  static final int DATUM = 2050;
  static final int ELLIPSOID = 2056;
  static final int SEMI_MAJOR = 2057;
  static final int SEMI_MINOR = 2058;
  static final int PROJECTED_CODE = 3072;
  static final int PROJECTION = 3074;
  static final int METHOD = 3075;
  static final int LINEAR_UNIT = 3076;

  static final int PROJECTED = 1;
  static final int GEOGRAPHIC = 2;
  static final int METRE = 9001;
  static final int SINUSOIDAL = 24;
  static final int USER_DEFINED = 32767;

  private static final int RASTER_TYPE = 1025;
  private static final int AREA = 1;
  private static final int POINT = 2;

  private static final Pattern EPSG = Pattern.compile("(?:epsg:)?(\\d{4,5})");
  private static final Pattern WKT_NAME = Pattern.compile("PROJC(?:RS|S)\\[\"([^\"]*)");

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
    return of(keys, new double[] {ModisGrid.RADIUS});
  }

  /** From keys that hold a code, and keys that hold numbers. */
  static GeoKeys of(Map<Integer, Integer> codes, Map<Integer, double[]> numbers) {
    Map<Integer, int[]> keys = new TreeMap<>();
    keys.put(RASTER_TYPE, new int[] {RASTER_TYPE, 0, 1, AREA});
    codes.forEach((key, code) -> keys.put(key, new int[] {key, 0, 1, code}));
    List<Double> doubles = new ArrayList<>();
    numbers.forEach(
        (key, values) -> {
          keys.put(key, new int[] {key, TiffTags.GEO_DOUBLES, values.length, doubles.size()});
          Arrays.stream(values).forEach(doubles::add);
        });
    return of(
        keys.values().toArray(int[][]::new),
        doubles.stream().mapToDouble(Double::doubleValue).toArray());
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
    return GeoKeySystem.of(this);
  }

  /** Whether no key says anything of a coordinate system. */
  boolean isEmpty() {
    return text.isEmpty()
        && code(MODEL_TYPE) == USER_DEFINED
        && !has(GEOGRAPHIC_CODE)
        && !has(PROJECTED_CODE);
  }

  /** All the free text. */
  String citation() {
    return text;
  }

  /** What the writer calls the system; empty if it has no name. */
  String name() {
    Matcher wkt = WKT_NAME.matcher(text);
    String name = wkt.find() ? wkt.group(1) : text.split("\\|", -1)[0].replaceFirst(".* = ", "");
    return name.matches("(?i)unknown|unnamed")
        ? ""
        : name.substring(0, Math.min(80, name.length()));
  }

  boolean has(int key) {
    return find(key) >= 0;
  }

  /** A key's code, where an absent or undefined one counts as user-defined. */
  int code(int key) {
    int at = find(key);
    return at < 0 || directory[at + 1] != 0 || directory[at + 3] == 0
        ? USER_DEFINED
        : directory[at + 3];
  }

  OptionalDouble number(int key) {
    return Arrays.stream(numbers(key)).findFirst();
  }

  /** Empty when the key is absent. */
  double[] numbers(int key) {
    int at = find(key);
    if (at < 0 || directory[at + 1] != TiffTags.GEO_DOUBLES) {
      return new double[0];
    }
    int end = directory[at + 3] + directory[at + 2];
    if (end > doubles.length) {
      throw new InputException("its GeoKey " + key + " has lost its value");
    }
    return Arrays.copyOfRange(doubles, directory[at + 3], end);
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
