package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.DOF_CHOICES;
import static org.shaplm.estimate.auto.AutoConstants.FIRST_DOF;
import static org.shaplm.estimate.auto.AutoConstants.GROSS;
import static org.shaplm.estimate.auto.AutoConstants.ROWS_FOR_TAILS;

import java.util.Arrays;
import org.shaplm.estimate.design.Scale;
import org.shaplm.estimate.design.StudentTails;

/**
 * Heavy tails, and a scale that changes from region to region. Under a plain Gaussian model,
 * outliers and noisy regions pass for clusters. Both are learnt from the left-out errors.
 *
 * @param region per site, its variance relative to the typical
 * @param share per row, that over the user's weight
 * @param amplitude per row, the short-range field's scale
 * @param excess per row, the variance that an outlier is given besides
 * @param tails of the standardised left-out errors
 */
record NoiseModel(
    double[] region, double[] share, double[] amplitude, double[] excess, StudentTails tails) {

  /** Even noise, but for responses so far out that they would wreck the first fit. */
  static NoiseModel start(Terms terms) {
    double[] y = terms.problem().response();
    double median = Scale.median(y);
    double[] excess = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      double square = (y[i] - median) * (y[i] - median);
      excess[i] = square > GROSS * GROSS * terms.spread() ? square : 0;
    }
    double[] region = new double[terms.graph().size()];
    Arrays.fill(region, 1);
    return of(terms, region, excess, new StudentTails(1, FIRST_DOF));
  }

  private static NoiseModel of(Terms terms, double[] region, double[] excess, StudentTails tails) {
    int[] siteOfRow = terms.problem().siteOfRow();
    double[] share = new double[excess.length];
    double[] amplitude = new double[excess.length];
    for (int i = 0; i < share.length; i++) {
      share[i] = region[siteOfRow[i]] / terms.problem().weight()[i];
      amplitude[i] = amplitude(region[siteOfRow[i]]);
    }
    return new NoiseModel(region, share, amplitude, excess, tails);
  }

  /** Where errors are larger, the field is rougher too, by the root of the noise's factor. */
  static double amplitude(double region) {
    return Math.sqrt(Math.sqrt(region));
  }

  /**
   * What a fit's left-out errors say. An outlier gets the variance that brings it in to the knee.
   */
  static NoiseModel of(FieldFit fit) {
    Terms terms = fit.metric().terms();
    double knee = AutoConstants.knee(terms.rows());
    NoiseModel old = fit.model().noise();
    int[] siteOfRow = terms.problem().siteOfRow();
    double[] error = fit.leftOutErrors();
    double[] variance = new double[error.length];
    double[] sizes = new double[error.length];
    for (int i = 0; i < error.length; i++) {
      double whole = fit.metric().leftOutVariance(i);
      double noise = Math.min(whole, fit.model().covariance().noise() * old.share[i]);
      variance[i] =
          noise / old.region[siteOfRow[i]]
              + (whole - noise) / (old.amplitude[i] * old.amplitude[i]);
      sizes[i] = Math.min(error[i] * error[i], knee * whole) / variance[i];
    }
    double[] region = RegionalScale.of(terms, sizes);
    double[] excess = new double[error.length];
    for (int i = 0; i < error.length; i++) {
      variance[i] *= region[siteOfRow[i]];
      excess[i] = Math.max(0, error[i] * error[i] / knee - variance[i]);
    }
    int stride = 1 + error.length / ROWS_FOR_TAILS;
    double[] squares = new double[error.length / stride];
    Arrays.setAll(
        squares, i -> Math.min(1e3, error[i * stride] * error[i * stride] / variance[i * stride]));
    StudentTails tails = StudentTails.of(squares, DOF_CHOICES, 1e-12);
    return of(
        terms,
        region,
        excess,
        new StudentTails(Math.max(0.4, Math.min(1, tails.variance())), tails.dof()));
  }

  /** With only those outliers that another model sees too, so that it favours neither. */
  NoiseModel sharedWith(NoiseModel other) {
    double[] both = new double[excess.length];
    Arrays.setAll(both, i -> Math.min(excess[i], other.excess[i]));
    return new NoiseModel(region, share, amplitude, both, tails);
  }
}
