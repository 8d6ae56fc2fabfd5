package org.shaplm.io.vector;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Column;
import org.shaplm.io.Storage;
import org.shaplm.io.TableDialect;
import org.shaplm.io.crs.SystemText;
import org.shaplm.io.csv.CsvRecords;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteLimits;

/** One layer of a GeoPackage, which is a table in an SQLite database. */
final class GeoPackagePart extends TypedPart {
  private static final int HEADER = 100;

  /** By the flags of a geometry's header, the bytes of the bounding box that follows it. */
  private static final int[] BOX_BYTES = {0, 32, 48, 48, 64};

  private final String file;
  private final String layer;
  private final LocalCopy copy;
  private final Connection database;
  private final ResultSet rows;
  private final List<String> declared = new ArrayList<>();
  private final @Nullable Object[] cells;
  private @Nullable String geometry;
  private @Nullable String system;
  private long number;

  /** The key that numbers the features is a column only {@code withFid}, unless it is renamed. */
  GeoPackagePart(
      Storage storage, LayerPath path, TableDialect dialect, Purpose purpose, boolean withFid) {
    super(dialect);
    file = path.file();
    checkLength(storage, file);
    // While QGIS has the file open, its latest edits lie in a log beside it.
    boolean logged = storage.exists(file + "-wal") && storage.size(file + "-wal") > 0;
    copy =
        logged ? LocalCopy.copied(storage, file, List.of("", "-wal")) : LocalCopy.of(storage, file);
    Connection opened = null;
    try {
      SQLiteConfig config = new SQLiteConfig();
      config.setReadOnly(true);
      opened = Sqlite.connect(config, copy, logged ? "" : "?immutable=1");
      database = opened;
      ((SQLiteConnection) database).setLimit(SQLiteLimits.SQLITE_LIMIT_LENGTH, Shape.MAX_BYTES);
      layer = purpose.choose(file, path.layer(), layers());
      rows = database.createStatement().executeQuery(select(purpose, withFid));
      cells = new Object[declared.size()];
    } catch (SQLException | InputException e) {
      Features.closeQuietly(opened, copy);
      throw e instanceof SQLException failure ? unreadable(failure) : (InputException) e;
    }
  }

  /** Whether the layer is more than a table of cells. */
  boolean hasGeometry() {
    return geometry != null;
  }

  @Override
  public boolean next() {
    try {
      if (!rows.next()) {
        return false;
      }
      number++;
      long chars = 0;
      for (int i = 0; i < cells.length; i++) {
        cells[i] = typed(rows.getObject(i + 2), declared.get(i));
        chars += cells[i] instanceof String text ? text.length() : 0;
      }
      if (chars > CsvRecords.MAX_RECORD_CHARS) {
        throw new InputException(
            (where() + ": the row is longer than the limit of ")
                + (CsvRecords.MAX_RECORD_CHARS + " characters."));
      }
      return true;
    } catch (SQLException e) {
      throw unreadable(e);
    }
  }

  @Override
  @Nullable Object cell(int column) {
    return cells[column];
  }

  @Override
  public Shape shape() {
    byte[] blob;
    try {
      blob = rows.getBytes(1);
    } catch (SQLException e) {
      throw unreadable(e);
    }
    if (blob == null) {
      return Shape.NONE;
    }
    int box = blob.length > 8 && blob[0] == 'G' && blob[1] == 'P' ? (blob[3] >> 1) & 7 : 7;
    if (box >= BOX_BYTES.length || blob.length < 8 + BOX_BYTES[box]) {
      throw Features.cutOff(where());
    }
    return Shape.ofWkb(Arrays.copyOfRange(blob, 8 + BOX_BYTES[box], blob.length), where());
  }

  @Override
  public @Nullable String system() {
    return system;
  }

  @Override
  public String where() {
    return file + ":" + layer + ", feature " + number;
  }

  @Override
  public void close() {
    Features.closeQuietly(rows, database, copy);
  }

  /** SQLite would read the missing end of a last page as zeros. */
  private static void checkLength(Storage storage, String file) {
    try (InputStream in = storage.stream(file)) {
      ByteBuffer header = ByteBuffer.wrap(in.readNBytes(HEADER));
      if (header.limit() < HEADER) {
        throw Features.cutOff(file);
      }
      long page = header.getShort(16) == 1 ? 1 << 16 : Short.toUnsignedInt(header.getShort(16));
      boolean counted = header.getInt(24) == header.getInt(92);
      if (counted && storage.size(file) < page * Integer.toUnsignedLong(header.getInt(28))) {
        throw Features.cutOff(file);
      }
    } catch (IOException e) {
      throw Storage.failure("read", file, e);
    }
  }

  private Map<String, String> layers() throws SQLException {
    if (!hasTable("gpkg_contents")) {
      throw new InputException(
          file + " is an SQLite database, but no GeoPackage. ogr2ogr -f GPKG may convert it.");
    }
    Map<String, String> layers = new TreeMap<>();
    for (List<String> row :
        query(
            "SELECT table_name FROM gpkg_contents WHERE data_type IN ('attributes','aspatial')")) {
      layers.put(row.get(0), "");
    }
    if (hasTable("gpkg_geometry_columns")) {
      for (List<String> row :
          query("SELECT table_name, upper(geometry_type_name) FROM gpkg_geometry_columns")) {
        layers.put(row.get(0), row.get(1));
      }
    }
    return layers;
  }

  /** Notes the layer's columns and system, and asks for its geometry and then its cells. */
  private String select(Purpose purpose, boolean withFid) throws SQLException {
    if (hasTable("gpkg_geometry_columns")) {
      String about = "SELECT column_name, srs_id FROM gpkg_geometry_columns WHERE table_name = ?";
      for (List<String> row : query(about, layer)) {
        geometry = row.get(0);
        system = systemOf(row.get(1));
      }
    }
    StringBuilder select = new StringBuilder("SELECT ");
    select.append(geometry == null ? "NULL" : Sqlite.quoted(geometry));
    for (List<String> row :
        query("SELECT name, upper(type), pk FROM pragma_table_info(?)", layer)) {
      String type = row.get(1);
      boolean fid = row.get(0).equalsIgnoreCase("fid") && !row.get(2).equals("0");
      if (purpose == Purpose.TABLE
          && (withFid || !fid)
          && !row.get(0).equalsIgnoreCase(geometry)
          && !type.startsWith("BLOB")) {
        addColumn(row.get(0), typeOf(type));
        declared.add(type);
        select.append(", ").append(Sqlite.quoted(row.get(0)));
      }
    }
    return select + " FROM " + Sqlite.quoted(layer);
  }

  /** A code that we cannot use is no obstacle if the definition beside it will do. */
  private @Nullable String systemOf(String id) throws SQLException {
    try (PreparedStatement statement =
        database.prepareStatement("SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?")) {
      statement.setString(1, id);
      try (ResultSet row = statement.executeQuery()) {
        if (!row.next()) {
          return "srs_id " + id;
        }
        String text = "";
        for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
          boolean defines = row.getMetaData().getColumnName(i).startsWith("definition");
          String cell = defines ? row.getString(i) : null;
          text = cell != null && SystemText.isUndefined(text) ? cell : text;
        }
        String code =
            String.valueOf(row.getString("organization")).toUpperCase(Locale.ROOT)
                + (":" + row.getString("organization_coordsys_id"));
        if (!SystemText.isUndefined(text) && !SystemText.isUsable(code)) {
          return text;
        }
        return code.matches("NONE:.*|GDAL:99999|.*:(0|-1)") ? null : code;
      }
    }
  }

  private static Column.Type typeOf(String declared) {
    return switch (declared) {
      case "BOOLEAN" -> Column.Type.FLAG;
      case "TINYINT", "SMALLINT", "MEDIUMINT", "INT", "INTEGER" -> Column.Type.INTEGER;
      case "FLOAT", "DOUBLE", "REAL" -> Column.Type.NUMBER;
      default -> Column.Type.TEXT;
    };
  }

  private static @Nullable Object typed(@Nullable Object stored, String declared) {
    if (stored instanceof Double value) {
      // Through its text, a float of 12.3 becomes the 12.3 that a CSV file would give.
      boolean single = declared.equals("FLOAT") && value.floatValue() == value.doubleValue();
      return single ? Double.valueOf(Float.toString(value.floatValue())) : value;
    }
    if (stored instanceof Number whole) {
      return declared.equals("BOOLEAN") ? (Object) (whole.longValue() != 0) : whole.longValue();
    }
    return stored instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : stored;
  }

  private boolean hasTable(String name) throws SQLException {
    return !query("SELECT name FROM sqlite_master WHERE name = ?", name).isEmpty();
  }

  private List<List<String>> query(String sql, String... arguments) throws SQLException {
    List<List<String>> found = new ArrayList<>();
    try (PreparedStatement statement = database.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setString(i + 1, arguments[i]);
      }
      try (ResultSet result = statement.executeQuery()) {
        while (result.next()) {
          List<String> row = new ArrayList<>();
          for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
            row.add(String.valueOf(result.getString(i)));
          }
          found.add(row);
        }
      }
    }
    return found;
  }

  private InputException unreadable(SQLException e) {
    return new InputException(
        e.getErrorCode() == SQLiteErrorCode.SQLITE_TOOBIG.code
            ? file + " has a value larger than the limit of " + Shape.MAX_BYTES + " bytes."
            : (file + " is a GeoPackage that is damaged (" + e.getMessage() + "). Copy it again."),
        e);
  }
}
