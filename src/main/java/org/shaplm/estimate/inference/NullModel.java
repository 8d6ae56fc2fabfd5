package org.shaplm.estimate.inference;

import org.shaplm.Internal;
import org.shaplm.linalg.Dense;

/**
 * A Gaussian model of the rows with given clusters. With {@code Q = U'U} the precision of the
 * fields and the noise, P is Q with the model's mean integrated out as well.
 */
@Internal
public interface NullModel {
  int rows();

  /** {@code U (v - Xb)}, where b is the model's fit to the column v. */
  double[] innovations(double[] column);

  /** The innovations of the response. Under the model they are nearly independent and standard. */
  double[] residual();

  /** {@code U'} times a column's innovations, which is P times that column. */
  double[] scores(double[] innovations);

  /** One over the variance of a row given all others. */
  double precision(int row);

  /**
   * False where each row is a slope itself, with the covariate 1. No intercept can then jump in the
   * slope's place.
   */
  default boolean hasIntercept() {
    return true;
  }

  /** {@code a'Pa}, which is the variance of {@code a'Py}. */
  default double variance(double[] a) {
    return Dense.dot(a, scores(innovations(a)));
  }
}
