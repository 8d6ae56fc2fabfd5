package org.shaplm.cli;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;
import org.shaplm.io.raster.ModisTemperature;
import org.shaplm.io.raster.ModisTemperature.Grade;
import org.shaplm.io.raster.QualityMask;
import org.shaplm.io.raster.RasterCatalogue;
import org.shaplm.io.raster.RasterSeries;
import org.shaplm.io.raster.RasterSettings;
import org.shaplm.io.raster.RasterVariable;
import org.shaplm.spark.Terminal;

/** Turns {@link RasterOptions} into variables, refusing an option that would have no effect. */
final class RasterArguments {
  private static final int HIGHEST_BIT = 31;

  private final RasterOptions options;
  private final Storage storage;
  private final boolean forDates;
  private final Map<String, List<String>> paths;

  private RasterArguments(RasterOptions options, Storage storage, boolean forDates) {
    this.forDates = forDates;
    this.options = options;
    this.storage = storage;
    this.paths = options.paths();
  }

  /** {@code forDates} tells whether the rows or models that will meet the rasters have dates. */
  static List<RasterVariable> resolve(RasterOptions options, Storage storage, boolean forDates) {
    RasterArguments arguments = new RasterArguments(options, storage, forDates);
    if (arguments.paths.isEmpty() && !(options.settings().isEmpty() && options.quality.isEmpty())) {
      throw new InputException(
          "Options such as --scale and --kelvin describe a --raster, and none is given.");
    }
    return arguments.paths.entrySet().stream()
        .map(raster -> arguments.variable(raster.getKey(), raster.getValue()))
        .toList();
  }

  /** Tells how each variable is read, for the user to check. */
  static void describe(List<RasterVariable> variables, Storage storage, Terminal terminal) {
    for (RasterVariable variable : variables) {
      terminal.result(variable.describe(storage));
      variable.assumptions(storage).ifPresent(known -> terminal.result("  " + known));
      variable.warnings(storage).forEach(terminal::warning);
    }
  }

  private RasterVariable variable(String name, List<String> patterns) {
    Integer band = value("--band", options.band, name, RasterArguments::count);
    String layer = value("--variable", options.variable, name, text -> text);
    if (band != null && layer != null) {
      throw new InputException("Give either --band or --variable for " + name + ".");
    }
    List<Double> noData =
        values(
            "--nodata",
            options.noData,
            name,
            text -> text.matches("(?i)none|nan") ? Double.NaN : finite(text));
    RasterSettings settings =
        new RasterSettings(
            Objects.requireNonNullElse(band, 1),
            value("--scale", options.scale, name, RasterArguments::finite),
            value("--offset", options.offset, name, RasterArguments::finite),
            noData.isEmpty() ? null : noData.get(0),
            listed("--kelvin", options.kelvin, name),
            value("--raster-crs", options.crs, name, text -> text),
            noData.stream().skip(1).toList(),
            listed("--bilinear", options.bilinear, name));
    if (listed("--categorical", options.categorical, name)
        && (settings.bilinear() || settings.kelvin())) {
      throw new InputException(
          name
              + " holds classes, which cannot be interpolated or converted. Leave it out of"
              + " --bilinear and --kelvin.");
    }
    RasterSeries files = series(name, patterns, band, layer, "--variable");
    RasterVariable unmasked = new RasterVariable(name, files, settings, null);
    return new RasterVariable(name, files, settings, quality(unmasked, patterns));
  }

  private @Nullable QualityMask quality(RasterVariable raster, List<String> ownPatterns) {
    String name = raster.name();
    List<String> patterns = texts("--quality", options.quality, name);
    String layer = value("--quality-variable", options.qualityVariable, name, text -> text);
    int[] bits = value("--quality-bits", options.qualityBits, name, RasterArguments::bits);
    Grade grade = value("--quality-keep", options.qualityKeep, name, ModisTemperature::grade);
    List<Long> keep =
        grade == null
            ? values("--quality-keep", options.qualityKeep, name, Long::valueOf)
            : List.of();
    boolean judged = bits != null || !keep.isEmpty();
    if (patterns.isEmpty() && layer == null && grade == null && !judged) {
      return null;
    }
    String modisLayer = raster.modis(storage).map(ModisTemperature::qualityLayer).orElse(null);
    if (grade != null && (modisLayer == null || bits != null)) {
      throw new InputException(
          "--quality-keep takes good, 1K, 2K and 3K only for the temperatures of MOD11 and MYD11,"
              + (" and without --quality-bits. For " + name + ", give the bits and their values."));
    }
    if (patterns.isEmpty()) {
      layer = layer == null && raster.hasVariables(storage) ? modisLayer : layer;
      if (layer == null) {
        throw new InputException(
            ("--quality-bits and --quality-keep need --quality " + name + "=PATH, or")
                + (" --quality-variable " + name + "=LAYER for a layer of the same files."));
      }
      patterns = ownPatterns;
      if (grade == null && !judged && layer.equalsIgnoreCase(modisLayer)) {
        grade = ModisTemperature.grade("good");
      }
    }
    RasterSeries files = series(name, patterns, null, layer, "--quality-variable");
    Grade rule = grade == null ? stated(bits, keep) : grade;
    return new QualityMask(files, rule.lowBit(), rule.highBit(), rule.keep());
  }

  private static Grade stated(int @Nullable [] bits, List<Long> keep) {
    return new Grade(
        bits == null ? 0 : bits[0],
        bits == null ? HIGHEST_BIT : bits[1],
        keep.isEmpty() ? Set.of(0L) : Set.copyOf(keep));
  }

  private RasterSeries series(
      String name,
      List<String> patterns,
      @Nullable Integer band,
      @Nullable String layer,
      String layerFlag) {
    Integer days = value("--valid-days", options.validDays, name, RasterArguments::count);
    List<CalendarTime> dates = values("--dates", options.dates, name, RasterArguments::time);
    boolean timeless = listed("--static", options.timeless, name);
    if (timeless && !dates.isEmpty()) {
      throw new InputException("Give either --static or --dates for " + name + ".");
    }
    String crs = value("--raster-crs", options.crs, name, text -> text);
    RasterCatalogue.Choice choice =
        new RasterCatalogue.Choice(band, layer, layerFlag, dates, timeless, forDates, days, crs);
    return RasterCatalogue.of(name, patterns, choice, storage);
  }

  /** A list with commas; empty if the option is not given. */
  private <T> List<T> values(
      String flag, List<String> given, String name, Function<String, T> parser) {
    List<T> values =
        value(
            flag,
            given,
            name,
            text -> Arrays.stream(text.split(",", -1)).map(String::strip).map(parser).toList());
    return values == null ? List.of() : values;
  }

  private boolean listed(String flag, List<String> names, String name) {
    names.forEach(given -> checkName(flag, given));
    return names.contains(name);
  }

  private <T> @Nullable T value(
      String flag, List<String> given, String name, Function<String, @Nullable T> parser) {
    List<String> texts = texts(flag, given, name);
    if (texts.size() > 1) {
      throw new InputException(flag + " is given twice for " + name + ".");
    }
    try {
      return texts.isEmpty() ? null : parser.apply(texts.get(0).strip());
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "'" + texts.get(0) + "' is not a value that " + flag + " takes. See --help.", e);
    }
  }

  private List<String> texts(String flag, List<String> given, String name) {
    List<String> texts = new ArrayList<>();
    for (String text : given) {
      int cut = text.indexOf('=');
      if (cut < 0 && paths.size() > 1) {
        throw new InputException(
            "Say which raster is meant, as in " + flag + " " + name + "=" + text + ".");
      }
      String meant = cut < 0 ? name : text.substring(0, cut).strip();
      checkName(flag, meant);
      if (meant.equals(name)) {
        texts.add(text.substring(cut + 1));
      }
    }
    return texts;
  }

  private void checkName(String flag, String name) {
    if (!paths.containsKey(name)) {
      throw new InputException(
          flag
              + " names "
              + name
              + ", but the rasters are: "
              + String.join(", ", paths.keySet())
              + ".");
    }
  }

  private static CalendarTime time(String text) {
    CalendarTime time = CalendarTime.parse(text);
    if (time == null) {
      throw new IllegalArgumentException("no date");
    }
    return time.in(ZoneOffset.UTC);
  }

  private static int count(String text) {
    int count = Integer.parseInt(text);
    require(count > 0);
    return count;
  }

  private static double finite(String text) {
    double value = Double.parseDouble(text);
    require(Double.isFinite(value));
    return value;
  }

  private static int[] bits(String text) {
    String[] ends = text.split("-", 2);
    int[] bits = {Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1])};
    require(bits[0] <= bits[1] && bits[1] <= HIGHEST_BIT);
    return bits;
  }

  private static void require(boolean inRange) {
    if (!inRange) {
      throw new IllegalArgumentException("out of range");
    }
  }
}
