package org.shaplm.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.FitColumns;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.OutputFolder;
import org.shaplm.io.PredictTerms;
import org.shaplm.io.SavedModel;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.io.TableFormat;
import org.shaplm.io.raster.Crs;
import org.shaplm.io.raster.Grid;
import org.shaplm.io.raster.MapLayer;
import org.shaplm.io.raster.MapPlan;
import org.shaplm.io.raster.RasterVariable;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.GwrSurface;
import org.shaplm.model.Input;
import org.shaplm.model.Provenance;
import org.shaplm.spark.MapDays;
import org.shaplm.spark.MapJob;
import org.shaplm.spark.SparkRuntime;
import org.shaplm.spark.Terminal;

/** The predict command, when it is given rasters. */
final class RasterPrediction {
  private final PredictCommand command;
  private final GridOptions maps;
  private final PrintWriter out;

  RasterPrediction(PredictCommand command) {
    this.command = command;
    this.maps = command.maps;
    this.out = command.spec.commandLine().getOut();
  }

  int run() {
    refuseTableOptions();
    try (SparkRuntime runtime = command.spark.runtime("predict")) {
      Storage storage = runtime.storage();
      OutputFolder folder =
          OutputFolder.stage(storage, command.output, "predict", command.overwrite);
      ModelFolder models = ModelFolder.open(storage, command.model);
      SavedModel first = models.load(command.use == null ? models.groups().get(0) : command.use);
      boolean oneModel = command.use != null || first.columns().group() == null;
      boolean forDates = !oneModel && CalendarTime.parse(first.group()) != null;
      List<RasterVariable> given = RasterArguments.resolve(command.rasters, storage, forDates);
      PredictTerms terms = command.terms(models, command.coefficients || maps.clusters);
      List<RasterVariable> covariates = inFittedOrder(given, terms);
      Terminal terminal = new Terminal(out, command.spec.commandLine().getErr(), false);
      RasterArguments.describe(covariates, storage, terminal);
      terms.notices().forEach(terminal::result);
      Crs crs = modelCrs(first, storage);
      List<MapLayer> layers = layers(first);
      List<MapJob.Day> days =
          MapDays.of(models.groups(), oneModel ? first.group() : null, covariates, maps.dates());
      if (!oneModel) {
        days = days.stream().map(this::onGivenClock).toList();
      }
      Grid grid =
          grid(runtime, given, covariates, ready(days, MapPlan.required(covariates, terms)));
      MapPlan plan =
          new MapPlan(grid, covariates, crs, layers, command.predictor, hasFields(first), terms);
      return MapJob.run(runtime, models, plan, days, folder, terminal, maps.cube) == 0
          ? 0
          : Main.INCOMPLETE;
    }
  }

  /** A group's time that states no offset is on the clock of --time-zone. */
  private MapJob.Day onGivenClock(MapJob.Day day) {
    CalendarTime time = day.time();
    return time == null || time.offset() != null
        ? day
        : new MapJob.Day(
            day.name(), day.group(), day.date(), time.onClockOf(command.table.timeZone));
  }

  private void refuseTableOptions() {
    boolean columns =
        command.group != null
            || command.coords != null
            || command.lonlat != null
            || command.covariates != null;
    if (command.input != null || columns || command.format != TableFormat.CSV) {
      throw new InputException(
          "--input, --group, --coords, --lonlat, --covariates and --format are for tables; leave"
              + " them out with --raster.");
    }
  }

  private List<RasterVariable> inFittedOrder(List<RasterVariable> given, PredictTerms terms) {
    FitColumns fitted = terms.fitted();
    List<RasterVariable> ordered = new ArrayList<>();
    for (int k = 0; k < fitted.covariates().size(); k++) {
      if (terms.held().containsKey(k)) {
        continue;
      }
      String name = fitted.covariates().get(k);
      Input input = terms.formula().inputs().get(k);
      if (input.kind() == Input.Kind.TEXT) {
        throw new InputException(
            "The classes of "
                + name
                + " are words, and a raster holds numbers. Map one class, as in --set "
                + name
                + "="
                + input.levels().get(0)
                + ", or fit the raster's codes with --categorical.");
      }
      List<RasterVariable> found =
          given.stream().filter(raster -> name.equals(fitted.covariate(raster.name()))).toList();
      if (found.size() != 1) {
        throw new InputException(
            "The model's covariates are "
                + String.join(", ", fitted.covariates())
                + ", and each needs one raster. Give --raster "
                + name
                + "=PATH, or hold it constant with --set "
                + name
                + "=VALUE.");
      }
      RasterVariable raster = found.get(0);
      if (input.isClass() && raster.settings().bilinear()) {
        throw new InputException(
            name
                + " holds classes, which cannot be interpolated. Leave out --bilinear "
                + name
                + ".");
      }
      if (!input.isClass() && command.rasters.categorical.contains(raster.name())) {
        throw new InputException(
            name
                + " holds classes, but its codes were fitted as numbers. Fit again with"
                + " --categorical "
                + name
                + ".");
      }
      ordered.add(new RasterVariable(name, raster.files(), raster.settings(), raster.quality()));
    }
    return ordered;
  }

  private Crs modelCrs(SavedModel saved, Storage storage) {
    FitColumns fitted = saved.columns();
    Provenance provenance = saved.model().provenance();
    String named = maps.crs;
    if (named == null) {
      named = provenance == null ? crsOfFit(storage) : provenance.crs();
    }
    if (named == null && !fitted.geographic()) {
      throw new InputException(
          "The model was fitted on "
              + fitted.x()
              + " and "
              + fitted.y()
              + ". Name their coordinate system, as in --crs EPSG:32633.");
    }
    Crs crs = named == null ? Crs.LON_LAT : Crs.parse(named);
    if (fitted.geographic() && !crs.isGeographic()) {
      throw new InputException(
          "The model was fitted on longitude and latitude, so leave out --crs. --grid sets the"
              + " maps' system.");
    }
    return crs;
  }

  /** Release 1.0 kept what fit was told with --crs in the folder, and not in the model. */
  private @Nullable String crsOfFit(Storage storage) {
    String settings = Storage.join(command.model, "settings.csv");
    if (storage.isFolder(command.model) && storage.exists(settings)) {
      try (Table table = Table.open(storage, settings, TableDialect.DETECT, List.of())) {
        while (table.next()) {
          if (table.text(0).equals("crs") && !table.isMissing(1)) {
            return table.text(1);
          }
        }
      }
    }
    return null;
  }

  private List<MapLayer> layers(SavedModel first) {
    List<MapLayer> layers = new ArrayList<>();
    if (command.coefficients) {
      layers.add(MapLayer.COEFFICIENTS);
    }
    if (maps.clusters) {
      if (first.model().surface() instanceof GwrSurface) {
        throw new InputException("This model's method finds no clusters; leave out --clusters.");
      }
      layers.add(MapLayer.CLUSTERS);
    }
    if (hasFields(first)) {
      layers.add(MapLayer.UNCERTAINTY);
    }
    if (!first.model().terms().optional().isEmpty()) {
      layers.add(MapLayer.FILLED);
    }
    layers.add(MapLayer.PREDICTION);
    return layers;
  }

  private static boolean hasFields(SavedModel saved) {
    return saved.model().surface() instanceof FieldSurface;
  }

  private static List<MapJob.Day> ready(List<MapJob.Day> days, List<RasterVariable> covariates) {
    List<MapJob.Day> ready =
        days.stream().filter(day -> MapJob.lacking(covariates, day).isEmpty()).toList();
    if (ready.isEmpty()) {
      throw new InputException(
          "No day from "
              + days.get(0).name()
              + " to "
              + days.get(days.size() - 1).name()
              + " has all its rasters. For composites, give"
              + " --valid-days; to apply one day's model to other dates, --use GROUP.");
    }
    return ready;
  }

  private Grid grid(
      SparkRuntime runtime,
      List<RasterVariable> given,
      List<RasterVariable> covariates,
      List<MapJob.Day> days) {
    if (maps.grid == null) {
      RasterVariable first =
          covariates.stream()
              .filter(raster -> !raster.files().isStatic())
              .findFirst()
              .orElse((covariates.isEmpty() ? given : covariates).get(0));
      return gridOf(runtime, first, days);
    }
    Optional<RasterVariable> named =
        given.stream().filter(raster -> raster.name().equals(maps.grid)).findFirst();
    return named.isPresent()
        ? gridOf(runtime, named.get(), days)
        : RasterVariable.gridOf(maps.grid, runtime.storage());
  }

  /** An optional covariate may have no raster on any of the days, and its others give the grid. */
  private static Grid gridOf(SparkRuntime runtime, RasterVariable raster, List<MapJob.Day> days) {
    boolean absent =
        days.stream().allMatch(day -> MapJob.lacking(List.of(raster), day).isPresent());
    return MapJob.gridOf(
        runtime,
        raster,
        absent
            ? raster.files().times().stream()
                .limit(1)
                .map(time -> new MapJob.Day("", "", time.date(), time))
                .toList()
            : days);
  }
}
