package org.shaplm.cli;

import java.io.PrintWriter;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.geometry.Extent;
import org.shaplm.geometry.Outline;
import org.shaplm.io.Column;
import org.shaplm.io.FillCodes;
import org.shaplm.io.FitColumns;
import org.shaplm.io.OutputFolder;
import org.shaplm.io.Storage;
import org.shaplm.io.TableFormat;
import org.shaplm.io.crs.SystemText;
import org.shaplm.io.raster.Crs;
import org.shaplm.io.raster.RasterVariable;
import org.shaplm.io.station.GhcnSource;
import org.shaplm.io.station.RasterJoin;
import org.shaplm.io.station.Selection;
import org.shaplm.io.station.StationSource;
import org.shaplm.io.station.TableSource;
import org.shaplm.io.vector.Outlines;
import org.shaplm.output.Words;
import org.shaplm.spark.PrepareJob;
import org.shaplm.spark.SparkRuntime;
import org.shaplm.spark.Terminal;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "prepare",
    description = "Make the table for fit from stations and rasters.",
    customSynopsis = {
      "shaplm prepare --ghcn PATH [--stations FILE] --output DIR [--raster NAME=PATH] [OPTIONS]",
      "   or: shaplm prepare --input PATH [--lonlat LON,LAT] --output DIR [--raster NAME=PATH]"
          + " [OPTIONS]"
    })
final class PrepareCommand implements Callable<Integer> {
  /** In bytes. Spark starts while such a table is checked. */
  private static final long LONG_TO_SCAN = 16 << 20;

  @Spec CommandSpec spec;

  @Option(
      names = "--ghcn",
      paramLabel = "PATH",
      description =
          "GHCN-Daily's by_year files, .dly files or CSV files by station: a file, a folder or a"
              + " quoted glob. Repeat it for more.")
  List<String> ghcn = new ArrayList<>();

  @Option(
      names = "--stations",
      paramLabel = "FILE",
      description = "With by_year and .dly files: ghcnd-stations.txt.")
  @Nullable String stations;

  @Option(
      names = "--element",
      paramLabel = "CODE",
      description = "With --ghcn: the element. Default: TMAX.")
  @Nullable String element;

  @Option(
      names = "--input",
      paramLabel = "PATH",
      description =
          "In place of --ghcn: any table of stations, or a shapefile, GeoPackage or GeoJSON of"
              + " points. Its columns are kept.")
  @Nullable String input;

  @Option(
      names = "--lonlat",
      paramLabel = "LON,LAT",
      split = ",",
      hideParamSyntax = true,
      description = "With --input: the columns of longitude and latitude.")
  List<String> lonLat = new ArrayList<>();

  @Option(
      names = "--coords",
      paramLabel = "X,Y",
      split = ",",
      hideParamSyntax = true,
      description = "With --input: the columns of projected coordinates.")
  List<String> coords = new ArrayList<>();

  @Option(
      names = "--crs",
      paramLabel = "CRS",
      description =
          "The system of --coords: EPSG:code, modis or a PROJ string. A table of points is"
              + " reprojected to it.")
  @Nullable String crs;

  @Option(
      names = {"--date", "--group"},
      paramLabel = "COL",
      description = "With --input: the column of dates. Default: date, if there is one.")
  @Nullable String date;

  @Option(
      names = "--whole-days",
      description = "With --input: drop the times of day from the dates.")
  boolean wholeDays;

  @Option(
      names = "--id",
      paramLabel = "COL",
      description = "With --input: a column to keep exactly as typed.")
  @Nullable String id;

  @Option(names = "--from", paramLabel = "YYYY-MM-DD", description = "The first date to keep.")
  LocalDate from = LocalDate.MIN;

  @Option(names = "--to", paramLabel = "YYYY-MM-DD", description = "The last date to keep.")
  LocalDate to = LocalDate.MAX;

  @Option(
      names = "--boundary",
      paramLabel = "FILE",
      description = "Keep the stations inside this outline: GeoJSON, a shapefile or a GeoPackage.")
  @Nullable String boundary;

  @Option(
      names = "--keep-missing",
      description = "Keep rows that lack a raster value, with an empty cell.")
  boolean keepMissing;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      required = true,
      description = "The folder for the table and dropped.csv.")
  String output;

  @Option(names = "--format", paramLabel = "FORMAT", description = "csv or parquet. Default: csv.")
  TableFormat format = TableFormat.CSV;

  @Option(names = "--overwrite", description = "Replace earlier results in the folder.")
  boolean overwrite;

  @Mixin SparkOptions spark = new SparkOptions();

  @ArgGroup(validate = false, heading = "%nRasters:%n")
  RasterOptions rasters = new RasterOptions();

  @ArgGroup(validate = false, heading = "%nReading the table:%n")
  TableOptions table = new TableOptions();

  @Override
  public Integer call() {
    checkChoices();
    Terminal terminal =
        new Terminal(spec.commandLine().getOut(), spec.commandLine().getErr(), false);
    try (SparkRuntime runtime = spark.runtime("prepare")) {
      Storage storage = runtime.storage();
      OutputFolder folder = OutputFolder.stage(storage, output, "prepare", overwrite);
      if (input != null && storage.exists(input) && storage.size(input) > LONG_TO_SCAN) {
        runtime.warmUp();
      }
      InputPlaces places = input == null ? null : places(storage, input);
      StationSource source = source(storage, places);
      List<RasterVariable> variables = RasterArguments.resolve(rasters, storage, source.hasDates());
      RasterArguments.describe(variables, storage, terminal);
      RasterJoin join = new RasterJoin(source, variables, keepMissing);
      PrepareJob.Result result =
          PrepareJob.run(
              runtime, join, selection(storage, source, places), format, folder, terminal);
      if (!variables.isEmpty()) {
        storage.writeText(folder.reserve("rasters.job"), rasters.asJobFile(storage::absolute));
      }
      folder.publish();
      print(join, result);
      for (int k = 0; k < variables.size(); k++) {
        for (FillCodes.Suspect fill : result.fills().get(k)) {
          warn(variables.get(k).warning(fill, storage));
        }
      }
    }
    return 0;
  }

  private void checkChoices() {
    boolean forTable =
        !lonLat.isEmpty()
            || !coords.isEmpty()
            || crs != null
            || date != null
            || id != null
            || wholeDays;
    refuseIf(ghcn.isEmpty() == (input == null), "Give either --ghcn or --input.");
    refuseIf(
        input == null && forTable,
        "--lonlat, --coords, --crs, --date, --id and --whole-days go with --input, not --ghcn.");
    refuseIf(
        input != null && (stations != null || element != null),
        "--stations and --element go with --ghcn, not --input.");
    format = format.plain();
    refuseIf(from.isAfter(to), "--from " + from + " is after --to " + to + ".");
  }

  private InputPlaces places(Storage storage, String path) {
    List<String> place = lonLat.isEmpty() ? coords : lonLat;
    refuseIf(
        !place.isEmpty() && (place.size() != 2 || lonLat.size() + coords.size() != 2),
        "--input needs either --lonlat LON,LAT or --coords X,Y.");
    List<String> wanted = Stream.of(date, id).filter(Objects::nonNull).toList();
    InputPlaces places =
        new InputPlaces.Input(storage, path, table.dialect(), wanted, this::warn)
            .places(
                place.isEmpty()
                    ? null
                    : new Coordinates(place.get(0), place.get(1), coords.isEmpty()),
                crs == null ? null : Crs.parse(crs).definition());
    places.announce(spec.commandLine().getErr()::println);
    return places;
  }

  private StationSource source(Storage storage, @Nullable InputPlaces places) {
    if (places == null) {
      return new GhcnSource(storage, ghcn, stations, element == null ? "TMAX" : element);
    }
    Coordinates place = places.columns();
    refuseIf(
        !place.geographic() && places.crs() == null,
        "Planar coordinates need --crs, such as --crs EPSG:32633.");
    new FitColumns(place.x(), place.y(), place.geographic(), "", List.of(), null, id, date)
        .checkOrder();
    TableSource.Roles roles = new TableSource.Roles(place.x(), place.y(), date, id);
    Crs system = places.crs() == null ? Crs.LON_LAT : new Crs(places.crs());
    refuseIf(
        place.geographic() && !system.isGeographic(),
        "--crs " + crs + " is projected; name its columns with --coords.");
    TableSource source =
        TableSource.scan(storage, places.input(), places.dialect(), roles, system, this::warn);
    return wholeDays ? source.inWholeDays() : source;
  }

  private Selection selection(Storage storage, StationSource source, @Nullable InputPlaces places) {
    Extent area = null;
    if (boundary != null) {
      Outline outline =
          places == null
              ? Outlines.read(storage, boundary, SystemText.WGS84, () -> true, this::warn)
              : places.boundary(storage, boundary, this::warn);
      area =
          Extent.ofOutline(
              outline,
              source.crs().isGeographic(),
              reading -> Selection.findsARow(source, reading, storage));
      area.warnings().forEach(this::warn);
    }
    Selection selection = new Selection(from, to, area);
    refuseIf(
        selection.limitsDates() && !source.hasDates(),
        "--from and --to need --date, the column of dates.");
    return selection;
  }

  private void print(RasterJoin join, PrepareJob.Result result) {
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "Wrote %,d rows%s to %s%n  columns: %s%n",
        result.rows(),
        join.source().hasDates()
            ? " on " + Words.count(result.days(), result.monthly() ? "month" : "day")
            : "",
        result.table(),
        String.join(", ", join.columns().stream().map(Column::name).toList()));
    for (int k = 0; k < join.rasters().size(); k++) {
      DoubleSummaryStatistics range = result.ranges().get(k);
      String name = join.rasters().get(k).name();
      if (range.getCount() == 0) {
        warn(name + " has no value at any station. Check the rasters' dates and area.");
      } else {
        out.printf(
            Locale.ROOT,
            "  %s: %,d values from %.4g to %.4g, mean %.4g%n",
            name,
            range.getCount(),
            range.getMin(),
            range.getMax(),
            range.getAverage());
      }
    }
    if (join.source() instanceof TableSource source && source.dialect().points() != null) {
      String names = source.roles().x() + "," + source.roles().y();
      out.println(
          source.crs().isGeographic()
              ? "  Fit it with --lonlat " + names + "."
              : "  Fit it with --coords " + names + " --crs " + source.crs().definition() + ".");
    }
    if (join.source() instanceof TableSource source && source.timed()) {
      out.println(
          "  Times of day are kept, so each time is a group for fit; --whole-days drops them.");
    }
    out.println(
        result.dropped().isEmpty() ? "Dropped no rows." : "Dropped (by date in dropped.csv):");
    result
        .dropped()
        .forEach((reason, rows) -> out.printf(Locale.ROOT, "  %,11d  %s%n", rows, reason));
    if (!result.emptyDays().isEmpty()) {
      warn(
          "No row has all raster values on "
              + result.emptyDays().size()
              + " day(s), the first being "
              + result.emptyDays().get(0)
              + ". If the rasters are composites of several days, give --valid-days.");
    }
  }

  private void warn(String warning) {
    spec.commandLine().getErr().println("Warning: " + warning);
  }

  private static void refuseIf(boolean mistake, String message) {
    if (mistake) {
      throw new InputException(message);
    }
  }
}
