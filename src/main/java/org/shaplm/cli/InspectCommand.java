package org.shaplm.cli;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.console.Inspection;
import org.shaplm.console.TableInspection;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.SavedModel;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.io.raster.RasterContents;
import org.shaplm.io.vector.Outlines;
import org.shaplm.io.vector.PointColumns;
import org.shaplm.io.vector.PointSurvey;
import org.shaplm.spark.SparkRuntime;
import org.shaplm.spark.Terminal;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    description = "Say what a table, raster, outline or model holds.",
    customSynopsis = "shaplm inspect PATH... [OPTIONS]")
final class InspectCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "A file, a folder or a quoted glob.")
  List<String> paths;

  @Option(
      names = "--raster-crs",
      paramLabel = "CRS",
      description = "EPSG:code or modis, for rasters whose own system is missing or wrong.")
  @Nullable String crs;

  @ArgGroup(validate = false, heading = "%nReading a table:%n")
  TableOptions table = new TableOptions();

  @Override
  public Integer call() {
    Terminal terminal =
        new Terminal(spec.commandLine().getOut(), spec.commandLine().getErr(), false);
    boolean whole = true;
    // Spark itself does not start; the runtime gives the cluster's settings for files.
    try (SparkRuntime runtime = new SparkRuntime("shaplm inspect", null)) {
      for (String path : paths) {
        whole &= inspect(path, runtime.storage(), terminal);
      }
    }
    return whole ? 0 : Main.INCOMPLETE;
  }

  /** Returns whether all files could be read. */
  private boolean inspect(String path, Storage storage, Terminal terminal) {
    if (isModel(path, storage)) {
      Inspection.of(path, ModelFolder.open(storage, path)).forEach(terminal::result);
      return true;
    }
    List<String> rasters = rasters(path, storage);
    if (rasters.isEmpty()) {
      inspectOutlineOrTable(path, storage, terminal);
      return true;
    }
    RasterContents contents = RasterContents.read(rasters, crs, storage);
    Inspection.of(path, contents).forEach(terminal::result);
    contents
        .warnings()
        .forEach(warning -> terminal.warning(contents.first() + ": " + warning + "."));
    contents.refusals().forEach(terminal::failure);
    return contents.refusals().isEmpty();
  }

  private static boolean isModel(String path, Storage storage) {
    return storage.isFolder(path)
        ? Stream.of(path, Storage.join(path, ModelFolder.NAME))
            .flatMap(folder -> storage.names(folder).stream())
            .anyMatch(name -> name.endsWith(SavedModel.EXTENSION))
        : path.endsWith(SavedModel.EXTENSION);
  }

  private static List<String> rasters(String path, Storage storage) {
    try {
      return RasterContents.find(path, storage);
    } catch (InputException noSuchFile) {
      // It may name a layer of a file; if not, the table's reader says what is wrong.
      return List.of();
    }
  }

  /** A vector file may be both: polygons have columns, and a GeoPackage has layers. */
  private void inspectOutlineOrTable(String path, Storage storage, Terminal terminal) {
    boolean outline = inspectOutline(path, storage, terminal);
    try {
      PointColumns points = points(path, storage, outline ? unsaid -> {} : terminal::warning);
      TableDialect dialect = points == null ? table.dialect() : table.dialect().withPoints(points);
      try (Table rows = Table.open(storage, path, dialect, List.of())) {
        TableInspection.of(path, rows).forEach(terminal::result);
        rows.warnings().forEach(terminal::warning);
      }
      if (points != null) {
        terminal.result("  " + points.describe());
      }
    } catch (InputException e) {
      if (!outline) {
        throw e;
      }
    }
  }

  private static boolean inspectOutline(String path, Storage storage, Terminal terminal) {
    try {
      Outlines.Stated file = Outlines.stated(storage, path);
      Inspection.of(path, file.outline(), file.system()).forEach(terminal::result);
      return true;
    } catch (InputException noOutline) {
      return false;
    }
  }

  /** Null if the table has no points that can be placed; its cells can still be told. */
  private @Nullable PointColumns points(String path, Storage storage, Consumer<String> warn) {
    Optional<PointSurvey> survey = PointSurvey.of(storage, path, table.dialect(), List.of(), warn);
    try {
      return survey.map(found -> found.natural(null)).orElse(null);
    } catch (InputException e) {
      warn.accept(String.valueOf(e.getMessage()));
      return null;
    }
  }
}
