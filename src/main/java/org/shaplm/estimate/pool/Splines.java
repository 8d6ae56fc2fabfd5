package org.shaplm.estimate.pool;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shaplm.linalg.Dense;
import org.shaplm.spline.Spline;

/** Arithmetic on splines of one mesh and degree. */
final class Splines {
  private Splines() {}

  /** The Bernstein polynomials add up to 1, so a constant adds to each coefficient. */
  static Spline raised(Spline spline, double step) {
    double[] coefficients = Arrays.stream(spline.coefficients()).map(c -> c + step).toArray();
    return new Spline(spline.mesh(), spline.degree(), coefficients);
  }

  /** {@code base + factor * other}, where a base that is absent is 0. */
  static Spline plus(@Nullable Spline base, double factor, Spline other) {
    double[] coefficients = other.coefficients();
    double[] sum = base == null ? new double[coefficients.length] : base.coefficients();
    Dense.add(sum, factor, coefficients);
    return new Spline(other.mesh(), other.degree(), sum);
  }
}
