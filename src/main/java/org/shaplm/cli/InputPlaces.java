package org.shaplm.cli;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.geometry.Outline;
import org.shaplm.io.FitColumns;
import org.shaplm.io.SavedModel;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.io.crs.Reprojection;
import org.shaplm.io.crs.SystemText;
import org.shaplm.io.vector.Outlines;
import org.shaplm.io.vector.PointColumns;
import org.shaplm.io.vector.PointSurvey;
import org.shaplm.model.Provenance;

/**
 * Where a command's input has its coordinates: in two columns, or in its points.
 *
 * @param dialect with which the table has those columns
 * @param crs their system, where it is known
 */
record InputPlaces(String input, Coordinates columns, TableDialect dialect, @Nullable String crs) {
  private static final String BY_GEOMETRY = "geometry_";

  /** What is needed to look into the input. {@code wanted} tells its header from a title. */
  record Input(
      Storage storage,
      String path,
      TableDialect dialect,
      List<String> wanted,
      Consumer<String> warn) {

    /** For fit and prepare. Columns that the user names prevail over the points. */
    InputPlaces places(@Nullable Coordinates given, @Nullable String crs) {
      if (given == null) {
        return from(
            survey()
                .orElseThrow(
                    () ->
                        new InputException(
                            "Name the coordinate columns, with --coords X,Y or --lonlat LON,LAT; "
                                + path
                                + " has no points of its own."))
                .natural(crs));
      }
      return (has(given) ? Optional.<PointSurvey>empty() : survey())
          .map(points -> from(points.named(given.x(), given.y(), given.geographic(), crs)))
          .orElseGet(() -> new InputPlaces(path, given, dialect, crs));
    }

    /** For predict, in the coordinates of the model. */
    InputPlaces places(@Nullable Coordinates given, SavedModel saved) {
      FitColumns fitted = saved.columns();
      Provenance provenance = saved.model().provenance();
      String crs =
          fitted.geographic() ? SystemText.WGS84 : provenance == null ? null : provenance.crs();
      Coordinates names =
          given == null ? new Coordinates(fitted.x(), fitted.y(), fitted.geographic()) : given;
      boolean byColumns =
          given != null && (has(given) || given.geographic() != fitted.geographic());
      return (byColumns ? Optional.<PointSurvey>empty() : surveyBeside(names))
          .flatMap(points -> points.forModel(names.x(), names.y(), names.geographic(), crs))
          .map(this::from)
          .orElseGet(() -> new InputPlaces(path, withoutPrefix(names), dialect, crs));
    }

    /** Geometries that cannot be read are no obstacle where the fit's columns are there. */
    private Optional<PointSurvey> surveyBeside(Coordinates names) {
      try {
        List<String> all = Stream.concat(Stream.of(names.x(), names.y()), wanted.stream()).toList();
        return PointSurvey.of(storage, path, dialect, all, warn);
      } catch (InputException unreadable) {
        if (has(names)) {
          return Optional.empty();
        }
        throw unreadable;
      }
    }

    /** A fit's points may have had to give way to columns named lon and lat. */
    private Coordinates withoutPrefix(Coordinates names) {
      boolean prefixed = names.geographic() && names.x().equals(BY_GEOMETRY + "lon");
      return prefixed && !has(names) ? new Coordinates("lon", "lat", true) : names;
    }

    private boolean has(Coordinates names) {
      return PointSurvey.hasColumn(storage, path, dialect, List.of(names.x(), names.y()), wanted);
    }

    private Optional<PointSurvey> survey() {
      return PointSurvey.of(storage, path, dialect, wanted, warn);
    }

    private InputPlaces from(PointColumns points) {
      return new InputPlaces(
          path,
          new Coordinates(points.x(), points.y(), points.geographic()),
          dialect.withPoints(points),
          points.geographic() ? null : points.system());
    }
  }

  /** Says where the coordinates come from, unless the user named their columns. */
  void announce(Consumer<String> out) {
    PointColumns points = dialect.points();
    if (points != null) {
      out.accept(points.describe());
    }
  }

  /** An outline in these coordinates. */
  Outline boundary(Storage storage, String path, Consumer<String> warn) {
    String target = crs == null && columns.geographic() ? SystemText.WGS84 : crs;
    return Outlines.read(storage, path, target, () -> areSmall(storage), warn);
  }

  /** Whether the first site that is not at the origin could be in degrees. */
  private boolean areSmall(Storage storage) {
    try (Table table = Table.open(storage, input, dialect, List.of(columns.x(), columns.y()))) {
      int xColumn = table.column(columns.x());
      int yColumn = table.column(columns.y());
      while (table.next()) {
        double x = table.number(xColumn);
        double y = table.number(yColumn);
        if (Math.hypot(x, y) > 0) {
          return Reprojection.couldBeDegrees(x, y);
        }
      }
      return true;
    }
  }
}
