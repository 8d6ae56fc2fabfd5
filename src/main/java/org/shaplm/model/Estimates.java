package org.shaplm.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Results per row, in the order and units of the observations. Two-dimensional arrays go by
 * covariate, then row, and have no entries at all where the method does not give them. Always,
 * {@code fitted = intercept + sum(covariate * beta)}.
 *
 * @param cluster counted from 1, largest first; none under GWR
 * @param averaged {@code beta} averaged over where the boundaries may lie; auto and refined presets
 *     only
 * @param certainty the probability that the site is in its cluster; auto and refined presets only
 * @param standardError of {@code beta}; GWR and the auto preset only
 * @param outside whether the row lies beyond the domain
 * @param level the part of {@code beta} that its cluster shares; auto preset only
 * @param drift the rest of {@code beta}; auto preset only
 * @param interceptCluster the intercept's own clusters, counted from 1; auto preset only
 * @param lower the start of the 95% interval of {@code beta}, which need not lie in its middle;
 *     auto preset only. Like {@code standardError}, NaN in a row that had no part in the fit for
 *     want of an optional covariate.
 * @param upper the end of that interval
 * @param gwr the further statistics of GWR; absent under the other methods
 */
public record Estimates(
    double[] fitted,
    double[] residual,
    double[] intercept,
    double[][] beta,
    int[][] cluster,
    double[][] averaged,
    double[][] certainty,
    double[][] standardError,
    boolean[] outside,
    double[][] level,
    double[][] drift,
    int[] interceptCluster,
    double[][] lower,
    double[][] upper,
    @Nullable GwrStatistics gwr)
    implements Serializable {

  /** Without the slopes' intervals. */
  @SuppressWarnings("checkstyle:ParameterNumber")
  public Estimates(
      double[] fitted,
      double[] residual,
      double[] intercept,
      double[][] beta,
      int[][] cluster,
      double[][] averaged,
      double[][] certainty,
      double[][] standardError,
      boolean[] outside,
      double[][] level,
      double[][] drift,
      int[] interceptCluster) {
    this(
        fitted,
        residual,
        intercept,
        beta,
        cluster,
        averaged,
        certainty,
        standardError,
        outside,
        level,
        drift,
        interceptCluster,
        new double[0][],
        new double[0][],
        null);
  }

  /** Without the parts of the slopes, and without the intercept's clusters. */
  public Estimates(
      double[] fitted,
      double[] residual,
      double[] intercept,
      double[][] beta,
      int[][] cluster,
      double[][] averaged,
      double[][] certainty,
      double[][] standardError,
      boolean[] outside) {
    this(
        fitted,
        residual,
        intercept,
        beta,
        cluster,
        averaged,
        certainty,
        standardError,
        outside,
        new double[0][],
        new double[0][],
        new int[0]);
  }

  /**
   * The estimates of the given rows, in the given order and in arrays of their own.
   *
   * @since 1.1
   */
  public Estimates select(int[] rows) {
    return new Estimates(
        pick(fitted, rows),
        pick(residual, rows),
        pick(intercept, rows),
        pick(beta, rows),
        pick(cluster, rows),
        pick(averaged, rows),
        pick(certainty, rows),
        pick(standardError, rows),
        pick(outside, rows),
        pick(level, rows),
        pick(drift, rows),
        pick(interceptCluster, rows),
        pick(lower, rows),
        pick(upper, rows),
        gwr == null ? null : gwr.select(rows));
  }

  /**
   * The same estimates with these standard errors and 95% intervals, each shaped like {@code beta}.
   *
   * @since 1.1
   */
  public Estimates withIntervals(double[][] errors, double[][] from, double[][] to) {
    for (double[][] columns : List.of(errors, from, to)) {
      if (columns.length != beta.length
          || Arrays.stream(columns).anyMatch(column -> column.length != fitted.length)) {
        throw new IllegalArgumentException("Intervals need a value for each covariate and row.");
      }
    }
    return new Estimates(
        fitted,
        residual,
        intercept,
        beta,
        cluster,
        averaged,
        certainty,
        errors,
        outside,
        level,
        drift,
        interceptCluster,
        from,
        to,
        gwr);
  }

  /**
   * The same estimates with GWR's statistics; for SHAPLM's own use.
   *
   * @param trace of the hat matrix
   * @since 1.1
   */
  public Estimates withGwr(double[] interceptError, double[] localRSquared, double trace) {
    return new Estimates(
        fitted,
        residual,
        intercept,
        beta,
        cluster,
        averaged,
        certainty,
        standardError,
        outside,
        level,
        drift,
        interceptCluster,
        lower,
        upper,
        GwrStatistics.of(this, interceptError, localRSquared, trace));
  }

  static double[] pick(double[] values, int[] rows) {
    return values.length == 0
        ? values
        : Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }

  private static int[] pick(int[] values, int[] rows) {
    return values.length == 0 ? values : Arrays.stream(rows).map(row -> values[row]).toArray();
  }

  private static boolean[] pick(boolean[] values, int[] rows) {
    boolean[] picked = new boolean[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = values[rows[i]];
    }
    return picked;
  }

  static double[][] pick(double[][] columns, int[] rows) {
    return Arrays.stream(columns).map(column -> pick(column, rows)).toArray(double[][]::new);
  }

  private static int[][] pick(int[][] columns, int[] rows) {
    return Arrays.stream(columns).map(column -> pick(column, rows)).toArray(int[][]::new);
  }
}
