package org.shaplm.io;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.model.Formula;

/**
 * The part that each of a table's columns plays in a fit.
 *
 * @param geographic whether {@code x} and {@code y} are longitude and latitude
 * @param formula how the model's terms are made from the response and the covariates; absent if
 *     those are fitted as they are
 */
public record FitColumns(
    String x,
    String y,
    boolean geographic,
    String response,
    List<String> covariates,
    @Nullable String weight,
    @Nullable String id,
    @Nullable String group,
    @Nullable Formula formula)
    implements Serializable {

  public FitColumns {
    covariates = List.copyOf(covariates);
    if (formula != null && formula.inputs().size() != covariates.size()) {
      throw new IllegalArgumentException("its formula does not match its columns.");
    }
  }

  /** Columns that are fitted as they are. */
  public FitColumns(
      String x,
      String y,
      boolean geographic,
      String response,
      List<String> covariates,
      @Nullable String weight,
      @Nullable String id,
      @Nullable String group) {
    this(x, y, geographic, response, covariates, weight, id, group, null);
  }

  /**
   * The formula, or else the one that takes the covariates as they are.
   *
   * @since 1.1
   */
  public Formula terms() {
    return formula == null ? Formula.plain(covariates) : formula;
  }

  /**
   * The same columns with another formula.
   *
   * @since 1.1
   */
  public FitColumns with(@Nullable Formula other) {
    return of(response, covariates, other);
  }

  /**
   * With the names of the terms in place of the columns behind them.
   *
   * @since 1.1
   */
  public FitColumns asWritten() {
    return of(
        terms().response().of(response),
        terms().terms().stream().map(Formula.Term::name).toList(),
        null);
  }

  FitColumns of(String otherResponse, List<String> names, @Nullable Formula other) {
    return new FitColumns(x, y, geographic, otherResponse, names, weight, id, group, other);
  }

  /** The coordinates, the response, the covariates and any weight. */
  public List<String> numeric() {
    List<String> names = new ArrayList<>(List.of(x, y, response));
    names.addAll(covariates);
    if (weight != null) {
      names.add(weight);
    }
    return names;
  }

  /** Every column that is named. */
  public List<String> all() {
    List<String> names = numeric();
    if (id != null) {
      names.add(id);
    }
    if (group != null) {
      names.add(group);
    }
    return names;
  }

  /** The name among the covariates that a user means, whatever its letter case and spaces. */
  public @Nullable String covariate(String name) {
    int[] found = ColumnNames.matches(covariates, name);
    return found.length == 1 ? covariates.get(found[0]) : null;
  }

  /** Refuses names that the table lacks, and one column in two parts that cannot be the same. */
  public void check(Table table) {
    all().forEach(table::column);
    if (table.column(x) == table.column(y)) {
      throw new InputException("The two coordinates are the same column, " + x + ".");
    }
    Set<Integer> seen = new HashSet<>();
    for (String covariate : covariates) {
      if (table.column(covariate) == table.column(response)) {
        throw new InputException(response + " is both the response and a covariate.");
      }
      if (!seen.add(table.column(covariate))) {
        throw new InputException(covariate + " is named twice among the covariates.");
      }
    }
    checkOrder();
  }

  /** Refuses longitude and latitude whose names say that they are swapped. */
  public void checkOrder() {
    if (geographic && (isNamed(x, "lat|latitude") || isNamed(y, "lon|long|lng|longitude"))) {
      throw new InputException(
          "Longitude and latitude look swapped. Longitude comes first: --lonlat "
              + y
              + ","
              + x
              + ".");
    }
  }

  /** Whether planar coordinates are named as if they were degrees. */
  public boolean looksGeographic() {
    return !geographic && (isNamed(x, "lat|latitude") || isNamed(y, "lat|latitude"));
  }

  /** Refuses the table's row if its degrees are out of range. NaN passes, as a missing value. */
  public void checkDegrees(Table table, double lon, double lat) {
    if (geographic && (Math.abs(lat) > 90 || Math.abs(lon) > 360)) {
      String remedy =
          Math.abs(lon) <= 90 && Math.abs(lat) <= 360
              ? "Longitude and latitude look swapped; longitude comes first."
              : "Projected coordinates go with --coords, and a code for no value with --missing.";
      throw new InputException(
          table.where()
              + ": longitude "
              + CsvWriter.format(lon)
              + " and latitude "
              + CsvWriter.format(lat)
              + " are out of range. "
              + remedy);
    }
  }

  private static boolean isNamed(String column, String words) {
    return column.strip().matches("(?i)(.*[_ .])?(" + words + ")([_ .].*)?");
  }
}
