package org.shaplm.io.raster;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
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
  /**
   * What the user says of the layers.
   *
   * @param band the one layer to read, counted from 1
   * @param variable the name of the layers to read
   * @param variableFlag the option that gives that name
   * @param dates of each layer, or of the first if they follow each other
   * @param timeless whether to ignore all dates
   * @param forDates whether the rows or the models that will meet the rasters have dates
   * @param validDays null leaves it to the product, or else is 1
   */
  public record Choice(
      @Nullable Integer band,
      @Nullable String variable,
      String variableFlag,
      List<CalendarTime> dates,
      boolean timeless,
      boolean forDates,
      @Nullable Integer validDays,
      @Nullable String crs) {}

  /** What a file's header says. */
  private record Header(String file, RasterKind kind, List<RasterLayer> layers) {}

  private final String name;
  private final Choice choice;
  private final Storage storage;

  /** The first of each kind. */
  private final Map<String, String> warnings = new LinkedHashMap<>();

  private final Map<String, Grid> undated = new LinkedHashMap<>();

  /** A file of each array that was met, by the array's name and unit. */
  private final Map<String, String> arrays = new LinkedHashMap<>();

  private final GranulePeriod period = new GranulePeriod();
  private @Nullable ModisTemperature modis;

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
            .map(storage::files)
            .flatMap(all -> RasterFormats.rastersAmong(all, choice.variable() != null).stream())
            .map(storage::absolute)
            .distinct()
            .sorted()
            .toList();
    return new RasterCatalogue(name, choice, storage).series(files);
  }

  private RasterSeries series(List<String> files) {
    List<Slice> slices = new ArrayList<>();
    List<Header> others = new ArrayList<>();
    // Opening thousands of files here would be slow, so a plain one speaks for those named like it.
    boolean plain = false;
    boolean stated = !choice.dates().isEmpty() || (choice.variable() != null && choice.forDates());
    for (String file : files) {
      CalendarTime named = choice.timeless() ? null : NameDates.ofFile(file);
      boolean mayWait = mayWait(file);
      boolean nameSuffices = mayWait && named != null && !NameDates.isPeriod(file);
      Header header = nameSuffices && plain ? null : header(file, mayWait && named != null);
      if (header == null) {
        slices.add(new Slice(file, Slice.UNSEEN, named, choice.variable()));
        continue;
      }
      if (isOfOtherVariables(header)) {
        others.add(header);
        continue;
      }
      List<Slice> found = slices(header, named, files.size() == 1);
      RasterLayer first = header.layers().get(found.get(0).layer());
      modis = modis == null ? ModisTemperature.of(file, header.kind(), first) : modis;
      slices.addAll(found);
      noteArray(header, first);
      boolean typical = period.add(header.kind(), first.time(), found.get(0).time());
      plain |= nameSuffices && typical && !isStack(header.layers()) && !header.kind().hasTimeAxis();
      stated |= header.kind().hasTimeAxis() && choice.forDates();
      if (found.get(0).time() == null && !choice.timeless()) {
        undated.put(file, first.grid());
      }
    }
    if (!others.isEmpty()) {
      passOver(others, slices.isEmpty());
    }
    RasterSeries series = inPeriods(slices, stated);
    Overlaps.refuseAmong(undated, name);
    return series;
  }

  /** Daymet and ERA5 put their variables in several files, which then share a folder. */
  private boolean isOfOtherVariables(Header header) {
    String wanted = choice.variable();
    return wanted != null
        && header.kind().hasVariables()
        && ArraySource.isNamedLikeCube(header.file())
        && !LayerNames.mentions(header.layers(), wanted);
  }

  private void passOver(List<Header> others, boolean all) {
    Header first = others.get(0);
    if (all) {
      // This refuses the name, and lists the right ones.
      chosen(first);
    }
    warnings.put(
        "other variables",
        (others.size() + " file(s) have no layer " + choice.variable() + " and are left out.")
            + (" The first is "
                + first.file()
                + ", with "
                + LayerNames.list(first.layers())
                + "."));
  }

  /** A folder of downloads may hold one year of one quantity, and the next of another. */
  private void noteArray(Header header, RasterLayer layer) {
    if (header.kind().hasVariables()) {
      String unit = layer.unit().isEmpty() ? "" : " in " + layer.unit();
      arrays.putIfAbsent(layer.variable() + unit, header.file());
    }
    if (arrays.size() == 2) {
      warnings.putIfAbsent(
          "two arrays",
          arrays.entrySet().stream()
                  .map(array -> array.getValue() + " holds " + array.getKey())
                  .collect(Collectors.joining(", but "))
              + (". Both are read as " + name + "; if they differ, narrow the pattern."));
    }
  }

  /** Whether a file that is dated by its name may stay unread until its day. */
  private boolean mayWait(String file) {
    return choice.dates().isEmpty()
        && !ArraySource.isNamedLikeCube(file)
        && (choice.variable() == null || ArraySource.isNamedLikeGranule(file));
  }

  /** {@code stated} tells whether even a lone date is meant as one. */
  private RasterSeries inPeriods(List<Slice> slices, boolean stated) {
    int validDays = statedValidDays();
    if (choice.validDays() == null && choice.dates().isEmpty()) {
      validDays = modis == null ? period.validDays() : modis.validDays(slices);
      slices.replaceAll(modis == null ? period::inItsPeriod : modis::inItsPeriod);
    }
    List<String> said = List.copyOf(warnings.values());
    return stated
        ? new RasterSeries(slices, validDays, said)
        : RasterSeries.inferred(slices, validDays, said);
  }

  private int statedValidDays() {
    return Objects.requireNonNullElse(choice.validDays(), 1);
  }

  /** Null for a file that cannot be read, if it may be refused when its day comes. */
  private @Nullable Header header(String file, boolean mayWait) {
    try (RasterSource source = RasterFormats.open(file, choice.crs(), storage)) {
      return new Header(file, source.kind(), source.layers());
    } catch (InputException e) {
      if (mayWait) {
        return null;
      }
      throw e;
    }
  }

  /** Whether the layers are of several times. */
  static boolean isStack(List<RasterLayer> layers) {
    return layers.stream().map(RasterLayer::time).filter(Objects::nonNull).distinct().count() > 1;
  }

  private List<Slice> slices(Header header, @Nullable CalendarTime named, boolean alone) {
    String file = header.file();
    List<RasterLayer> layers = header.layers();
    List<Integer> chosen = chosen(header);
    if (!choice.dates().isEmpty()) {
      return declared(file, chosen);
    }
    List<RasterLayer> picked = chosen.stream().map(layers::get).toList();
    boolean allDated = picked.stream().allMatch(layer -> layer.time() != null);
    if (header.kind().hasTimeAxis() && allDated && !choice.timeless() && choice.band() == null) {
      return onAxis(stack(file, layers, chosen), named);
    }
    if (chosen.size() > 1 && allDated && !choice.timeless() && (named == null || isStack(picked))) {
      return stack(file, layers, chosen);
    }
    boolean doubtful = mayBeSeries(file, named, allDated, alone);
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

  /** Under the name of a month or a range, the bands may well be its days. */
  private boolean mayBeSeries(
      String file, @Nullable CalendarTime named, boolean allDated, boolean alone) {
    return named == null
        ? choice.forDates()
        : NameDates.isPeriod(file)
            && !allDated
            && (choice.forDates() || !alone || NameDates.isCertain(file));
  }

  /** A lone time cannot show that it stands for a month, but the file's name can. */
  private static List<Slice> onAxis(List<Slice> slices, @Nullable CalendarTime named) {
    CalendarTime first = Objects.requireNonNull(slices.get(0).time());
    return slices.size() == 1 && named != null && named.isMonth() && named.sharesDayWith(first)
        ? List.of(slices.get(0).at(named))
        : slices;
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

  private List<Integer> chosen(Header header) {
    List<RasterLayer> layers = header.layers();
    Integer band = choice.band();
    if (band != null) {
      Tile.requireBand(header.file(), layers, band - 1);
      return List.of(band - 1);
    }
    List<Integer> chosen =
        choice.variable() == null
            ? IntStream.range(0, layers.size()).boxed().toList()
            : LayerNames.find(header.file(), header.kind(), layers, choice.variable());
    List<RasterLayer> picked = chosen.stream().map(layers::get).toList();
    if (header.kind().hasVariables() && LayerNames.distinct(picked).size() > 1) {
      throw new InputException(
          (header.file() + " has several layers. Pick one with " + choice.variableFlag())
              + (" " + name + "=LAYER, of: " + LayerNames.list(picked) + "."));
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
                    + LayerNames.list(layers)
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
                      : first.start().plusDays((long) k * statedValidDays()),
                  first.precision(),
                  null);
      slices.add(new Slice(file, chosen.get(k), time));
    }
    return slices;
  }
}
