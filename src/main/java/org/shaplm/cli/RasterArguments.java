package org.shaplm.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Storage;
import org.shaplm.io.raster.QualityMask;
import org.shaplm.io.raster.RasterSeries;
import org.shaplm.io.raster.RasterSettings;
import org.shaplm.io.raster.RasterVariable;

/** Turns {@link RasterOptions} into variables, refusing an option that would have no effect. */
final class RasterArguments {
  private static final int HIGHEST_BIT = 31;

  private final RasterOptions options;
  private final Storage storage;
  private final Map<String, List<String>> paths;

  private RasterArguments(RasterOptions options, Storage storage) {
    this.options = options;
    this.storage = storage;
    this.paths = options.paths();
  }

  static List<RasterVariable> resolve(RasterOptions options, Storage storage) {
    RasterArguments arguments = new RasterArguments(options, storage);
    if (arguments.paths.isEmpty() && !(options.settings().isEmpty() && options.quality.isEmpty())) {
      throw new InputException(
          "Options such as --scale and --kelvin describe a --raster, and none is given.");
    }
    return arguments.paths.entrySet().stream()
        .map(raster -> arguments.variable(raster.getKey(), raster.getValue()))
        .toList();
  }

  private RasterVariable variable(String name, List<String> patterns) {
    RasterSettings settings =
        new RasterSettings(
            Objects.requireNonNullElse(
                value("--band", options.band, name, RasterArguments::count), 1),
            value("--scale", options.scale, name, RasterArguments::finite),
            value("--offset", options.offset, name, RasterArguments::finite),
            value(
                "--nodata",
                options.noData,
                name,
                text -> text.matches("(?i)none|nan") ? Double.NaN : finite(text)),
            listed("--kelvin", options.kelvin, name),
            value("--raster-crs", options.crs, name, text -> text));
    return new RasterVariable(name, series(name, patterns), settings, quality(name));
  }

  private @Nullable QualityMask quality(String name) {
    List<String> patterns = texts("--quality", options.quality, name);
    int[] bits = value("--quality-bits", options.qualityBits, name, RasterArguments::bits);
    Set<Long> keep =
        value(
            "--quality-keep",
            options.qualityKeep,
            name,
            text ->
                Arrays.stream(text.split(",", -1))
                    .map(String::strip)
                    .map(Long::valueOf)
                    .collect(Collectors.toSet()));
    if (patterns.isEmpty()) {
      if (bits != null || keep != null) {
        throw new InputException(
            "--quality-bits and --quality-keep need --quality " + name + "=PATH.");
      }
      return null;
    }
    return new QualityMask(
        series(name, patterns),
        bits == null ? 0 : bits[0],
        bits == null ? HIGHEST_BIT : bits[1],
        keep == null ? Set.of(0L) : keep);
  }

  private RasterSeries series(String name, List<String> patterns) {
    List<String> files = new ArrayList<>();
    for (String pattern : patterns) {
      List<String> found = storage.files(pattern);
      // Sidecars and the granules that were converted often lie beside the GeoTIFFs.
      List<String> tiffs = found.stream().filter(file -> file.matches("(?is).*\\.tiff?")).toList();
      (tiffs.isEmpty() ? found : tiffs).forEach(file -> files.add(storage.absolute(file)));
    }
    Integer days = value("--valid-days", options.validDays, name, RasterArguments::count);
    return listed("--static", options.timeless, name)
        ? RasterSeries.timeless(files)
        : RasterSeries.of(files, Objects.requireNonNullElse(days, 1));
  }

  private boolean listed(String flag, List<String> names, String name) {
    names.forEach(given -> checkName(flag, given));
    return names.contains(name);
  }

  private <T> @Nullable T value(
      String flag, List<String> given, String name, Function<String, T> parser) {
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
