package org.shaplm.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.FitColumns;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.PredictTerms;
import org.shaplm.io.SavedModel;
import org.shaplm.io.Table;
import org.shaplm.io.TableFormat;
import org.shaplm.model.Predictor;
import org.shaplm.spark.PredictJob;
import org.shaplm.spark.PredictPlan;
import org.shaplm.spark.SparkRuntime;
import org.shaplm.spark.Terminal;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "predict",
    description = "Predict at new places from the models that fit saved.",
    customSynopsis =
        "shaplm predict --model DIR (--input PATH | --raster NAME=PATH) --output DIR [OPTIONS]")
final class PredictCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "DIR",
      description = "The output folder of fit, or one model file in it.")
  String model;

  @Option(
      names = "--input",
      paramLabel = "PATH",
      description = "A table with points or coordinates, and the covariates named as in the fit.")
  @Nullable String input;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  String output;

  @Option(
      names = "--predictor",
      paramLabel = "NAME",
      description =
          "blended (default) predicts best; clustered uses the nearest site's clusters alone.")
  Predictor predictor = Predictor.BLENDED;

  @Option(names = "--coefficients", description = "Also write the local intercept and slopes.")
  boolean coefficients;

  @Option(
      names = "--use",
      paramLabel = "GROUP",
      description = "Predict every row with this group's model.")
  @Nullable String use;

  @Option(
      names = "--group",
      paramLabel = "COL",
      description = "The column that picks a row's model, if not named as in the fit.")
  @Nullable String group;

  @Option(
      names = "--id",
      paramLabel = "COL",
      description =
          "The stations' ids, if not named as in the fit. A pooled fit adds their effects.")
  @Nullable String id;

  @Option(
      names = "--coords",
      paramLabel = "X,Y",
      description = "The planar coordinates, if not named as in the fit.")
  @Nullable String coords;

  @Option(
      names = "--lonlat",
      paramLabel = "LON,LAT",
      description = "Longitude and latitude, if not named as in the fit.")
  @Nullable String lonlat;

  @Option(
      names = "--covariates",
      split = ",",
      paramLabel = "COL",
      description = "The covariates in the fit's order, if not named as in the fit.")
  @Nullable List<String> covariates;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Hold a covariate at one number or class everywhere. Repeat it for more.")
  List<String> constants = new ArrayList<>();

  @Option(names = "--format", paramLabel = "NAME", description = "csv (default), parquet or gpkg.")
  TableFormat format = TableFormat.CSV;

  @Option(names = "--overwrite", description = "Replace earlier predictions.")
  boolean overwrite;

  @Mixin SparkOptions spark = new SparkOptions();

  @ArgGroup(validate = false, heading = "%nReading the table:%n")
  TableOptions table = new TableOptions();

  @ArgGroup(validate = false, heading = "%nRasters, in place of a table:%n")
  RasterOptions rasters = new RasterOptions();

  @ArgGroup(validate = false, heading = "%nMaps from rasters:%n")
  GridOptions maps = new GridOptions();

  @Override
  public Integer call() {
    if (!rasters.rasters.isEmpty() || (input == null && maps.grid != null)) {
      return new RasterPrediction(this).run();
    }
    if (input == null || maps.anyGiven() || !rasters.settings().isEmpty()) {
      throw new InputException(
          "Name a table with --input PATH, or rasters with --raster NAME=PATH. Options for rasters"
              + " and maps need --raster; a model without covariates needs only --grid FILE.");
    }
    try (SparkRuntime runtime = spark.runtime("predict")) {
      ModelFolder models = ModelFolder.open(runtime.storage(), model);
      PredictTerms terms = terms(models, coefficients);
      SavedModel saved = models.load(use == null ? models.groups().get(0) : use);
      Terminal terminal =
          new Terminal(spec.commandLine().getOut(), spec.commandLine().getErr(), false);
      InputPlaces places =
          new InputPlaces.Input(
                  runtime.storage(),
                  input,
                  table.dialect(),
                  covariates == null ? saved.columns().covariates() : covariates,
                  terminal::warning)
              .places(Coordinates.of(coords, lonlat), saved);
      places.announce(terminal::progress);
      if (id != null) {
        try (Table rows = Table.open(runtime.storage(), input, places.dialect(), List.of(id))) {
          rows.column(id);
        }
      }
      FitColumns columns = columns(terms.fitted(), places.columns());
      PredictPlan plan =
          new PredictPlan(models, columns, use, predictor, coefficients, format, terms);
      terms.notices().forEach(terminal::result);
      int unknown =
          new PredictJob(runtime, plan, terminal).run(input, places.dialect(), output, overwrite);
      return unknown == 0 ? 0 : Main.INCOMPLETE;
    }
  }

  /** The terms of the models in use, with the constants of --set. */
  PredictTerms terms(ModelFolder models, boolean withSlopes) {
    List<String> groups = use == null ? models.groups() : List.of(use);
    Map<Integer, String> held = new HashMap<>();
    for (String entry : constants) {
      Assignment constant = Assignment.of("--set", entry, models.load(groups.get(0)).columns());
      if (held.put(constant.input(), constant.value()) != null) {
        throw new InputException("--set is given twice for one covariate: " + entry + ".");
      }
    }
    return PredictTerms.of(models, groups, held, withSlopes);
  }

  private FitColumns columns(FitColumns fitted, Coordinates place) {
    if (place.geographic() != fitted.geographic()) {
      throw new InputException(
          "The model was fitted with "
              + (fitted.geographic() ? "--lonlat" : "--coords")
              + ", so predict with that too.");
    }
    if (covariates != null && covariates.size() != fitted.covariates().size()) {
      throw new InputException(
          "--covariates needs one column for each of "
              + String.join(", ", fitted.covariates())
              + ".");
    }
    FitColumns columns =
        new FitColumns(
            place.x(),
            place.y(),
            place.geographic(),
            fitted.response(),
            covariates == null ? fitted.covariates() : inFittedOrder(covariates, fitted),
            null,
            id == null ? fitted.id() : id,
            group == null ? fitted.group() : group);
    columns.checkOrder();
    return columns;
  }

  /** The fit's own names in another order must not swap the slopes. */
  private static List<String> inFittedOrder(List<String> names, FitColumns fitted) {
    return names.stream().allMatch(name -> fitted.covariate(name) != null)
        ? fitted.covariates()
        : names;
  }
}
