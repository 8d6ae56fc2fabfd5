package org.shaplm.spline;

import java.io.Serializable;
import org.shaplm.linalg.Dense;

/**
 * The basis functions that are not zero on one triangle.
 *
 * @param functions their numbers in the space
 * @param shapes each one's Bernstein coefficients on this triangle
 */
record Element(int[] functions, double[][] shapes) implements Serializable {
  /** Applies a linear functional, given by its values on the Bernstein polynomials, to each. */
  double[] apply(double[] functional) {
    double[] values = new double[shapes.length];
    for (int a = 0; a < values.length; a++) {
      values[a] = Dense.dot(shapes[a], functional);
    }
    return values;
  }
}
