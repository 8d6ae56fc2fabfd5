package org.shaplm.io.vector;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.ColumnNames;
import org.shaplm.io.Storage;
import org.shaplm.io.TableDialect;
import org.shaplm.io.TableFiles;
import org.shaplm.io.TablePart;
import org.shaplm.io.Warnings;
import org.shaplm.io.crs.Reprojection;
import org.shaplm.io.crs.SystemText;

/** A look at a table's first points, which settles their system and the columns they appear in. */
@Internal
public final class PointSurvey {
  private static final int ROWS = 1000;

  /** Its distances grow with latitude, so it is no plane to fit in. */
  private static final String WEB_MERCATOR = "EPSG:3857";

  private final String file;
  private final Consumer<String> warn;
  private final @Nullable String stated;
  private final boolean geoJson;
  private final boolean textual;
  private final List<String> columns;
  private final boolean[] repeatsX;
  private final boolean[] repeatsY;
  private @Nullable InputException obstacle;
  private int points;
  private int small;

  private PointSurvey(String file, FeaturePart part, Consumer<String> warn) {
    this.file = file;
    this.warn = warn;
    stated = part.system();
    geoJson = part instanceof GeoJsonPart;
    textual = part instanceof GeometryColumn && stated == null;
    columns = List.copyOf(part.columns());
    repeatsX = new boolean[columns.size()];
    repeatsY = new boolean[columns.size()];
    for (int row = 0; row < ROWS && obstacle == null && part.next(); row++) {
      Shape shape = part.shape();
      if (shape.isPoint()) {
        add(part, shape);
      } else if (!shape.isEmpty()) {
        obstacle = PlacedPart.notAPoint(part.where(), shape);
      }
    }
  }

  /** Empty if the table has no geometries. {@code wanted} tells its header from a title. */
  public static Optional<PointSurvey> of(
      Storage storage,
      String path,
      TableDialect dialect,
      Collection<String> wanted,
      Consumer<String> warn) {
    String file = firstFile(storage, path);
    try (FeaturePart part =
        new Features(storage, file, dialect, wanted, new Warnings()).withShapes(Purpose.TABLE)) {
      return part == null ? Optional.empty() : Optional.of(new PointSurvey(file, part, warn));
    }
  }

  /** Whether the table's first file has a column of either name. */
  public static boolean hasColumn(
      Storage storage, String path, TableDialect dialect, List<String> names, List<String> wanted) {
    String file = firstFile(storage, path);
    List<String> all = Stream.concat(names.stream(), wanted.stream()).toList();
    try (TablePart part = new Features(storage, file, dialect, all, new Warnings()).table()) {
      return names.stream().anyMatch(name -> ColumnNames.matches(part.columns(), name).length > 0);
    }
  }

  /** Spark leaves empty parts. */
  private static String firstFile(Storage storage, String path) {
    List<String> files = TableFiles.list(storage, path, new Warnings());
    return files.stream()
        .filter(file -> storage.size(LayerPath.of(file).file()) > 0)
        .findFirst()
        .orElse(files.get(0));
  }

  /**
   * The points as they come: planar if their system is a projected one with an EPSG code, or is
   * unknown, and otherwise in degrees.
   *
   * @param crs the system that the user wants, which is also that of points that state none
   */
  public PointColumns natural(@Nullable String crs) {
    String source = source(crs, true);
    String system = crs == null ? source : crs;
    boolean planar =
        system == null
            || (!Systems.isGeographic(system)
                && (crs != null || (system.startsWith("EPSG:") && !system.equals(WEB_MERCATOR))));
    if (system == null) {
      warn.accept(
          file
              + " states no coordinate system, so its points are taken as planar. To name theirs,"
              + " add --crs.");
    }
    return planar
        ? freelyNamed(columns("x", "y", false, system, source))
        : freelyNamed(columns("lon", "lat", true, SystemText.WGS84, source));
  }

  /** The points under names that the user gave and the table lacks. */
  public PointColumns named(String x, String y, boolean geographic, @Nullable String crs) {
    if (!geographic && crs == null) {
      return asTheyAre(x, y);
    }
    String source = source(crs, true);
    return columns(x, y, geographic, geographic ? SystemText.WGS84 : crs, required(source));
  }

  /**
   * The points in a model's coordinates; empty if the table's columns of those names are the surer
   * source.
   *
   * @param system the model's; null for planar coordinates whose system was not named
   */
  public Optional<PointColumns> forModel(
      String x, String y, boolean geographic, @Nullable String system) {
    boolean unsure =
        obstacle != null
            || points == 0
            || textual
            || system == null
            || !SystemText.isUsable(system)
            || (stated == null ? !inDegrees() : !SystemText.isUsable(stated));
    if (unsure && (index(x) >= 0 || index(y) >= 0)) {
      return Optional.empty();
    }
    return Optional.of(
        freelyNamed(
            system == null
                ? asTheyAre(x, y)
                : columns(x, y, geographic, system, required(source(system, false)))));
  }

  private PointColumns asTheyAre(String x, String y) {
    if (stated != null && Systems.isGeographic(stated) && obstacle == null) {
      throw new InputException(
          (file + " is in degrees, and the system of the planar " + x + " and " + y)
              + " is not known. Give it to fit or prepare with --crs.");
    }
    boolean known = stated != null && SystemText.isUsable(stated);
    String own = stated != null && known ? SystemText.definition(stated) : "";
    String system = own.startsWith("EPSG:") ? own : null;
    return columns(x, y, false, system, system);
  }

  /**
   * The system of the points; null if nothing tells it.
   *
   * @param declared whether the user gave {@code expected} for this table, rather than for a model
   */
  private @Nullable String source(@Nullable String expected, boolean declared) {
    if (obstacle != null) {
      throw obstacle;
    }
    if (stated == null) {
      return unstated(expected);
    }
    if (expected != null && declared && !SystemText.isUsable(stated)) {
      warn.accept(file + " states a system that cannot be used, and is taken as " + expected + ".");
      return expected;
    }
    String source = Systems.definition(file, stated, declared ? ", or name it with --crs" : "");
    if (points > 2 && small == points && !Systems.isGeographic(source)) {
      throw Systems.mislabelled(file, source);
    }
    return source;
  }

  private @Nullable String unstated(@Nullable String expected) {
    boolean degreesExpected = expected != null && Systems.isGeographic(expected);
    if (inDegrees()) {
      if (!geoJson && !degreesExpected) {
        warn.accept(
            file
                + " states no coordinate system, so its points are taken as longitude and latitude."
                + " If they are planar, add --coords with two new names.");
      }
      return degreesExpected ? expected : SystemText.WGS84;
    }
    return degreesExpected ? null : expected;
  }

  private String required(@Nullable String source) {
    if (source == null) {
      throw new InputException(
          file
              + " states no coordinate system, and its points are not in degrees. Label it, as with"
              + " ogr2ogr -a_srs EPSG:32633.");
    }
    return source;
  }

  private PointColumns columns(
      String x, String y, boolean geographic, @Nullable String system, @Nullable String source) {
    if (obstacle != null) {
      throw obstacle;
    }
    if (system != null && !system.equals(required(source))) {
      new Reprojection(required(source), system)
          .warning()
          .ifPresent(warning -> warn.accept(file + ": " + warning));
    }
    return new PointColumns(x, y, geographic, system, stated, source);
  }

  /** A column of the user's keeps its name and its values, unless it only repeats a coordinate. */
  private PointColumns freelyNamed(PointColumns wanted) {
    String x = wanted.x();
    String y = wanted.y();
    boolean moved = wanted.system() != null && !wanted.system().equals(wanted.source());
    while (isTaken(x, repeatsX, moved) || isTaken(y, repeatsY, moved)) {
      x = "geometry_" + x;
      y = "geometry_" + y;
    }
    return new PointColumns(x, y, wanted.geographic(), wanted.system(), stated, wanted.source());
  }

  private boolean isTaken(String name, boolean[] repeats, boolean moved) {
    int column = index(name);
    return column >= 0 && (moved || !repeats[column]);
  }

  private int index(String name) {
    int[] found = ColumnNames.matches(columns, name);
    return found.length == 0 ? -1 : found[0];
  }

  /** By most of the points, so that one which is out of range is refused by its row. */
  private boolean inDegrees() {
    return 2 * small >= points;
  }

  private void add(FeaturePart part, Shape point) {
    for (int column = 0; column < columns.size(); column++) {
      if (points == 0 || repeatsX[column] || repeatsY[column]) {
        double value = numberOrNaN(part, column);
        repeatsX[column] = (points == 0 || repeatsX[column]) && isClose(value, point.x());
        repeatsY[column] = (points == 0 || repeatsY[column]) && isClose(value, point.y());
      }
    }
    points++;
    small += Math.abs(point.x()) <= 360 && Math.abs(point.y()) <= 360 ? 1 : 0;
  }

  private static double numberOrNaN(FeaturePart part, int column) {
    try {
      return part.number(column);
    } catch (InputException unreadable) {
      // A bad cell is no obstacle while nothing uses its column.
      return Double.NaN;
    }
  }

  private static boolean isClose(double value, double coordinate) {
    return Math.abs(value - coordinate) <= 1e-12 * Math.max(1, Math.abs(coordinate));
  }
}
