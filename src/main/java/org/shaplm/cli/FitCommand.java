package org.shaplm.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.FitColumns;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.io.TableFormat;
import org.shaplm.model.Preset;
import org.shaplm.output.FitSettings;
import org.shaplm.spark.FitJob;
import org.shaplm.spark.FitJob.Existing;
import org.shaplm.spark.FitPlan;
import org.shaplm.spark.RowPlaces;
import org.shaplm.spark.Schedule;
import org.shaplm.spark.SparkRuntime;
import org.shaplm.spark.Terminal;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "fit",
    description =
        "Fit a table, each group on its own or all pooled, and write estimates, models and"
            + " reports.",
    customSynopsis = {
      "shaplm fit --input PATH --response COL [--covariates A,B]",
      "                  [--coords X,Y | --lonlat LON,LAT] --output DIR [OPTIONS]"
    })
final class FitCommand implements Callable<Integer> {
  /** How rows are dealt into the folds of cross-validation. */
  enum Folds {
    SITE,
    ROW
  }

  @Spec CommandSpec spec;

  @Option(
      names = "--input",
      required = true,
      paramLabel = "PATH",
      description =
          "CSV (plain or gzipped), Parquet, or the points of a shapefile, GeoPackage or GeoJSON: a"
              + " file, folder, glob or URI.")
  String input;

  @Option(
      names = "--response",
      required = true,
      paramLabel = "COL",
      description = "The column to explain, or log(COL), log1p(COL) or sqrt(COL).")
  String response;

  @Option(
      names = "--covariates",
      split = ",",
      paramLabel = "COL",
      description =
          "The columns whose slopes may change from place to place, or terms such as log(x),"
              + " sqrt(x) and x:z. There may be none.")
  List<String> covariates = new ArrayList<>();

  @Option(
      names = "--coords",
      paramLabel = "X,Y",
      description = "Planar coordinates, in any one unit.")
  @Nullable String coords;

  @Option(
      names = "--lonlat",
      paramLabel = "LON,LAT",
      description = "Longitude and latitude, in degrees. A table of points needs neither.")
  @Nullable String lonlat;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  String output;

  @Option(
      names = "--id",
      paramLabel = "COL",
      description = "A column that names each row, copied to the estimates.")
  @Nullable String id;

  @Option(
      names = "--group",
      paramLabel = "COL",
      description = "Fit each value of this column, such as a date, on its own.")
  @Nullable String group;

  @Option(
      names = {"--weights", "--weight"},
      paramLabel = "COL",
      description = "Relative weights: a row's error variance goes as 1 / weight.")
  @Nullable String weights;

  @Option(
      names = "--boundary",
      paramLabel = "FILE",
      description =
          "The domain: GeoJSON, a shapefile or a GeoPackage. Default: a hull of the sites.")
  @Nullable String boundary;

  @Option(names = "--overwrite", description = "Replace the results of an earlier fit.")
  boolean overwrite;

  @Option(
      names = "--resume",
      description = "Fit only the groups that an earlier run did not finish.")
  boolean resume;

  @Option(
      names = "--cv",
      paramLabel = "K",
      description = "Also report held-out RMSE, MAE, coverage and CRPS, from K more fits.")
  @Nullable Integer folds;

  @Option(
      names = "--cv-by",
      paramLabel = "UNIT",
      description =
          "site (default): deal sites into folds at random; row: row i of a group goes in fold i"
              + " mod K.")
  Folds foldsBy = Folds.SITE;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "csv (default), parquet, or gpkg for a GeoPackage of estimates and clusters.")
  TableFormat format = TableFormat.CSV;

  @Mixin TestOptions tests = new TestOptions();

  @Mixin PoolOptions pool = new PoolOptions();

  @Mixin ReportOptions reports;

  @Option(names = "--quiet", description = "Print only warnings, failures and the last line.")
  boolean quiet;

  @Option(
      names = "--schedule",
      paramLabel = "NAME",
      description = "auto (default); trees: a task per tree fit; groups: a task per group.")
  Schedule schedule = Schedule.AUTO;

  @Mixin SparkOptions spark = new SparkOptions();

  @ArgGroup(validate = false, heading = "%nClasses and gaps:%n")
  TermOptions terms = new TermOptions();

  @ArgGroup(validate = false, heading = "%nThe estimator (none of these is needed):%n")
  ModelOptions model = new ModelOptions();

  @ArgGroup(validate = false, heading = "%nReading the table:%n")
  TableOptions table = new TableOptions();

  @Nullable RowPlaces rowPlaces;

  @Override
  public Integer call() {
    Coordinates given = Coordinates.of(coords, lonlat);
    if (overwrite && resume) {
      throw new InputException("Give --overwrite or --resume, not both.");
    }
    if (folds != null && folds < 2) {
      throw new InputException("--cv needs at least 2 folds, not " + folds + ".");
    }
    if (folds == null && spec.commandLine().getParseResult().hasMatchedOption("--cv-by")) {
      throw new InputException("--cv-by needs the number of folds too, as in --cv 10.");
    }
    Terminal terminal =
        new Terminal(spec.commandLine().getOut(), spec.commandLine().getErr(), quiet);
    Existing existing = overwrite ? Existing.OVERWRITE : resume ? Existing.RESUME : Existing.REFUSE;
    try (SparkRuntime runtime = spark.runtime("fit")) {
      Storage storage = runtime.storage();
      if (resume && !spec.commandLine().getParseResult().hasMatchedOption("--preset")) {
        keepPreset(storage, terminal);
      }

      List<String> warnings = new ArrayList<>();
      InputPlaces places =
          new InputPlaces.Input(storage, input, table.dialect(), namedColumns(), warnings::add)
              .places(given, reports.system());
      places.announce(terminal::progress);
      reports.crs = places.crs();
      FitColumns columns = resolve(storage, places.dialect(), columns(places.columns()));
      FitPlan plan =
          new FitPlan(
              columns,
              boundary == null ? null : places.boundary(storage, boundary, warnings::add),
              terms.withGlobalClasses(
                  model.build(storage, columns.asWritten(), table.dialect()), columns),
              folds == null ? 0 : folds,
              foldsBy == Folds.ROW,
              format,
              reports.labels(columns.asWritten()),
              reports.system());

      FitJob job =
          new FitJob(
              runtime, tests.applied(plan.pooled(pool.periods(columns, plan.options()))), terminal);
      warnings.forEach(job::warn);
      warnOfUnusedOptions(job);
      job.trace(rowPlaces);
      int failed = job.run(input, places.dialect(), output, schedule, existing);
      return failed == 0 ? 0 : Main.INCOMPLETE;
    }
  }

  private FitColumns resolve(Storage storage, TableDialect dialect, FitColumns written) {
    try (Table rows = Table.open(storage, input, dialect, written.all())) {
      return terms.resolve(rows, written, model);
    }
  }

  /** The default may have changed since the folder was begun, and the user's command has not. */
  private void keepPreset(Storage storage, Terminal terminal) {
    Preset begun = FitSettings.preset(storage, output);
    if (begun != null && begun != model.preset) {
      model.preset = begun;
      terminal.result(
          "Going on with --preset "
              + begun.name().toLowerCase(Locale.ROOT)
              + ", with which "
              + output
              + " was begun.");
    }
  }

  private void warnOfUnusedOptions(FitJob job) {
    for (String name : model.unused()) {
      if (spec.commandLine().getParseResult().hasMatchedOption(name)) {
        job.warn(name + " has no effect under this --method and --preset.");
      }
    }
  }

  private List<String> namedColumns() {
    return Stream.concat(Stream.of(response, id, group), covariates.stream())
        .filter(Objects::nonNull)
        .toList();
  }

  private FitColumns columns(Coordinates place) {
    // A covariate that is given a kind need not be named twice.
    List<String> all = new ArrayList<>(covariates);
    List<String> withKinds = new ArrayList<>(model.withKinds());
    withKinds.addAll(terms.varying);
    for (String name : withKinds) {
      if (columns(place, all).covariate(name) == null) {
        all.add(name);
      }
    }
    return columns(place, all);
  }

  private FitColumns columns(Coordinates place, List<String> names) {
    return new FitColumns(
        place.x(),
        place.y(),
        place.geographic(),
        response.strip(),
        names.stream().map(String::strip).toList(),
        weights,
        id,
        group);
  }
}
