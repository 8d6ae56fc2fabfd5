package org.shaplm.io.raster;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.Box;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;

/**
 * What a raster, or a folder of them, holds. The headers of all files are read, and the pixels of
 * one.
 *
 * @param files how many could be read, by format
 * @param times of all files, sorted
 * @param first the file that the variables describe
 * @param refusals of the files that could not be read
 */
@Internal
public record RasterContents(
    Map<String, Integer> files,
    List<CalendarTime> times,
    String first,
    List<Variable> variables,
    List<String> warnings,
    List<String> refusals) {

  /** Of one variable. A few seconds' worth. */
  private static final long MAX_PIXELS_READ = 30_000_000;

  private static final int MAX_VARIABLES_READ = 100;

  /**
   * The layers of one name.
   *
   * @param grid its size, pixels and system, in words
   * @param reading how stored numbers become values, in words
   * @param values null if they were not read
   */
  public record Variable(
      String name,
      String unit,
      String grid,
      Box extent,
      String reading,
      int layers,
      @Nullable Values values) {}

  /**
   * The values of a variable's first layers.
   *
   * @param pixels how many were read, with or without a value
   * @param rowStep 1 if every row was read
   */
  public record Values(DoubleSummaryStatistics range, long pixels, int layers, int rowStep) {}

  /** The rasters that a file, folder or glob stands for; none if it holds something else. */
  public static List<String> find(String path, Storage storage) {
    List<String> all = storage.files(path);
    return all.size() == 1 && RasterFormats.isRaster(all.get(0), storage)
        ? all
        : all.stream().filter(RasterFormats::isNamedLikeRaster).toList();
  }

  /** Refuses files of which none can be read. {@code crs} takes the place of their own system. */
  public static RasterContents read(List<String> paths, @Nullable String crs, Storage storage) {
    Map<String, Integer> files = new LinkedHashMap<>();
    Set<CalendarTime> times = new TreeSet<>(Comparator.comparing(CalendarTime::start));
    List<Variable> variables = new ArrayList<>();
    Set<String> warnings = new LinkedHashSet<>();
    List<InputException> refusals = new ArrayList<>();
    String first = "";
    for (String path : paths) {
      try (RasterSource source = RasterFormats.open(path, crs, storage)) {
        if (variables.isEmpty()) {
          variables.addAll(variables(source));
          warnings.addAll(source.warnings());
          first = path;
        }
        files.merge(source.kind().format(), 1, Integer::sum);
        addTimes(source, times);
      } catch (InputException e) {
        refusals.add(e);
      }
    }
    if (files.isEmpty()) {
      throw refusals.get(0);
    }
    return new RasterContents(
        files,
        List.copyOf(times),
        first,
        variables,
        List.copyOf(warnings),
        refusals.stream().map(e -> String.valueOf(e.getMessage())).toList());
  }

  private static void addTimes(RasterSource source, Set<CalendarTime> times) {
    CalendarTime named = NameDates.ofFile(source.name());
    if (named != null
        && !source.kind().hasTimeAxis()
        && !RasterCatalogue.isStack(source.layers())) {
      times.add(named);
      return;
    }
    for (RasterLayer layer : source.layers()) {
      if (layer.time() != null) {
        times.add(layer.time());
      }
    }
  }

  private static List<Variable> variables(RasterSource source) {
    Map<String, List<Integer>> byName = new LinkedHashMap<>();
    for (int k = 0; k < source.layers().size(); k++) {
      RasterLayer layer = source.layers().get(k);
      String unnamed = layer.time() == null ? "band " + (k + 1) : "(no name)";
      byName
          .computeIfAbsent(
              layer.variable().isEmpty() ? unnamed : layer.variable(), name -> new ArrayList<>())
          .add(k);
    }
    List<Variable> variables = new ArrayList<>();
    byName.forEach(
        (name, layers) -> {
          Tile tile = Tile.of(source, layers.get(0), RasterSettings.FROM_TAGS);
          variables.add(
              new Variable(
                  name,
                  tile.layer().unit(),
                  tile.grid().toString(),
                  tile.grid().extent(),
                  tile.calibration().toString(),
                  layers.size(),
                  variables.size() < MAX_VARIABLES_READ ? values(source, layers) : null));
        });
    return variables;
  }

  private static Values values(RasterSource source, List<Integer> layers) {
    Grid grid = source.layers().get(layers.get(0)).grid();
    long size = (long) grid.width() * grid.height();
    int count = (int) Math.max(1, Math.min(layers.size(), MAX_PIXELS_READ / size));
    int rowStep = (int) ((size - 1) / MAX_PIXELS_READ + 1);
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    long pixels = 0;
    for (int layer : layers.subList(0, count)) {
      Tile tile = Tile.of(source, layer, RasterSettings.FROM_TAGS);
      DoubleUnaryOperator physical = tile.calibration().decoder(tile.layer().type());
      for (long row = 0; row < grid.height(); row += rowStep, pixels += grid.width()) {
        for (int column = 0; column < grid.width(); column++) {
          double value = physical.applyAsDouble(source.stored(layer, row * grid.width() + column));
          if (!Double.isNaN(value)) {
            range.accept(value);
          }
        }
      }
    }
    return new Values(range, pixels, count, rowStep);
  }
}
