package org.shaplm.spline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.shaplm.geometry.Mesh;
import org.shaplm.linalg.Dense;

/**
 * The thin-plate energy, the integral of {@code gxx^2 + 2 gxy^2 + gyy^2}, as exact sums of squares.
 * Separate parts of a mesh are joined by beams as wide as long, so that an island with few sites or
 * none continues its neighbour's surface and is never left undetermined.
 */
final class Roughness {
  /** Adds {@code |sum_a coefficient[functions[a]] * vectors[a]|^2} to the energy. */
  record Term(int[] functions, double[][] vectors) {}

  private Roughness() {}

  static List<Term> terms(Mesh mesh, int degree, Element[] elements) {
    List<Term> terms = new ArrayList<>();
    double[][] root = degree < 2 ? new double[0][] : massRoot(degree - 2);
    for (int t = 0; t < elements.length; t++) {
      Bernstein triangle = new Bernstein(mesh, t);
      double[][] vectors = new double[elements[t].functions().length][0];
      for (int a = 0; a < vectors.length && degree >= 2; a++) {
        vectors[a] = curvature(triangle, degree, elements[t].shapes()[a], root);
      }
      terms.add(new Term(elements[t].functions(), vectors));
    }
    for (int[] ends : MeshParts.bridges(mesh)) {
      terms.add(beam(mesh, degree, elements, ends[0], ends[1]));
    }
    return terms;
  }

  private static double[] curvature(
      Bernstein triangle, int degree, double[] shape, double[][] root) {
    double[] dx = triangle.direction(1, 0);
    double[] dy = triangle.direction(0, 1);
    double[] slopeX = Bernstein.derivative(degree, shape, dx);
    double[] slopeY = Bernstein.derivative(degree, shape, dy);
    double[][] second = {
      Bernstein.derivative(degree - 1, slopeX, dx),
      Bernstein.derivative(degree - 1, slopeX, dy),
      Bernstein.derivative(degree - 1, slopeY, dy)
    };
    double[] vector = new double[3 * root.length];
    for (int d = 0; d < 3; d++) {
      double scale = Math.sqrt(triangle.area() * (d == 1 ? 2 : 1));
      for (int i = 0; i < root.length; i++) {
        vector[d * root.length + i] = scale * Dense.dot(root[i], second[d]);
      }
    }
    return vector;
  }

  /** R with R'R the integrals of products of Bernstein polynomials over a unit area. */
  private static double[][] massRoot(int degree) {
    double[][] mass = new double[Bernstein.count(degree)][Bernstein.count(degree)];
    double scale = choose(degree, degree) * Bernstein.count(2 * degree);
    for (int j = 0; j <= degree; j++) {
      for (int k = 0; j + k <= degree; k++) {
        for (int u = 0; u <= degree; u++) {
          for (int v = 0; u + v <= degree; v++) {
            mass[Bernstein.index(j, k)][Bernstein.index(u, v)] =
                choose(degree - j - k, degree - u - v) * choose(j, u) * choose(k, v) / scale;
          }
        }
      }
    }
    return new CholeskyDecomposition(new Array2DRowRealMatrix(mass), 1e-12, 0).getLT().getData();
  }

  private static double choose(int a, int b) {
    return CombinatoricsUtils.binomialCoefficientDouble(a + b, a);
  }

  /** The bending of a cubic between two triangles' centres, which is zero for one plane. */
  private static Term beam(Mesh mesh, int degree, Element[] elements, int from, int to) {
    double[] a = MeshParts.centre(mesh, from);
    double[] b = MeshParts.centre(mesh, to);
    double dx = b[0] - a[0];
    double dy = b[1] - a[1];
    double sag = Math.sqrt(12 / (dx * dx + dy * dy));
    double[] middle = {1.0 / 3, 1.0 / 3, 1.0 / 3};
    List<double[]> vectors = new ArrayList<>();
    for (int t : new int[] {from, to}) {
      Bernstein triangle = new Bernstein(mesh, t);
      double sign = t == from ? -1 : 1;
      double[] value = elements[t].apply(Bernstein.evaluate(degree, middle));
      double[] gx = elements[t].apply(Bernstein.evaluate(degree, middle, triangle.direction(1, 0)));
      double[] gy = elements[t].apply(Bernstein.evaluate(degree, middle, triangle.direction(0, 1)));
      for (int i = 0; i < value.length; i++) {
        double gap = sign * value[i] - (gx[i] * dx + gy[i] * dy) / 2;
        vectors.add(new double[] {sag * gap, sign * gx[i], sign * gy[i]});
      }
    }
    int[] functions =
        IntStream.concat(
                Arrays.stream(elements[from].functions()), Arrays.stream(elements[to].functions()))
            .toArray();
    return new Term(functions, vectors.toArray(double[][]::new));
  }
}
