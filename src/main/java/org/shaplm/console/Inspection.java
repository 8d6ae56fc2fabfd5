package org.shaplm.console;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.Box;
import org.shaplm.geometry.Outline;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.FitColumns;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.SavedModel;
import org.shaplm.io.crs.SystemText;
import org.shaplm.io.raster.RasterContents;
import org.shaplm.model.ClusterSurface;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Input;
import org.shaplm.model.Provenance;
import org.shaplm.model.Range;
import org.shaplm.output.Words;

/** What {@code inspect} says of rasters, outlines and models, as lines. */
@Internal
public final class Inspection {
  private Inspection() {}

  public static List<String> of(String path, RasterContents rasters) {
    List<String> lines = new ArrayList<>();
    lines.add(
        rasters.files().entrySet().stream()
            .map(format -> Words.count(format.getValue(), format.getKey() + " raster"))
            .collect(Collectors.joining(", ", path + ": ", "")));
    List<CalendarTime> times = rasters.times();
    lines.add("  dates: " + (times.isEmpty() ? "none" : span(times)));
    if (!rasters.first().equals(path)) {
      lines.add("  in " + rasters.first() + ":");
    }
    String grid = "";
    for (RasterContents.Variable variable : rasters.variables()) {
      String own = variable.grid() + "; " + extent(variable.extent());
      if (!own.equals(grid)) {
        lines.add("  grid: " + own);
        grid = own;
      }
      lines.add(
          ("  " + variable.name() + (variable.unit().isEmpty() ? "" : " (" + variable.unit() + ")"))
              + (": " + values(variable)));
      lines.add("      " + variable.reading());
    }
    return lines;
  }

  private static String values(RasterContents.Variable variable) {
    RasterContents.Values values = variable.values();
    String layers = variable.layers() == 1 ? "" : Words.count(variable.layers(), "layer") + "; ";
    if (values == null) {
      return layers + "not read";
    }
    String scope =
        (values.rowStep() == 1 ? "" : " in one row of every " + values.rowStep())
            + (values.layers() == variable.layers() ? "" : " in the first " + values.layers());
    return values.range().getCount() == 0
        ? layers + "no value" + scope
        : String.format(
            Locale.ROOT,
            "%s%s, and %.1f%% missing%s",
            layers,
            range(values.range().getMin(), values.range().getMax()),
            100 - 100.0 * values.range().getCount() / values.pixels(),
            scope);
  }

  /** {@code system} is null where the file states none. */
  public static List<String> of(String path, Outline outline, @Nullable String system) {
    int polygons = outline.polygons().size();
    int rings = outline.polygons().stream().mapToInt(List::size).sum();
    return List.of(
        String.format(
            Locale.ROOT,
            "%s: an outline of %s, with %s and %,d vertices",
            path,
            Words.count(polygons, "polygon"),
            Words.count(rings - polygons, "hole"),
            outline.vertices().size()),
        "  system: " + (system == null ? "not stated" : named(system)),
        "  extent: " + extent(Box.of(outline.vertices())));
  }

  private static String named(String system) {
    try {
      return SystemText.definition(system);
    } catch (InputException e) {
      return String.valueOf(e.getMessage());
    }
  }

  public static List<String> of(String path, ModelFolder models) {
    List<String> groups = models.groups();
    SavedModel first = models.load(groups.get(0));
    FittedModel model = first.model();
    FitColumns columns = first.columns();
    Provenance provenance = model.provenance();
    String stated = provenance == null ? null : provenance.crs();
    List<String> lines = new ArrayList<>();
    lines.add(
        (path
                + ": "
                + Words.count(groups.size(), "model")
                + " of "
                + columns.asWritten().response())
            + (", fitted by SHAPLM " + (provenance == null ? "1.0" : provenance.version())));
    if (columns.group() != null) {
      lines.add("  " + columns.group() + ": " + span(groups));
    }
    lines.add(
        ("  coordinates: " + columns.x() + " and " + columns.y() + ", in ")
            + Objects.requireNonNullElse(
                stated, columns.geographic() ? "EPSG:4326" : "a system that was not named"));
    String method = model.options().get("method");
    lines.add(
        "  method: "
            + method
            + ("shaplm".equals(method) ? ", preset " + model.options().get("preset") : ""));
    for (Input input : columns.terms().inputs()) {
      if (input.isClass()) {
        lines.add("  classes of " + input.name() + ": " + String.join(", ", input.levels()));
      }
    }
    if (groups.size() > 1) {
      lines.add("  in " + first.group() + ":");
    }
    if (model.surface() instanceof ClusterSurface clusters) {
      lines.add("  " + Words.count(clusters.sites().size(), "site"));
    }
    for (int k = 0; k < model.covariates().size(); k++) {
      lines.add("  " + model.covariates().get(k) + ": " + slope(model, k));
    }
    return lines;
  }

  private static String slope(FittedModel model, int k) {
    List<String> facts = new ArrayList<>();
    Range fitted = model.range(k);
    if (fitted != null) {
      facts.add("fitted from " + range(fitted.min(), fitted.max()));
    }
    if (k < model.kinds().size()) {
      facts.add(
          "its slope is " + model.kinds().get(k).word().replace("both", "smooth and clustered"));
    }
    if (model.surface() instanceof ClusterSurface clusters) {
      facts.add(Words.count(Arrays.stream(clusters.cluster()[k]).distinct().count(), "cluster"));
    }
    return facts.isEmpty() ? "a covariate" : String.join("; ", facts);
  }

  /** Of a sorted list. */
  static String span(List<?> items) {
    return items.size() == 1
        ? items.get(0).toString()
        : String.format(
            Locale.ROOT,
            "%,d from %s to %s",
            items.size(),
            items.get(0),
            items.get(items.size() - 1));
  }

  /** Seven digits, so that fill values and coordinates can be told apart. */
  static String range(double least, double most) {
    return number(least) + " to " + number(most);
  }

  private static String number(double value) {
    return Math.abs(value) >= 1e12 || (value != 0 && Math.abs(value) < 1e-4)
        ? Words.number(value)
        : BigDecimal.valueOf(value).round(new MathContext(7)).stripTrailingZeros().toPlainString();
  }

  private static String extent(Box box) {
    return "x " + range(box.minX(), box.maxX()) + ", y " + range(box.minY(), box.maxY());
  }
}
