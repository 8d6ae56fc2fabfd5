package org.shaplm.io.vector;

import java.util.List;
import java.util.regex.Pattern;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKTReader;
import org.shaplm.InputException;
import org.shaplm.geometry.domain.Polygons;
import org.shaplm.io.ColumnNames;

/**
 * What is of use in a feature's geometry: the place of a point, or the polygons of an area.
 *
 * @param kind such as Point or LineString; empty if the feature has no geometry
 */
record Shape(String kind, double x, double y, List<List<double[]>> polygons) {
  static final Shape NONE = other("");
  static final int MAX_DEPTH = 100;
  static final int MAX_VERTICES = 5_000_000;

  /** Room for that many vertices with heights and measures. */
  static final int MAX_BYTES = 32 * MAX_VERTICES;

  static final String TOO_MANY_VERTICES =
      "more vertices than the limit of "
          + MAX_VERTICES
          + ". Simplify the outline, as with ogr2ogr -simplify";

  private static final String POINT = "Point";

  /** PostGIS writes POINTM where the standard has POINT M. */
  private static final Pattern MEASURED = Pattern.compile("(?i)^(\\w*(?:POINT|POLYGON))(Z?M?)\\b");

  static Shape point(double x, double y) {
    return Double.isNaN(x + y) ? NONE : new Shape(POINT, x, y, List.of());
  }

  static Shape area(List<List<double[]>> polygons) {
    return polygons.isEmpty() ? NONE : new Shape("Polygon", Double.NaN, Double.NaN, polygons);
  }

  static Shape other(String kind) {
    return new Shape(kind, Double.NaN, Double.NaN, List.of());
  }

  boolean isPoint() {
    return kind.equals(POINT);
  }

  boolean isEmpty() {
    return kind.isEmpty();
  }

  /** From well-known binary. A refusal begins with {@code where}. */
  static Shape ofWkb(byte[] bytes, String where) {
    try {
      return of(new WKBReader().read(bytes));
    } catch (ParseException | RuntimeException | StackOverflowError e) {
      // JTS descends into collections without a limit, and only parsing tells their depth.
      throw unreadable(where, "", e);
    }
  }

  /** From well-known text. */
  static Shape ofWkt(String text, String where) {
    int depth = 0;
    for (int i = 0; i < text.length(); i++) {
      depth += text.charAt(i) == '(' ? 1 : text.charAt(i) == ')' ? -1 : 0;
      if (depth > MAX_DEPTH) {
        throw new InputException(
            where + ": nested deeper than the limit of " + MAX_DEPTH + " levels.");
      }
    }
    try {
      if (!text.endsWith(")") && !text.regionMatches(true, text.length() - 5, "EMPTY", 0, 5)) {
        throw new ParseException("it does not end as a geometry does");
      }
      WKTReader reader = new WKTReader();
      reader.setFixStructure(true);
      return of(reader.read(MEASURED.matcher(text).replaceFirst("$1 $2")));
    } catch (ParseException | RuntimeException e) {
      throw unreadable(where, " \"" + ColumnNames.shorten(text) + "\"", e);
    }
  }

  private static Shape of(Geometry geometry) {
    if (geometry.isEmpty()) {
      return NONE;
    }
    if (geometry.getDimension() == 0 && geometry.getNumPoints() == 1) {
      return point(geometry.getCoordinates()[0].x, geometry.getCoordinates()[0].y);
    }
    return geometry.getDimension() == 2
        ? area(Polygons.outline(geometry).polygons())
        : other(geometry.getGeometryType());
  }

  private static InputException unreadable(String where, String shown, Throwable cause) {
    return new InputException(
        where
            + ": the geometry"
            + shown
            + " is cut off, damaged or made of curves. Curves can be converted with"
            + " ogr2ogr -nlt CONVERT_TO_LINEAR.",
        cause);
  }
}
