package org.shaplm.spline;

import org.shaplm.geometry.Mesh;

/**
 * The Bernstein polynomials of one triangle. The polynomial with powers (i, j, k) of the three
 * barycentric coordinates is stored at {@link #index index(j, k)}.
 */
final class Bernstein {
  private final double originX;
  private final double originY;
  private final double[] slopeX = new double[3];
  private final double[] slopeY = new double[3];
  private final double area;

  Bernstein(Mesh mesh, int triangle) {
    int a = mesh.vertex(triangle, 0);
    int b = mesh.vertex(triangle, 1);
    int c = mesh.vertex(triangle, 2);
    double twice =
        (mesh.x(b) - mesh.x(a)) * (mesh.y(c) - mesh.y(a))
            - (mesh.x(c) - mesh.x(a)) * (mesh.y(b) - mesh.y(a));
    for (int corner = 0; corner < 3; corner++) {
      int next = mesh.vertex(triangle, (corner + 1) % 3);
      int last = mesh.vertex(triangle, (corner + 2) % 3);
      slopeX[corner] = (mesh.y(next) - mesh.y(last)) / twice;
      slopeY[corner] = (mesh.x(last) - mesh.x(next)) / twice;
    }
    originX = mesh.x(a);
    originY = mesh.y(a);
    area = Math.abs(twice) / 2;
  }

  static int count(int degree) {
    return (degree + 1) * (degree + 2) / 2;
  }

  static int index(int j, int k) {
    return (j + k) * (j + k + 1) / 2 + k;
  }

  /** The index of the given powers of {@code corner} and the two corners that follow it. */
  static int index(int corner, int own, int next, int last) {
    return switch (corner) {
      case 0 -> index(next, last);
      case 1 -> index(own, next);
      default -> index(last, own);
    };
  }

  /** The barycentric coordinates of a point. */
  double[] coordinates(double x, double y) {
    double[] b = direction(x - originX, y - originY);
    b[0] += 1;
    return b;
  }

  /** The change in barycentric coordinates along a vector. */
  double[] direction(double dx, double dy) {
    return new double[] {
      slopeX[0] * dx + slopeY[0] * dy,
      slopeX[1] * dx + slopeY[1] * dy,
      slopeX[2] * dx + slopeY[2] * dy
    };
  }

  /** Each polynomial's value at {@code b}, after differentiating along each given direction. */
  static double[] evaluate(int degree, double[] b, double[]... directions) {
    double[] values = new double[count(degree)];
    if (directions.length > degree) {
      return values;
    }
    values[0] = 1;
    int plain = degree - directions.length;
    for (int d = 1; d <= degree; d++) {
      double[] by = d <= plain ? b : directions[d - plain - 1];
      raise(values, d, by, d <= plain ? 1 : d);
    }
    return values;
  }

  /** De Casteljau's recurrence in place, from degree {@code d - 1} to {@code d}. */
  private static void raise(double[] values, int d, double[] by, double factor) {
    double a = by[0];
    double b = by[1];
    double c = by[2];
    for (int level = d; level > 0; level--) {
      int row = level * (level + 1) / 2;
      int above = row - level;
      values[row + level] = factor * (a * values[row + level] + c * values[row - 1]);
      for (int k = 1; k < level; k++) {
        values[row + k] =
            factor * (a * values[row + k] + b * values[above + k] + c * values[above + k - 1]);
      }
      values[row] = factor * (a * values[row] + b * values[above]);
    }
    values[0] = factor * (a * values[0]);
  }

  /** Values at a point that may lie outside: there, on the tangent plane at {@code nearest}. */
  double[] continued(int degree, double x, double y, double[] nearest) {
    double[] b = coordinates(nearest[0], nearest[1]);
    double[] values = evaluate(degree, b);
    if (x != nearest[0] || y != nearest[1]) {
      double[] slope = evaluate(degree, b, direction(x - nearest[0], y - nearest[1]));
      for (int i = 0; i < values.length; i++) {
        values[i] += slope[i];
      }
    }
    return values;
  }

  /** The Bernstein coefficients of a directional derivative, one degree lower. */
  static double[] derivative(int degree, double[] coefficients, double[] direction) {
    double[] lower = new double[count(degree - 1)];
    for (int j = 0; j < degree; j++) {
      for (int k = 0; j + k < degree; k++) {
        lower[index(j, k)] =
            degree
                * (direction[0] * coefficients[index(j, k)]
                    + direction[1] * coefficients[index(j + 1, k)]
                    + direction[2] * coefficients[index(j, k + 1)]);
      }
    }
    return lower;
  }

  double area() {
    return area;
  }
}
