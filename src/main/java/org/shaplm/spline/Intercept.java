package org.shaplm.spline;

import java.io.Serializable;
import org.shaplm.Internal;

/**
 * The smooth part of a model, profiled out of a weighted least-squares problem. A vector v over the
 * rows has whitened coordinates z, and what the smooth leaves of it costs {@code v'Wv - z'z}.
 */
@Internal
public interface Intercept extends Serializable {
  double[] weight();

  /** The length of a whitened vector. */
  int dimension();

  /** The trace of the hat matrix. */
  double df();

  double[] whitened(double[] values);

  /** Adds one entry of a sparse vector to {@code sums}; {@link #whiten} finishes them. */
  void addRow(int row, double value, double[] sums);

  void whiten(double[] sums);

  /** Subtracts from {@code values} the smooth that has these whitened coordinates. */
  void subtract(double[] whitened, double[] values);

  /** Replaces {@code values} with what their smooth leaves. */
  default void residualize(double[] values) {
    subtract(whitened(values), values);
  }

  /** No smooth part at all. */
  static Intercept none(double[] weight) {
    return new NoIntercept(weight);
  }
}
