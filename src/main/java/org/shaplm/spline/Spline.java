package org.shaplm.spline;

import java.io.Serializable;
import org.shaplm.geometry.Mesh;

/**
 * A piecewise polynomial in Bernstein form. Beyond the mesh it follows the tangent plane at the
 * nearest point.
 *
 * @param coefficients {@code (degree + 1)(degree + 2) / 2} for each triangle in turn
 */
public record Spline(Mesh mesh, int degree, double[] coefficients) implements Serializable {
  public Spline {
    if (degree < 1 || coefficients.length != mesh.triangleCount() * Bernstein.count(degree)) {
      throw new IllegalArgumentException("The coefficients do not fit the mesh and the degree");
    }
    coefficients = coefficients.clone();
  }

  /** A copy. */
  @Override
  public double[] coefficients() {
    return coefficients.clone();
  }

  public double value(double x, double y) {
    int triangle = mesh.locate(x, y);
    return value(triangle, polynomials(triangle, x, y));
  }

  double[] polynomials(int triangle, double x, double y) {
    return new Bernstein(mesh, triangle).continued(degree, x, y, mesh.nearestPoint(triangle, x, y));
  }

  double value(int triangle, double[] values) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += values[i] * coefficients[triangle * values.length + i];
    }
    return sum;
  }
}
