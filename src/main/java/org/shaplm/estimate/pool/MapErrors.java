package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shaplm.linalg.Dense;

/**
 * The variances of the errors in a period's slopes, on the standardised scale. They come from its
 * map, on which an error that persists at a station counts once.
 *
 * @param cluster of the part of each cluster's error that the days' own fits cannot see
 * @param site the same for each site's slope, drift included
 * @param mean of each cluster's slope as a mean over the period
 * @param lasting whether the covariate is
 */
record MapErrors(double[] cluster, double[] site, double[] mean, boolean lasting)
    implements Serializable {
  /** Where there is no map. */
  static MapErrors none(int sites) {
    return new MapErrors(new double[1], new double[sites], new double[] {Double.NaN}, false);
  }

  /**
   * Of a fit and its drift.
   *
   * @param number each of its clusters' place in the arrays, counted from 1
   * @param rival the same clusters beside a drift, if that was tried and dropped
   */
  static MapErrors of(
      Network network, MapFit fit, @Nullable MapDrift drift, int[] number, @Nullable MapFit rival) {
    boolean lasting = fit.map(0).lasting();
    double[] whole = ofLevels(fit);
    double[] apart = ofContrasts(fit);
    if (drift != null && !lasting) {
      // The overall slope and the drift's mean err against each other, and only their sum is
      // reported.
      MapFit given = fit.withDrift(0);
      whole = ofLevels(given);
      Dense.add(whole, 1, apart);
      Dense.add(whole, -1, ofContrasts(given));
    }
    // The stations' effects err the same way every day, and with them a lasting covariate's overall
    // slope.
    double[] unseen = lasting ? whole : apart;
    double[] site = drift != null ? drift.variance() : fit.partition().bySite(unseen)[0];
    if (rival != null) {
      double gain = rival.evidence() - fit.evidence() - PoolConstants.driftCost(network.size());
      double chance = 1 / (1 + StrictMath.exp(-gain));
      MapDrift other = MapDrift.of(network, rival);
      double[] gap = MapDrift.slopes(rival, other);
      Dense.add(gap, -1, MapDrift.slopes(fit, drift));
      Arrays.setAll(
          site, s -> site[s] + chance * (gap[s] * gap[s] + other.variance()[s] - site[s]));
    }
    MapErrors errors =
        new MapErrors(new double[number.length], site, new double[number.length], lasting);
    for (int c = 0; c < number.length; c++) {
      errors.cluster[number[c] - 1] = unseen[c];
      errors.mean[number[c] - 1] = whole[c];
    }
    return errors;
  }

  /**
   * One of these variances together with that of a day's contrast. Where the covariate moves, the
   * two rest on the same errors, and the map's is the larger only if those persist.
   */
  double withDays(double ofMap, double ofDays) {
    return lasting ? ofMap + ofDays : Math.max(ofMap, ofDays);
  }

  /** Of each cluster's slope on the first map. */
  static double[] ofLevels(MapFit fit) {
    double[] overall = new double[fit.fits().get(0).columns()];
    overall[fit.fits().get(0).column(fit.map(0).overall(), 0)] = 1;
    return besides(fit, overall);
  }

  /** Of each cluster's departure from the mean over the sites. */
  private static double[] ofContrasts(MapFit fit) {
    double[] mean = new double[fit.fits().get(0).columns()];
    int[] label = fit.partition().label()[0];
    for (int site = 0; fit.hasClusters() && site < label.length; site++) {
      mean[fit.column(0, 0, label[site])] -= 1.0 / label.length;
    }
    return besides(fit, mean);
  }

  /** Of each cluster's level plus a sum of the coefficients. */
  private static double[] besides(MapFit fit, double[] common) {
    double[] variance = new double[fit.partition().count()];
    for (int c = 0; c < variance.length; c++) {
      double[] factor = common.clone();
      if (fit.hasClusters()) {
        factor[fit.column(0, 0, c)]++;
      }
      variance[c] = fit.fits().get(0).variance(factor);
    }
    return variance;
  }
}
