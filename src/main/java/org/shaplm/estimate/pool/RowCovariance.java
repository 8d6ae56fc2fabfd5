package org.shaplm.estimate.pool;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.estimate.design.Scale;
import org.shaplm.field.Conditioning;
import org.shaplm.field.Covariance;
import org.shaplm.field.FieldData;
import org.shaplm.field.FieldRows;
import org.shaplm.field.FisherScoring;
import org.shaplm.field.Prior;
import org.shaplm.field.SiteSpace;
import org.shaplm.field.Stretch;
import org.shaplm.field.Vecchia;
import org.shaplm.linalg.Dense;

/** Fields and noise over some of the stations, with the sparse factor of their precision. */
final class RowCovariance {
  private static final int NEIGHBOURS = 12;
  private static final int ROWS_PER_LEVEL = 400;
  private static final double ENOUGH_GAIN = 0.2;

  /**
   * All that stays while a covariance is learnt.
   *
   * @param siteOfRow among the sites of {@code space}, which are those of these rows alone
   * @param share each row's multiple of the noise that is learnt
   * @param known the variance that it has besides
   */
  record Rows(
      SiteSpace space,
      Conditioning sets,
      int[] siteOfRow,
      double[][] carriers,
      double[] share,
      double[] known,
      boolean barred) {
    /** A row for each of these stations, which ascend. */
    static Rows of(
        Network network, int[] stations, double[][] carriers, double[] share, double[] known) {
      int[] site = network.site();
      int[] siteOfRow = new int[stations.length];
      IntStream.Builder distinct = IntStream.builder().add(stations[0]);
      for (int i = 1; i < stations.length; i++) {
        boolean same = site[stations[i]] == site[stations[i - 1]];
        siteOfRow[i] = siteOfRow[i - 1] + (same ? 0 : 1);
        if (!same) {
          distinct.add(stations[i]);
        }
      }
      SiteSpace space =
          new SiteSpace(network.plane(), network.places(distinct.build().toArray()), Stretch.NONE);
      Rows open =
          new Rows(
              space,
              Conditioning.of(space, siteOfRow, NEIGHBOURS),
              siteOfRow,
              carriers,
              share,
              known,
              false);
      return Boolean.TRUE.equals(network.options().barrier()) ? open.behind(network) : open;
    }

    /** With no neighbours across the domain's holes and bays. */
    Rows behind(Network network) {
      Conditioning kept = sets.behind(network.ground().extent().domain(), siteOfRow);
      return kept.equals(sets)
          ? this
          : new Rows(space, kept, siteOfRow, carriers, share, known, true);
    }
  }

  private final Rows rows;
  private final Covariance covariance;
  private final double[] excess;
  private final Vecchia factor;

  /** {@code excess} is the variance that each outlier is given besides. */
  RowCovariance(Rows rows, Covariance covariance, double[] excess) {
    this.rows = rows;
    this.covariance = covariance;
    this.excess = excess;
    factor = new Vecchia(rows.sets(), fieldRows(covariance.noise()), covariance.fields());
  }

  Rows rows() {
    return rows;
  }

  Covariance covariance() {
    return covariance;
  }

  double[] excess() {
    return excess;
  }

  Vecchia factor() {
    return factor;
  }

  RowCovariance with(Covariance other) {
    return new RowCovariance(rows, other, excess);
  }

  RowCovariance withExcess(double[] other) {
    return Arrays.equals(other, excess) ? this : new RowCovariance(rows, covariance, other);
  }

  /** What kriging needs, for this residual. */
  FieldData data(double[] residual) {
    return new FieldData(
        covariance.fields(), Stretch.NONE, fieldRows(covariance.noise()), residual);
  }

  private FieldRows fieldRows(double noise) {
    double[] variance = rows.known().clone();
    Dense.add(variance, 1, excess);
    Dense.add(variance, noise, rows.share());
    return new FieldRows(rows.siteOfRow(), rows.carriers(), variance);
  }

  /** The variance of a row given all others, were it no outlier. */
  double leftOutVariance(int row) {
    return Math.max(
        1 / factor.precision(row) - excess[row],
        (covariance.noise() * rows.share()[row] + rows.known()[row]) / 2);
  }

  /** {@code Q r}. Over the precision, it is each row's error when left out. */
  double[] pull(double[] residual) {
    double[] innovations = factor.whiten(residual);
    double[] pull = new double[residual.length];
    Arrays.setAll(pull, row -> factor.pull(row, innovations));
    return pull;
  }

  /** Each row's squared left-out error over its variance, up to the knee. */
  double[] leftOutSquares(double[] residual) {
    double[] squares = pull(residual);
    for (int i = 0; i < squares.length; i++) {
      double error = squares[i] / factor.precision(i);
      squares[i] = Math.min(PoolConstants.KNEE, error * error / leftOutVariance(i));
    }
    return squares;
  }

  /** After up to so many steps of Fisher scoring. */
  RowCovariance learnt(double[] residual, List<Prior> priors, int steps) {
    FisherScoring scoring = new FisherScoring(rows.sets(), ROWS_PER_LEVEL, ENOUGH_GAIN);
    double[][] residuals = {residual};
    return with(
        scoring
            .climb(covariance, fieldRows(0), rows.share(), residuals, priors, steps)
            .covariance());
  }

  /** Gives each row whose left-out error is beyond the knee the variance that brings it in. */
  RowCovariance withOutliers(double[] residual) {
    double[] squares = pull(residual);
    Arrays.setAll(
        squares, i -> squares[i] * squares[i] / factor.precision(i) / factor.precision(i));
    double[] sizes = new double[squares.length];
    Arrays.setAll(sizes, i -> squares[i] / leftOutVariance(i));
    // A covariance that is too small for all rows makes none of them an outlier.
    double knee = PoolConstants.KNEE * Math.max(1, Scale.median(sizes) / Robust.MEDIAN_SQUARE);
    double[] other = new double[squares.length];
    Arrays.setAll(other, i -> Math.max(0, squares[i] / knee - leftOutVariance(i)));
    return withExcess(other);
  }

  /** The first excess, for values so far out that they would wreck the first fit. */
  static double[] gross(double[] values) {
    double median = Scale.median(values);
    double limit = PoolConstants.GROSS * PoolConstants.GROSS * Robust.variance(values);
    return Arrays.stream(values)
        .map(value -> (value - median) * (value - median))
        .map(square -> limit > 0 && square > limit ? square : 0)
        .toArray();
  }
}
