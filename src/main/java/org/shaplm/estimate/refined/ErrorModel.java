package org.shaplm.estimate.refined;

import static org.shaplm.estimate.refined.RefinedConstants.DOF_CHOICES;
import static org.shaplm.estimate.refined.RefinedConstants.ENOUGH_ROWS;
import static org.shaplm.estimate.refined.RefinedConstants.FAR_OUT;
import static org.shaplm.estimate.refined.RefinedConstants.LOCAL_RANGE;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.estimate.design.Scale;
import org.shaplm.estimate.design.StudentTails;
import org.shaplm.spline.Smoother;

/**
 * Student-t errors whose scale may drift across the domain. Under a plain Gaussian model, outliers
 * and noisy regions pass for clusters.
 *
 * @param precision per row, relative; the user's weight over the local variance
 * @param variance the squared scale at precision 1
 * @param dof the degrees of freedom of the t distribution
 */
record ErrorModel(double[] precision, double variance, double dof) {
  /**
   * Fits the errors of a model.
   *
   * @param stiff a smoother with the user's weights, as flexible as the scale may be
   * @param stiffDf its degrees of freedom
   * @param df the degrees of freedom that the residuals have lost
   * @param least a floor for the variance
   */
  static ErrorModel of(
      double[] residual, double df, double[] weight, Smoother stiff, double stiffDf, double least) {
    double[] precision = localPrecision(residual, weight, stiff, stiffDf);
    int stride = (residual.length + ENOUGH_ROWS - 1) / ENOUGH_ROWS;
    double[] squares = new double[residual.length / stride];
    double lost = residual.length / Math.max(1, residual.length - df);
    Arrays.setAll(
        squares, i -> lost * precision[i * stride] * residual[i * stride] * residual[i * stride]);
    StudentTails tails = StudentTails.of(squares, DOF_CHOICES, least);
    return new ErrorModel(precision, tails.variance(), tails.dof());
  }

  /** Smooths the root of each residual's size, and keeps what chance would not explain. */
  private static double[] localPrecision(
      double[] residual, double[] weight, Smoother stiff, double df) {
    int n = residual.length;
    double[] root = new double[n];
    Arrays.setAll(root, i -> Math.sqrt(Math.abs(residual[i]) * Math.sqrt(weight[i])));
    double cap = 3 * Scale.mean(root);
    Arrays.setAll(root, i -> Math.min(root[i], cap));
    double mean = Scale.mean(root);
    double[] left = root.clone();
    stiff.residualize(left);
    double explained = 0;
    double noise = 0;
    for (int i = 0; i < n; i++) {
      explained += (root[i] - left[i] - mean) * (root[i] - left[i] - mean);
      noise += left[i] * left[i] / (n - df);
    }
    double kept = explained > 2 * df * noise ? (1 - 2 * df * noise / explained) / mean : 0;
    double[] precision = new double[n];
    for (int i = 0; i < n; i++) {
      double ratio = 1 + kept * (root[i] - left[i] - mean);
      ratio = Math.max(1 / LOCAL_RANGE, Math.min(LOCAL_RANGE, ratio));
      precision[i] = weight[i] / (ratio * ratio * ratio * ratio);
    }
    double average = Scale.mean(precision);
    Arrays.setAll(precision, i -> precision[i] / average);
    return precision;
  }

  /** Minus the log likelihood, less its least, of a weighted square spread over some rows. */
  double loss(double square, double rows) {
    return rows * (dof + 1) / 2 * FastMath.log(1 + square / (rows * dof * variance));
  }

  /** The weights under which least squares takes one step towards the t likelihood's maximum. */
  double[] weights(double[] residual) {
    double[] weight = new double[residual.length];
    for (int i = 0; i < weight.length; i++) {
      weight[i] =
          precision[i] * (dof + 1) / (dof + precision[i] * residual[i] * residual[i] / variance);
    }
    return weight;
  }

  /** The user's weights, lowered only where a residual is far out. */
  double[] outlierWeights(double[] given, double[] residual) {
    double[] weight = new double[residual.length];
    for (int i = 0; i < weight.length; i++) {
      double square = precision[i] * residual[i] * residual[i] / variance;
      weight[i] = given[i] * Math.min(1, FAR_OUT * FAR_OUT / square);
    }
    return weight;
  }

  /** The ratio of a slope's true variance to what least squares with those weights reports. */
  double inflation() {
    return (dof + 3) / (dof + 1);
  }
}
