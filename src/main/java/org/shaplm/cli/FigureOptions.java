package org.shaplm.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Storage;
import org.shaplm.report.Figures;
import picocli.CommandLine.Option;

/** The options that {@code map} and {@code compare} share. */
final class FigureOptions {
  @Option(
      names = "--group",
      paramLabel = "NAME",
      description = "The group to draw, such as a day. A fit with one group needs none.")
  @Nullable String group;

  @Option(
      names = "--layers",
      paramLabel = "LAYER",
      split = ",",
      description = {
        "What to draw: response, intercept, cluster_intercept, residual, mesh, local_r_squared (for"
            + " gwr), or a covariate's name after one of covariate_, beta_, cluster_, averaged_,"
            + " certainty_ and se_."
      })
  List<String> layers = new ArrayList<>();

  @Option(
      names = "--range",
      paramLabel = "LAYER=LOW:HIGH",
      split = ",",
      description = "Fix the ends of a colour scale, such as residual=-3:3.")
  List<String> ranges = new ArrayList<>();

  @Option(
      names = "--width",
      paramLabel = "PIXELS",
      description = "The width of a picture. Default: ${DEFAULT-VALUE}.")
  int width = 2400;

  @Option(names = "--overwrite", description = "Replace the output file if it is there.")
  boolean overwrite;

  Figures.Choice choice() {
    if (width < 200 || width > 20_000) {
      throw new InputException("--width must be from 200 to 20000 pixels, not " + width + ".");
    }
    Map<String, Figures.Range> byLayer = new LinkedHashMap<>();
    for (String entry : ranges) {
      int cut = entry.lastIndexOf('=');
      byLayer.put(entry.substring(0, Math.max(0, cut)), range(entry, cut));
    }
    return new Figures.Choice(layers, byLayer, width);
  }

  /** Refuses an output whose name has another ending, or that is there already. */
  void checkOutput(Storage storage, String output, String... endings) {
    if (Stream.of(endings).noneMatch(output.toLowerCase(Locale.ROOT)::endsWith)) {
      throw new InputException(
          "--output must be a file whose name ends in " + String.join(" or ", endings) + ".");
    }
    if (storage.isFolder(output)) {
      throw new InputException(output + " is a folder; --output needs a file.");
    }
    if (!overwrite && storage.exists(output)) {
      throw new InputException(
          output + " is there already. Add --overwrite to replace it, or choose another --output.");
    }
  }

  private static boolean isSpan(double low, double high) {
    return high - low > 1e-9 * Math.abs(high) && high - low > 1e-300 && Double.isFinite(high - low);
  }

  private static Figures.Range range(String entry, int cut) {
    String[] ends = entry.substring(cut + 1).split(":", -1);
    String remedy = "--range takes LAYER=LOW:HIGH with LOW below HIGH, not '" + entry + "'.";
    try {
      double low = Double.parseDouble(ends[0]);
      double high = Double.parseDouble(ends[ends.length - 1]);
      if (cut < 1 || ends.length != 2 || !isSpan(low, high)) {
        throw new InputException(remedy);
      }
      return new Figures.Range(low, high);
    } catch (NumberFormatException e) {
      throw new InputException(remedy, e);
    }
  }
}
