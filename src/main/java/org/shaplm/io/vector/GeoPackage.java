package org.shaplm.io.vector;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ByteOrderValues;
import org.locationtech.jts.io.WKBWriter;
import org.shaplm.Internal;
import org.shaplm.geometry.domain.Polygons;
import org.shaplm.io.Column;
import org.shaplm.io.TableWriter;
import org.shaplm.io.crs.SystemText;
import org.sqlite.SQLiteConfig;

/** Writes a GeoPackage 1.2. It is made on the local disk, and {@link #writeTo} sends it on. */
@Internal
public final class GeoPackage implements Closeable {
  private static final int UNDEFINED_PLANE = -1;
  private static final int WGS84 = 4326;

  /** In place of the time of writing, so that the same results are the same bytes. */
  private static final String NO_TIME = "1970-01-01T00:00:00.000Z";

  private static final String SCHEMA =
      """
      PRAGMA application_id = 0x47504B47;
      PRAGMA user_version = 10200;
      CREATE TABLE gpkg_spatial_ref_sys (
        srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
      CREATE TABLE gpkg_contents (
        table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '',
        last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
      CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
        column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
      INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL)
      """;

  private final LocalCopy file;
  private final Connection database;
  private final int system;

  /** The system is a code such as EPSG:32633, or null for a plane that has none. */
  public GeoPackage(@Nullable String crs) throws IOException {
    file = LocalCopy.blank();
    Connection opened = null;
    try {
      SQLiteConfig config = new SQLiteConfig();
      config.setJournalMode(SQLiteConfig.JournalMode.OFF);
      config.setSynchronous(SQLiteConfig.SynchronousMode.OFF);
      opened = Sqlite.connect(config, file, "");
      database = opened;
      database.setAutoCommit(false);
      for (String statement : SCHEMA.split(";", -1)) {
        execute(statement);
      }
      int wgs84 = register(SystemText.WGS84);
      boolean coded = crs != null && crs.matches("[A-Z]+:\\d{1,9}");
      system =
          crs == null || !coded
              ? UNDEFINED_PLANE
              : crs.equals(SystemText.WGS84) ? wgs84 : register(crs);
    } catch (SQLException e) {
      Features.closeQuietly(opened, file);
      throw new IOException(e.getMessage(), e);
    }
  }

  /**
   * Starts a layer of multipolygons, which is whole once its writer is closed.
   *
   * @param shapes gives each row's geometry, from row 0 on
   */
  public TableWriter areas(String name, List<Column> columns, IntFunction<Geometry> shapes)
      throws IOException {
    return start(name, "MULTIPOLYGON", columns, shapes);
  }

  private Layer start(String name, String kind, List<Column> columns, IntFunction<Geometry> shapes)
      throws IOException {
    // SQLite's names ignore letter case, and the user's columns have the first right to theirs.
    Set<String> taken = new HashSet<>();
    List<String> definitions = new ArrayList<>();
    for (Column column : columns) {
      String type =
          switch (column.type()) {
            case TEXT -> "TEXT";
            case NUMBER -> "REAL";
            case INTEGER -> "INTEGER";
            case FLAG -> "BOOLEAN";
          };
      definitions.add(Sqlite.quoted(free(column.name(), taken)) + " " + type);
    }
    String geometry = free("geom", taken);
    definitions.add(0, free("fid", taken) + " INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL");
    definitions.add(1, geometry + " " + kind);
    String table = Sqlite.quoted(name);
    try {
      execute("CREATE TABLE " + table + " (" + String.join(", ", definitions) + ")");
      execute(
          "INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)",
          name,
          geometry,
          kind,
          system);
      String marks = String.join(", ", Collections.nCopies(columns.size() + 1, "?"));
      return new Layer(
          name,
          database.prepareStatement("INSERT INTO " + table + " VALUES (NULL, " + marks + ")"),
          shapes);
    } catch (SQLException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Starts a layer of points. Longitudes past 180 are brought round, as a GIS expects them. */
  public TableWriter points(String name, List<Column> columns, IntFunction<double[]> places)
      throws IOException {
    return start(name, "POINT", columns, row -> point(places.apply(row)));
  }

  /** Starts a file of one layer of points. Closing the writer sends it, and closes the stream. */
  public static TableWriter ofPoints(
      OutputStream out,
      String name,
      @Nullable String crs,
      List<Column> columns,
      IntFunction<double[]> places)
      throws IOException {
    GeoPackage file = new GeoPackage(crs);
    try {
      Layer layer = file.start(name, "POINT", columns, row -> file.point(places.apply(row)));
      layer.afterwards =
          () -> {
            try (file;
                out) {
              file.writeTo(out);
            }
          };
      return layer;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  private Geometry point(double[] place) {
    double x = system == WGS84 ? Math.IEEEremainder(place[0], 360) : place[0];
    return Double.isNaN(x + place[1])
        ? Polygons.FACTORY.createPoint()
        : Polygons.FACTORY.createPoint(new Coordinate(x, place[1]));
  }

  /** Ends the file, and copies it to a stream. */
  public void writeTo(OutputStream out) throws IOException {
    try {
      database.commit();
      database.close();
    } catch (SQLException e) {
      throw new IOException(e.getMessage(), e);
    }
    Files.copy(file.file(), out);
  }

  @Override
  public void close() {
    Features.closeQuietly(database, file);
  }

  private int register(String crs) throws SQLException {
    String[] parts = crs.split(":", 2);
    int code = Integer.parseInt(parts[1]);
    execute(
        "INSERT INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)",
        code == WGS84 ? "WGS 84 geodetic" : crs,
        code,
        parts[0],
        code,
        parts[0].equals("EPSG") ? SystemText.wktOf(code) : "undefined");
    return code;
  }

  private static String free(String name, Set<String> taken) {
    String found = name;
    while (!taken.add(found.toLowerCase(Locale.ROOT))) {
      found += "_";
    }
    return found;
  }

  private void execute(String sql, @Nullable Object... arguments) throws SQLException {
    try (PreparedStatement statement = database.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setObject(i + 1, arguments[i]);
      }
      statement.execute();
    }
  }

  private final class Layer implements TableWriter {
    private final String name;
    private final PreparedStatement insert;
    private final IntFunction<Geometry> shapes;
    private final WKBWriter wkb = new WKBWriter(2, ByteOrderValues.LITTLE_ENDIAN);
    private final Envelope extent = new Envelope();
    private Closeable afterwards = () -> {};
    private int row;
    private int column;

    Layer(String name, PreparedStatement insert, IntFunction<Geometry> shapes) {
      this.name = name;
      this.insert = insert;
      this.shapes = shapes;
    }

    @Override
    public TableWriter text(String value) throws IOException {
      return cell(value.isEmpty() ? null : value);
    }

    @Override
    public TableWriter number(double value) throws IOException {
      if (!Double.isFinite(value)) {
        throw new IllegalStateException("The value of column " + (column + 1) + " is " + value);
      }
      return cell(value);
    }

    @Override
    public TableWriter integer(long value) throws IOException {
      return cell(value);
    }

    @Override
    public TableWriter flag(boolean value) throws IOException {
      return cell(value ? 1 : 0);
    }

    @Override
    public TableWriter missing() throws IOException {
      return cell(null);
    }

    @Override
    public void endRow() throws IOException {
      Geometry shape = shapes.apply(row++);
      extent.expandToInclude(shape.getEnvelopeInternal());
      try {
        insert.setObject(1, shape.isEmpty() ? null : blob(shape));
        insert.executeUpdate();
      } catch (SQLException e) {
        throw new IOException(e.getMessage(), e);
      }
      column = 0;
    }

    @Override
    public void close() throws IOException {
      try {
        describe();
      } finally {
        afterwards.close();
      }
    }

    private void describe() throws IOException {
      boolean empty = extent.isNull();
      try (insert) {
        execute(
            "INSERT INTO gpkg_contents VALUES (?, 'features', ?, '', ?, ?, ?, ?, ?, ?)",
            name,
            name,
            NO_TIME,
            empty ? null : extent.getMinX(),
            empty ? null : extent.getMinY(),
            empty ? null : extent.getMaxX(),
            empty ? null : extent.getMaxY(),
            system);
      } catch (SQLException e) {
        throw new IOException(e.getMessage(), e);
      }
    }

    /** "GP", version 0, flags for little-endian numbers and no box, the system, and the WKB. */
    private byte[] blob(Geometry shape) {
      byte[] body = wkb.write(shape);
      ByteBuffer blob = ByteBuffer.allocate(8 + body.length).order(ByteOrder.LITTLE_ENDIAN);
      return blob.put(new byte[] {'G', 'P', 0, 1}).putInt(system).put(body).array();
    }

    private TableWriter cell(@Nullable Object value) throws IOException {
      try {
        insert.setObject(2 + column++, value);
      } catch (SQLException e) {
        throw new IOException(e.getMessage(), e);
      }
      return this;
    }
  }
}
