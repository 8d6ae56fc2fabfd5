package org.shaplm.io.raster;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;

/**
 * Makes a series of a variable's files: picks their layers, and dates each by the file's content or
 * else by its name.
 */
@Internal
public final class RasterCatalogue {
  private static final int MOST_NAMES_SHOWN = 8;

  /**
   * What the user says of the layers.
   *
   * @param band the one layer to read, counted from 1
   * @param variable the name of the layers to read
   * @param variableFlag the option that gives that name
   * @param dates of each layer, or of the first if they follow each other
   * @param timeless whether to ignore all dates
   * @param forDates whether the rows or the models that will meet the rasters have dates
   */
  public record Choice(
      @Nullable Integer band,
      @Nullable String variable,
      String variableFlag,
      List<CalendarTime> dates,
      boolean timeless,
      boolean forDates,
      int validDays,
      @Nullable String crs) {}

  private final String name;
  private final Choice choice;
  private final Storage storage;

  /** The first of each kind. */
  private final Map<String, String> warnings = new LinkedHashMap<>();

  private final Map<String, Grid> undated = new LinkedHashMap<>();

  private RasterCatalogue(String name, Choice choice, Storage storage) {
    this.name = name;
    this.choice = choice;
    this.storage = storage;
  }

  /** Takes files, folders and globs. */
  public static RasterSeries of(
      String name, List<String> patterns, Choice choice, Storage storage) {
    List<String> files =
        patterns.stream()
            .flatMap(pattern -> RasterFormats.rastersAmong(storage.files(pattern)).stream())
            .map(storage::absolute)
            .distinct()
            .sorted()
            .toList();
    return new RasterCatalogue(name, choice, storage).series(files);
  }

  private RasterSeries series(List<String> files) {
    List<Slice> slices = new ArrayList<>();
    // Opening thousands of files here would be slow, so a plain one speaks for those named like it.
    boolean plain = false;
    for (String file : files) {
      CalendarTime named = choice.timeless() ? null : NameDates.ofFile(file);
      boolean nameSuffices =
          (named != null || choice.timeless())
              && choice.variable() == null
              && choice.dates().isEmpty()
              && !NameDates.isPeriod(file);
      List<RasterLayer> layers = nameSuffices && plain ? List.of() : layers(file, named != null);
      if (layers.isEmpty()) {
        slices.add(new Slice(file, Slice.UNSEEN, named));
      } else {
        List<Slice> found = slices(file, layers, named, files.size() == 1);
        slices.addAll(found);
        plain |= nameSuffices && !choice.timeless() && !isStack(layers);
        if (found.get(0).time() == null && !choice.timeless()) {
          undated.put(file, layers.get(found.get(0).layer()).grid());
        }
      }
    }
    List<String> said = List.copyOf(warnings.values());
    boolean stated = !choice.dates().isEmpty() || (choice.variable() != null && choice.forDates());
    RasterSeries series =
        stated
            ? new RasterSeries(slices, choice.validDays(), said)
            : RasterSeries.inferred(slices, choice.validDays(), said);
    Overlaps.refuseAmong(undated, name);
    return series;
  }

  /** Empty for a dated file that cannot be read, which is refused when its day comes. */
  private List<RasterLayer> layers(String file, boolean dated) {
    try (RasterSource source = RasterFormats.open(file, choice.crs(), storage)) {
      return source.layers();
    } catch (InputException e) {
      if (dated && choice.variable() == null && choice.dates().isEmpty()) {
        return List.of();
      }
      throw e;
    }
  }

  /** Whether the layers are of several times. */
  static boolean isStack(List<RasterLayer> layers) {
    return layers.stream().map(RasterLayer::time).filter(Objects::nonNull).distinct().count() > 1;
  }

  private List<Slice> slices(
      String file, List<RasterLayer> layers, @Nullable CalendarTime named, boolean alone) {
    List<Integer> chosen = chosen(file, layers);
    if (!choice.dates().isEmpty()) {
      return declared(file, chosen);
    }
    List<RasterLayer> picked = chosen.stream().map(layers::get).toList();
    boolean allDated = picked.stream().allMatch(layer -> layer.time() != null);
    if (chosen.size() > 1 && allDated && !choice.timeless() && (named == null || isStack(picked))) {
      return stack(file, layers, chosen);
    }
    // Under the name of a month or a range, the bands may well be its days.
    boolean doubtful =
        named == null
            ? choice.forDates()
            : NameDates.isPeriod(file)
                && !allDated
                && (choice.forDates() || !alone || NameDates.isCertain(file));
    if (chosen.size() > 1 && !choice.timeless() && (doubtful || isStack(picked))) {
      throw new InputException(
          (file + " has " + chosen.size() + " bands, and they do not all state a date. Pick one")
              + (" with --band " + name + "=N or " + choice.variableFlag() + " " + name + "=NAME,")
              + (" or date them with --dates " + name + "=FIRST-DATE."));
    }
    if (chosen.size() > 1) {
      warnings.putIfAbsent(
          "first band",
          (file + " has " + chosen.size() + " bands, and the first is read. --band or ")
              + (choice.variableFlag() + " picks one, and --dates dates them."));
    }
    int layer = chosen.get(0);
    return List.of(
        new Slice(file, layer, choice.timeless() ? null : time(file, layers, layer, named, alone)));
  }

  /** Of the one layer that is read of a file. Its own date is never passed over in silence. */
  private @Nullable CalendarTime time(
      String file,
      List<RasterLayer> layers,
      int layer,
      @Nullable CalendarTime named,
      boolean alone) {
    CalendarTime own = layers.get(layer).time();
    if (own == null) {
      return named;
    }
    String band = "Band " + (layer + 1) + " of " + file + " is of " + own;
    if (choice.band() != null && (named == null || (alone && !NameDates.isCertain(file)))) {
      warnings.putIfAbsent(
          "static band", band + ", but is read as static. " + RasterSeries.remedy(name, own));
      return null;
    }
    if (named == null || isStack(layers)) {
      return own;
    }
    if (!own.sharesDayWith(named)) {
      warnings.putIfAbsent(
          "two dates",
          band
              + ", but the file's name says "
              + named
              + " and prevails. Rename it if that is wrong.");
    }
    return named;
  }

  private List<Integer> chosen(String file, List<RasterLayer> layers) {
    Integer band = choice.band();
    if (band != null) {
      Tile.requireBand(file, layers, band - 1);
      return List.of(band - 1);
    }
    String wanted = choice.variable();
    List<Integer> all = IntStream.range(0, layers.size()).boxed().toList();
    List<Integer> exact =
        all.stream()
            .filter(i -> wanted == null || layers.get(i).variable().equals(wanted))
            .toList();
    // Earth Engine puts each image's own id before the name of its band.
    List<Integer> chosen =
        exact.isEmpty()
            ? all.stream().filter(i -> layers.get(i).variable().endsWith("_" + wanted)).toList()
            : exact;
    if (chosen.isEmpty()) {
      throw new InputException(
          file + " has no band named " + wanted + ". Its bands are: " + variables(layers) + ".");
    }
    return chosen;
  }

  private List<Slice> stack(String file, List<RasterLayer> layers, List<Integer> chosen) {
    Set<CalendarTime> seen = new HashSet<>();
    List<Slice> slices = new ArrayList<>();
    for (int layer : chosen) {
      CalendarTime time = layers.get(layer).time();
      if (!seen.add(time)) {
        throw new InputException(
            (file + " has several bands of " + time + ". Name the variable with ")
                + (choice.variableFlag()
                    + " "
                    + name
                    + "=NAME, one of: "
                    + variables(layers)
                    + "."));
      }
      slices.add(new Slice(file, layer, time));
    }
    return slices;
  }

  private List<Slice> declared(String file, List<Integer> chosen) {
    List<CalendarTime> dates = choice.dates();
    CalendarTime first = dates.get(0);
    boolean timed = first.precision() == CalendarTime.Precision.TIME;
    if (dates.size() != chosen.size() && (dates.size() > 1 || timed)) {
      throw new InputException(
          file + " has " + chosen.size() + " bands, but --dates gives " + dates.size() + ".");
    }
    List<Slice> slices = new ArrayList<>();
    for (int k = 0; k < chosen.size(); k++) {
      CalendarTime time =
          k < dates.size()
              ? dates.get(k)
              : new CalendarTime(
                  first.isMonth()
                      ? first.start().plusMonths(k)
                      : first.start().plusDays((long) k * choice.validDays()),
                  first.precision(),
                  null);
      slices.add(new Slice(file, chosen.get(k), time));
    }
    return slices;
  }

  private static String variables(List<RasterLayer> layers) {
    List<String> names =
        layers.stream()
            .map(layer -> layer.variable().isEmpty() ? "(no name)" : layer.variable())
            .distinct()
            .toList();
    return String.join(", ", names.subList(0, Math.min(names.size(), MOST_NAMES_SHOWN)))
        + (names.size() > MOST_NAMES_SHOWN ? " and more" : "");
  }
}
