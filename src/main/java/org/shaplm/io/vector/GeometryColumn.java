package org.shaplm.io.vector;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Column;
import org.shaplm.io.ColumnNames;
import org.shaplm.io.NumberSpelling;
import org.shaplm.io.Table;
import org.shaplm.io.TablePart;
import org.shaplm.io.crs.SystemText;
import org.shaplm.io.parquet.ParquetPart;

/**
 * A plain table with its geometries in a column: as well-known text or binary, as the GeoJSON that
 * Earth Engine exports, or as the {@code c(x, y)} of R's sf.
 */
final class GeometryColumn implements FeaturePart {
  private static final int ROWS_SEARCHED = 1000;
  private static final Pattern WKT =
      Pattern.compile(
          "(?i)(?:SRID=(\\d{1,9});)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)"
              + " ?Z?M?\\s*(\\(|EMPTY$)");
  private static final Pattern WKB =
      Pattern.compile("(?i)(01..0[0-3b7]00[02468ace]0|00[02468ace]0000...)\\p{XDigit}{32,}+");
  private static final Pattern R_POINT = Pattern.compile("c\\(([^,]+), *+([^,]+)(,[^,]+){0,2}\\)");
  private static final Pattern JSON = Pattern.compile("(?s)\\{.*\"(coordinates|geometries)\".*");
  private static final int HAS_SRID = 0x20000000;

  private final TablePart table;
  private final int column;
  private final boolean hidden;
  private final @Nullable String system;
  private final List<String> names;

  /** A hidden column is not among the cells. */
  private GeometryColumn(TablePart table, int column, boolean hidden, @Nullable String system) {
    this.table = table;
    this.column = column;
    this.hidden = hidden;
    this.system = system;
    names = new ArrayList<>(table.columns());
    if (hidden) {
      names.remove(column);
    }
  }

  /**
   * Finds the column of geometries; null if there is none.
   *
   * @param opener opens the table, each time before its first row
   * @param sidecar gives the system that a file beside the table states, or else ""
   */
  static @Nullable GeometryColumn find(Supplier<TablePart> opener, Supplier<String> sidecar) {
    try (TablePart table = opener.get()) {
      String geo = table instanceof ParquetPart parquet ? parquet.metadata("geo") : null;
      if (geo != null) {
        return ofGeoParquet(table, geo, opener);
      }
      for (int row = 0; row < ROWS_SEARCHED && table.next(); row++) {
        int column = best(table);
        if (column >= 0) {
          String own = srid(table.text(column));
          String stated = own == null ? sidecar.get() : own;
          return new GeometryColumn(
              opener.get(), column, false, SystemText.isUndefined(stated) ? null : stated);
        }
      }
      return null;
    }
  }

  /** Of several, the one that is named as the geometry is, or else the first. */
  private static int best(TablePart table) {
    int found = -1;
    for (int column = table.columns().size() - 1; column >= 0; column--) {
      if (table.type(column) == Column.Type.TEXT && isGeometry(table.text(column))) {
        if (table.columns().get(column).matches("(?i)(the_)?geom(etry)?|wkt|\\.geo")) {
          return column;
        }
        found = column;
      }
    }
    return found;
  }

  private static boolean isGeometry(String text) {
    return WKT.matcher(text).lookingAt()
        || WKB.matcher(text).matches()
        || JSON.matcher(text).matches()
        || (text.matches("c\\(-?\\d.*") && R_POINT.matcher(text).matches());
  }

  /** A system that is left out is WGS 84, and one that is null is unknown. */
  private static GeometryColumn ofGeoParquet(
      TablePart table, String geo, Supplier<TablePart> opener) {
    String file = table.where().replaceFirst(", row \\d+$", "");
    JsonNode about;
    try {
      about = new ObjectMapper().readTree(geo);
    } catch (JsonProcessingException e) {
      throw new InputException(file + " has damaged GeoParquet metadata. Write it again.", e);
    }
    String name = about.path("primary_column").asText();
    JsonNode primary = about.path("columns").path(name);
    int column = table.columns().indexOf(name);
    if (column < 0 || !primary.path("encoding").asText().matches("WK[BT]")) {
      throw new InputException(
          (file + " has no column \"" + ColumnNames.shorten(name) + "\" of WKB geometries.")
              + " Write it again with that encoding, or name columns of coordinates.");
    }
    JsonNode crs = primary.path("crs");
    String stated = crs.isObject() ? crs.toString() : crs.asText(null);
    return new GeometryColumn(
        opener.get(), column, true, crs.isMissingNode() ? SystemText.WGS84 : stated);
  }

  /** PostGIS sets the code before each geometry. */
  private static @Nullable String srid(String text) {
    Matcher wkt = WKT.matcher(text);
    int code = wkt.lookingAt() && wkt.group(1) != null ? Integer.parseInt(wkt.group(1)) : 0;
    if (text.matches("0[01]\\p{XDigit}{16,}+") && (word(text, 2) & HAS_SRID) != 0) {
      code = word(text, 10);
    }
    return code <= 0 ? null : "EPSG:" + code;
  }

  private static int word(String hex, int at) {
    int value = HexFormat.fromHexDigits(hex, at, at + 8);
    return hex.startsWith("01") ? Integer.reverseBytes(value) : value;
  }

  @Override
  public Shape shape() {
    String text = table.text(column);
    if (Table.meansNoValue(text)) {
      return Shape.NONE;
    }
    String own = srid(text);
    if (own != null && !hidden && !Objects.equals(own, system)) {
      throw new InputException(
          where() + " is in " + own + ", unlike the rows before it. Give all rows one system.");
    }
    if (text.startsWith("{")) {
      return ofJson(text);
    }
    if (text.startsWith("c(")) {
      return ofR(text);
    }
    return text.length() % 2 == 0 && text.matches("0[01]\\p{XDigit}++")
        ? Shape.ofWkb(HexFormat.of().parseHex(text), where())
        : Shape.ofWkt(text.replaceFirst("^(?i)SRID=\\d+;", ""), where());
  }

  private Shape ofJson(String text) {
    try {
      GeoJsonReader.Feature found = new GeoJsonReader(where(), new StringReader(text), true).next();
      return found == null ? Shape.NONE : found.shape();
    } catch (IOException e) {
      throw JsonTokens.unreadable(where(), e);
    }
  }

  private Shape ofR(String text) {
    Matcher point = R_POINT.matcher(text);
    if (point.matches() && text.startsWith("c(N")) {
      return Shape.NONE;
    }
    if (!point.matches()
        || !NumberSpelling.isPlain(point.group(1))
        || !NumberSpelling.isPlain(point.group(2))) {
      throw new InputException(
          where() + ": \"" + ColumnNames.shorten(text) + "\" is not a point such as c(16, 45).");
    }
    return Shape.point(Double.parseDouble(point.group(1)), Double.parseDouble(point.group(2)));
  }

  @Override
  public @Nullable String system() {
    return system;
  }

  @Override
  public List<String> columns() {
    return names;
  }

  @Override
  public boolean next() {
    return table.next();
  }

  @Override
  public String text(int index) {
    return table.text(source(index));
  }

  @Override
  public double number(int index) {
    return table.number(source(index));
  }

  @Override
  public Column.Type type(int index) {
    return table.type(source(index));
  }

  @Override
  public boolean lacksZone(int index) {
    return table.lacksZone(source(index));
  }

  @Override
  public String where() {
    return table.where();
  }

  @Override
  public void close() {
    table.close();
  }

  private int source(int index) {
    return hidden && index >= column ? index + 1 : index;
  }
}
