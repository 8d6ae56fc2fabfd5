package org.shaplm.io.vector;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.Programs;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;

/** Vector files that GDAL writes, and their rows as we read them. */
public final class VectorFiles {
  static final Storage STORAGE = new Storage();

  private VectorFiles() {}

  /** Runs ogr2ogr, which picks the format by the target's ending. */
  public static Path convert(Path source, Path target, String options) {
    List<Object> command = new ArrayList<>(List.of("ogr2ogr", target, source));
    command.addAll(List.of(options.isEmpty() ? new String[0] : options.split(" ")));
    Programs.run(command.toArray());
    return target;
  }

  /** Makes points of the columns lon and lat, which are then left out. */
  public static Path points(Path csv, Path target, String options) {
    return convert(
        csv,
        target,
        "-oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -oo KEEP_GEOM_COLUMNS=NO"
            + " -oo AUTODETECT_TYPE=YES "
            + (options.contains("_srs") ? "" : "-a_srs EPSG:4326 ")
            + options);
  }

  static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static PointColumns natural(Object path, List<String> warnings) {
    return PointSurvey.of(STORAGE, "" + path, TableDialect.DETECT, List.of(), warnings::add)
        .orElseThrow()
        .natural(null);
  }

  /** The named columns of a table of points, or all of them. */
  static List<List<String>> rows(Object path, String... names) {
    TableDialect dialect = TableDialect.DETECT.withPoints(natural(path, new ArrayList<>()));
    List<List<String>> rows = new ArrayList<>();
    try (Table table = Table.open(STORAGE, "" + path, dialect, List.of())) {
      int[] columns =
          names.length == 0
              ? IntStream.range(0, table.columns().size()).toArray()
              : List.of(names).stream().mapToInt(table::column).toArray();
      while (table.next()) {
        rows.add(IntStream.of(columns).mapToObj(table::text).toList());
      }
    }
    return rows;
  }
}
