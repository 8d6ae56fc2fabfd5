package org.shaplm.spark;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.OutputFolder;
import org.shaplm.io.Storage;
import org.shaplm.io.Superseded;
import org.shaplm.io.raster.GeoTiffEncoder;
import org.shaplm.io.raster.Grid;
import org.shaplm.io.raster.MapCounts;
import org.shaplm.io.raster.MapCube;
import org.shaplm.io.raster.MapFiles;
import org.shaplm.io.raster.MapPlan;
import org.shaplm.io.raster.RasterVariable;
import org.shaplm.output.Words;
import scala.Tuple2;

/**
 * Predicts over rasters. With many days each is one task; with few, each is cut into slabs of rows
 * so that all cores work. Both give the same bytes.
 */
@Internal
public final class MapJob {
  private static final int TASKS_PER_CORE = 2;

  /** Keeps the tasks of a large raster short, since its domain may fill only a few of them. */
  private static final int STRIPS_PER_SLAB = 256;

  private MapJob() {}

  /**
   * One map to make.
   *
   * @param name safe as a file name
   * @param group whose model predicts
   * @param date whose rasters are read; null where all are static
   * @param time the same, as a month, a day or a time of day
   */
  public record Day(
      String name, String group, @Nullable LocalDate date, @Nullable CalendarTime time)
      implements Serializable {
    public Day(String name, String group, @Nullable LocalDate date) {
      this(name, group, date, CalendarTime.ofNullable(date));
    }

    static Day at(String name, String group, @Nullable CalendarTime time) {
      return new Day(name, group, time == null ? null : time.date(), time);
    }
  }

  /** A day's pixel counts, or the cause that it has no map. */
  public record Outcome(Day day, MapCounts counts, @Nullable String failure)
      implements Serializable {}

  /** The grid that covers a variable's tiles on all these dates, so that the maps stack. */
  public static Grid gridOf(SparkRuntime spark, RasterVariable variable, List<Day> days) {
    Storage storage = spark.storage();
    List<Day> distinct = new ArrayList<>();
    for (Day day : days) {
      if (distinct.isEmpty()
          || !variable
              .files()
              .at(day.time())
              .equals(variable.files().at(distinct.get(distinct.size() - 1).time()))) {
        distinct.add(day);
      }
    }
    List<Grid> grids =
        spark
            .context()
            .parallelize(distinct)
            .flatMap(day -> readable(variable, day, storage).iterator())
            .collect();
    if (grids.isEmpty()) {
      // Reading them here throws the refusal that the tasks passed over.
      variable.gridsAt(days.get(0).time(), storage);
    }
    try {
      return grids.stream()
          .reduce(Grid::covering)
          .orElseThrow(() -> new InputException("it has no file for these dates"));
    } catch (InputException e) {
      throw new InputException(
          "No one grid covers "
              + variable.name()
              + ": "
              + e.getMessage()
              + ". Name a GeoTIFF to copy the grid from with --grid.",
          e);
    }
  }

  private static List<Grid> readable(RasterVariable variable, Day day, Storage storage) {
    try {
      return variable.gridsAt(day.time(), storage);
    } catch (InputException reportedWithItsDay) {
      return List.of();
    }
  }

  /** Writes the maps of the days that have their rasters, and returns how many of them failed. */
  public static int run(
      SparkRuntime spark,
      ModelFolder models,
      MapPlan plan,
      List<Day> days,
      OutputFolder output,
      Terminal terminal) {
    return run(spark, models, plan, days, output, terminal, false);
  }

  /** With {@code cube}, the maps are also gathered into one NetCDF file. */
  public static int run(
      SparkRuntime spark,
      ModelFolder models,
      MapPlan plan,
      List<Day> days,
      OutputFolder output,
      Terminal terminal,
      boolean cube) {
    Map<Day, String> skipped = new LinkedHashMap<>();
    days.forEach(day -> lacking(plan.required(), day).ifPresent(name -> skipped.put(day, name)));
    List<Day> ready = days.stream().filter(day -> !skipped.containsKey(day)).toList();
    List<CalendarTime> times = ready.stream().map(Day::time).filter(Objects::nonNull).toList();
    plan.covariates().forEach(raster -> raster.warningsFor(times).forEach(terminal::warning));
    List<Day> bare =
        ready.stream().filter(day -> lacking(plan.covariates(), day).isPresent()).toList();
    if (!bare.isEmpty()) {
      terminal.warning(
          lacking(plan.covariates(), bare.get(0)).orElseThrow()
              + " has no raster on "
              + Words.count(bare.size(), "day")
              + ", the first being "
              + bare.get(0).name()
              + ", so those maps are filled throughout. For composites, give --valid-days.");
    }
    List<String> names = new ArrayList<>(List.of(MapSummary.FILE));
    ready.forEach(day -> plan.layers().forEach(layer -> names.add(layer.file(day.name()))));
    if (cube) {
      MapCube.require(plan.grid());
      names.add(MapCube.FILE);
    }
    try (Scratch scratch = new Scratch(spark.storage(), output.destination(), "predict")) {
      output.madeWith(models);
      output.reserve(names);
      MapTasks tasks =
          new MapTasks(models, new MapFiles(spark.storage(), plan, output.path(), scratch.path()));
      MapSummary summary =
          new MapSummary(compute(spark.context(), tasks, ready, terminal), skipped);
      spark.storage().write(output.path(MapSummary.FILE), summary::writeCsv);
      boolean gathered = cube && summary.failures().size() < ready.size();
      if (gathered) {
        terminal.progress("Writing " + MapCube.FILE + "...");
        MapCube.write(tasks.files(), summary.mapped());
      }
      if (summary.failures().size() == ready.size() && output.abandon()) {
        summary.printFailures(terminal);
        terminal.failure(
            "Nothing was mapped, so the earlier results in " + output.destination() + " stay.");
      } else {
        Set<String> unmapped = new HashSet<>();
        summary.failures().forEach(failure -> unmapped.add(failure.day().name()));
        skipped.keySet().forEach(day -> unmapped.add(day.name()));
        Superseded old = output.publish(unmapped);
        summary.print(terminal, output.destination());
        if (gathered) {
          terminal.result("  " + MapCube.FILE + " holds them all as one NetCDF cube.");
        }
        if (old.ofFailures()) {
          terminal.warning(
              "The earlier maps of the days that failed or were skipped were moved to "
                  + Storage.join(output.destination(), old.folder())
                  + ".");
        }
      }
      return summary.failures().size();
    }
  }

  /** The first covariate that has no raster on a day. */
  public static Optional<String> lacking(List<RasterVariable> covariates, Day day) {
    return covariates.stream()
        .filter(raster -> raster.files().at(day.time()).isEmpty())
        .map(RasterVariable::name)
        .findFirst();
  }

  private static List<Outcome> compute(
      JavaSparkContext context, MapTasks shared, List<Day> days, Terminal terminal) {
    Broadcast<MapTasks> tasks = context.broadcast(shared);
    int strips = GeoTiffEncoder.strips(shared.files().plan().grid());
    int perDay = TASKS_PER_CORE * context.defaultParallelism() / days.size();
    int slabs = perDay == 0 ? 1 : Math.min(strips, Math.max(perDay, strips / STRIPS_PER_SLAB));
    try {
      if (slabs <= 1) {
        return each(context, days, day -> tasks.value().whole(day), terminal);
      }
      List<Integer> indices = IntStream.range(0, days.size() * slabs).boxed().toList();
      List<MapTasks.Piece> pieces =
          each(
              context,
              indices,
              i -> tasks.value().piece(days.get(i / slabs), i % slabs, slabs),
              terminal);
      List<Tuple2<Day, List<MapTasks.Piece>>> byDay = new ArrayList<>();
      for (int i = 0; i < days.size(); i++) {
        byDay.add(
            new Tuple2<>(days.get(i), List.copyOf(pieces.subList(i * slabs, (i + 1) * slabs))));
      }
      return each(context, byDay, day -> tasks.value().finish(day._1(), day._2()), terminal);
    } finally {
      SparkTrialRunner.release(context, tasks);
    }
  }

  /** Runs a task for each item. */
  private static <T, R> List<R> each(
      JavaSparkContext context, List<T> items, Function<T, R> task, Terminal terminal) {
    LongAccumulator done = context.sc().longAccumulator();
    JavaRDD<R> results =
        context
            .parallelize(items, items.size())
            .map(
                item -> {
                  R result = task.call(item);
                  done.add(1);
                  return result;
                });
    return Waiting.collect(
        results, () -> terminal.progress("Mapping: " + 100 * done.value() / items.size() + "%"));
  }
}
