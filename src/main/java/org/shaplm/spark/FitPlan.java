package org.shaplm.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.Estimators;
import org.shaplm.geometry.Outline;
import org.shaplm.io.FitColumns;
import org.shaplm.io.TableFormat;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Input;
import org.shaplm.report.Labels;

/**
 * All that decides a fit's results, apart from the rows.
 *
 * @param folds the number of folds for cross-validation, or 0 for none
 * @param foldsByRow whether row i of a group goes in fold i mod {@code folds}; otherwise sites are
 *     dealt at random
 * @param report absent if no reports are wanted
 * @param crs the system of planar coordinates, such as {@code EPSG:32633}, for the models
 * @param pool what fixes the periods of a pooled fit, or empty to find them; absent if each group
 *     is fitted on its own
 * @param splits of the sites for the tests, or 0 for no tests
 */
@Internal
public record FitPlan(
    FitColumns columns,
    @Nullable Outline outline,
    FitOptions options,
    int folds,
    boolean foldsByRow,
    TableFormat format,
    @Nullable Labels report,
    @Nullable String crs,
    @Nullable String pool,
    int splits)
    implements Serializable {

  /** A plan without tests. */
  public FitPlan(
      FitColumns columns,
      @Nullable Outline outline,
      FitOptions options,
      int folds,
      boolean foldsByRow,
      TableFormat format,
      @Nullable Labels report,
      @Nullable String crs,
      @Nullable String pool) {
    this(columns, outline, options, folds, foldsByRow, format, report, crs, pool, 0);
  }

  /** The same, with tests on so many splits. */
  public FitPlan tested(int count) {
    return new FitPlan(
        columns, outline, options, folds, foldsByRow, format, report, crs, pool, count);
  }

  /** A plan that fits each group on its own. */
  public FitPlan(
      FitColumns columns,
      @Nullable Outline outline,
      FitOptions options,
      int folds,
      boolean foldsByRow,
      TableFormat format,
      @Nullable Labels report,
      @Nullable String crs) {
    this(columns, outline, options, folds, foldsByRow, format, report, crs, null);
  }

  /** The same, with the groups pooled as {@link #pool} says. */
  public FitPlan pooled(@Nullable String periods) {
    return new FitPlan(
        columns, outline, options, folds, foldsByRow, format, report, crs, periods, splits);
  }

  /** A plan whose coordinate system is the one that its reports name, if any. */
  public FitPlan(
      FitColumns columns,
      @Nullable Outline outline,
      FitOptions options,
      int folds,
      boolean foldsByRow,
      TableFormat format,
      @Nullable Labels report) {
    this(
        columns,
        outline,
        options,
        folds,
        foldsByRow,
        format,
        report,
        report == null ? null : report.crs());
  }

  /** Whether the method has tree fits, or the tests have searches, that could run as tasks. */
  boolean hasTrials() {
    return splits > 0
        || (Estimators.of(options).traits().contains(Estimator.Trait.TRIALS)
            && options.trees() > 0);
  }

  /** Every setting as text, named as on the command line. */
  Map<String, String> describe() {
    Map<String, String> text = new LinkedHashMap<>();
    text.put("response", columns.asWritten().response());
    text.put("covariates", String.join(",", columns.asWritten().covariates()));
    if (!columns.terms().optional().isEmpty()) {
      text.put("fill", String.join(",", columns.terms().optional()));
    }
    for (int k : columns.terms().classes()) {
      Input input = columns.terms().inputs().get(k);
      text.put(
          "reference of " + input.name(),
          input.levels().isEmpty() ? "the first" : input.levels().get(0));
    }
    text.put(
        "coordinates",
        (columns.geographic() ? "lonlat " : "planar ") + columns.x() + "," + columns.y());
    text.put("weights", Objects.toString(columns.weight(), "none"));
    text.put("id", Objects.toString(columns.id(), "none"));
    text.put("group", Objects.toString(columns.group(), "none"));
    text.put("boundary", outline == null ? "none" : describe(outline));
    text.putAll(options.describe());
    text.put("cv", folds == 0 ? "none" : folds + (foldsByRow ? " by row" : " by site"));
    text.put("format", format.name().toLowerCase(Locale.ROOT));
    text.put("report", Boolean.toString(report != null));
    if (report != null) {
      text.put(
          "units", report.units().isEmpty() ? "none" : new TreeMap<>(report.units()).toString());
    }
    text.put("crs", Objects.toString(crs, "none"));
    if (splits > 0) {
      text.put("test", splits + " splits");
    }
    if (pool != null) {
      text.put("pool", pool.isEmpty() ? "periods from the data" : "by " + pool);
    }
    return text;
  }

  private static String describe(Outline outline) {
    int hash =
        Arrays.deepHashCode(outline.polygons().stream().map(rings -> rings.toArray()).toArray());
    return outline.vertices().size() + " vertices with checksum " + Integer.toHexString(hash);
  }
}
