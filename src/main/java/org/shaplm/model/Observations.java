package org.shaplm.model;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.geometry.Points;

/**
 * The rows of one group, in the user's units. Arrays are shared, not copied: do not change them
 * afterwards.
 */
public final class Observations implements Serializable {
  private static final long serialVersionUID = 1L;

  private final boolean geographic;
  private final Points points;
  private final double[] response;
  private final ArrayList<String> names;
  private final double[][] covariates;
  private final double[] weights;
  private final String @Nullable [] ids;
  private final ArrayList<String> optional;

  private Observations(
      boolean geographic,
      Points points,
      double[] response,
      List<String> names,
      double[][] covariates,
      double[] weights,
      String @Nullable [] ids,
      List<String> optional) {
    this.geographic = geographic;
    this.points = points;
    this.response = response;
    this.names = new ArrayList<>(names);
    this.covariates = covariates;
    this.weights = weights;
    this.ids = ids;
    this.optional = new ArrayList<>(optional);
  }

  /** Starts from planar coordinates; add covariates with {@link #withCovariate}. */
  public static Observations planar(double[] x, double[] y, double[] response) {
    return of(false, x, y, response);
  }

  /** Starts from longitude and latitude in degrees. */
  public static Observations geographic(double[] lon, double[] lat, double[] response) {
    return of(true, lon, lat, response);
  }

  private static Observations of(boolean geographic, double[] x, double[] y, double[] response) {
    int rows = response.length;
    check("the first coordinate", x, rows);
    check("the second coordinate", y, rows);
    check("the response", response, rows);
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    return new Observations(
        geographic, new Points(x, y), response, List.of(), new double[0][], ones, null, List.of());
  }

  public Observations withCovariate(String name, double[] values) {
    check("the covariate '" + name + "'", values, size());
    return with(name, values, optional);
  }

  /**
   * Adds a covariate that may be NaN, as a satellite's is under cloud. The rows that lack it still
   * inform the fit, and the model gets a {@link Fallback}.
   *
   * @since 1.1
   */
  public Observations withOptionalCovariate(String name, double[] values) {
    double[] known = Arrays.stream(values).map(value -> Double.isNaN(value) ? 0 : value).toArray();
    check("the covariate '" + name + "'", known, size());
    List<String> more = new ArrayList<>(optional);
    more.add(name);
    return with(name, values, more);
  }

  /**
   * The same rows with only these covariates, none of them optional.
   *
   * @throws InputException if a row lacks one
   * @since 1.1
   */
  public Observations withOnly(List<String> kept) {
    Observations only =
        new Observations(
            geographic, points, response, List.of(), new double[0][], weights, ids, List.of());
    for (String name : kept) {
      if (!names.contains(name)) {
        throw new InputException("There is no covariate '" + name + "' among " + names + ".");
      }
      only = only.withCovariate(name, covariates[names.indexOf(name)]);
    }
    return only;
  }

  /**
   * The covariates that may be NaN.
   *
   * @since 1.1
   */
  public List<String> optionalCovariates() {
    return List.copyOf(optional);
  }

  private Observations with(String name, double[] values, List<String> mayLack) {
    if (names.contains(name)) {
      throw new InputException("The covariate '" + name + "' is named twice. Name it once.");
    }
    List<String> moreNames = new ArrayList<>(names);
    moreNames.add(name);
    double[][] more = Arrays.copyOf(covariates, covariates.length + 1);
    more[covariates.length] = values;
    return new Observations(geographic, points, response, moreNames, more, weights, ids, mayLack);
  }

  /** Weights are positive and relative: a row's error variance is proportional to 1 / weight. */
  public Observations withWeights(double[] values) {
    check("the weights", values, size());
    for (int row = 0; row < values.length; row++) {
      if (values[row] <= 0) {
        throw new InputException(
            "Row %d has the weight %s. Weights must be above 0; remove a row to ignore it."
                .formatted(row + 1, values[row]));
      }
    }
    return new Observations(geographic, points, response, names, covariates, values, ids, optional);
  }

  /**
   * Gives the rows the names by which warnings call them, and by which a pooled fit knows their
   * stations.
   *
   * @since 1.1
   */
  public Observations withIds(List<String> values) {
    if (values.size() != size()) {
      throw new InputException(
          "There are %d ids for %d rows. Give one per row.".formatted(values.size(), size()));
    }
    return new Observations(
        geographic,
        points,
        response,
        names,
        covariates,
        weights,
        values.toArray(String[]::new),
        optional);
  }

  /**
   * A row's id; empty if it has none.
   *
   * @since 1.1
   */
  public String id(int row) {
    return ids == null ? "" : ids[row];
  }

  /**
   * A row as a message calls it: by its id, if it has one, and its place.
   *
   * @since 1.1
   */
  public String describe(int row) {
    String id = ids == null || ids[row].isEmpty() ? "the row" : ids[row];
    return id + " at (" + plain(points.x()[row]) + ", " + plain(points.y()[row]) + ")";
  }

  /** The given rows, in the given order. */
  public Observations select(int[] rows) {
    double[][] picked = new double[covariates.length][];
    Arrays.setAll(picked, k -> pick(covariates[k], rows));
    Points where = new Points(pick(points.x(), rows), pick(points.y(), rows));
    String[] all = ids;
    String[] named =
        all == null ? null : Arrays.stream(rows).mapToObj(row -> all[row]).toArray(String[]::new);
    return new Observations(
        geographic,
        where,
        pick(response, rows),
        names,
        picked,
        pick(weights, rows),
        named,
        optional);
  }

  public int size() {
    return response.length;
  }

  public boolean isGeographic() {
    return geographic;
  }

  public Points points() {
    return points;
  }

  public double[] response() {
    return response;
  }

  public List<String> covariateNames() {
    return List.copyOf(names);
  }

  public int covariateCount() {
    return covariates.length;
  }

  public double[] covariate(int index) {
    return covariates[index];
  }

  public double[] weights() {
    return weights;
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  private static double[] pick(double[] values, int[] rows) {
    double[] picked = new double[rows.length];
    Arrays.setAll(picked, i -> values[rows[i]]);
    return picked;
  }

  private static void check(String what, double[] values, int rows) {
    if (values.length != rows) {
      throw new InputException(
          "There are %d values for %s but %d for the response. Give one per row."
              .formatted(values.length, what, rows));
    }
    for (int row = 0; row < rows; row++) {
      if (!Double.isFinite(values[row])) {
        throw new InputException(
            "Row %d has %s for %s. Give a finite number or remove the row."
                .formatted(row + 1, values[row], what));
      }
    }
  }
}
