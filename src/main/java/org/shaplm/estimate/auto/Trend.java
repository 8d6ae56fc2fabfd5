package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.PLANE_SHARE;
import static org.shaplm.estimate.auto.AutoConstants.SHAPE_DF;
import static org.shaplm.estimate.auto.AutoConstants.TREND_DEGREE;
import static org.shaplm.estimate.auto.AutoConstants.TREND_VARIANCE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.RhoSearch;
import org.shaplm.estimate.design.Scale;
import org.shaplm.field.Triangle;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Dense;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;

/**
 * The spline, held to a few of its smoothest shapes, since the fields supply the detail. They are a
 * plane and what a smoother makes of the polynomials up to degree 4, so they bend around holes and
 * bays. Their prior is the thin-plate energy.
 *
 * @param columns per shape, then row
 * @param psi each shape's coefficients in the spline space
 * @param roughness the energy of the shapes' pairs, as a lower triangle
 */
record Trend(Basis basis, double[][] columns, double[][] psi, double[][] roughness) {
  /** The plane's two directions come first. */
  static final int PLANAR = 2;

  static Trend of(Design design) {
    Basis basis = design.basis();
    int n = basis.rows();
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    double rho = RhoSearch.rhoFor(SHAPE_DF, design.extent().domain().area());
    Smoother smoother = new Smoother(basis, ones, rho);
    double[][] given = orthonormal(ones, polynomials(design.places()));
    double[][] psi = Arrays.stream(given).map(smoother::coefficients).toArray(double[][]::new);
    double[][] columns = Arrays.stream(psi).map(own -> values(basis, own)).toArray(double[][]::new);
    // From the normal equations (B'B + 2 n rho D) psi = B'v.
    double[][] roughness = Triangle.of(columns.length);
    for (int a = PLANAR; a < columns.length; a++) {
      for (int b = PLANAR; b <= a; b++) {
        double lost = Dense.dot(columns[a], given[b]) - Dense.dot(columns[a], columns[b]);
        roughness[a][b] = lost / (2 * n * rho);
      }
    }
    return new Trend(basis, columns, psi, roughness);
  }

  /**
   * The prior precision of the shapes' weights, as a lower triangle. A slope's plane is shrunk with
   * its other shapes, or no slope could be nearly constant.
   *
   * @param spread the response's variance
   */
  double[][] precision(double stiffness, boolean slope, double spread) {
    double[][] prior = Triangle.of(size());
    double plane = slope ? PLANE_SHARE * leastRoughness() : 0;
    for (int a = 0; a < prior.length; a++) {
      Dense.add(prior[a], stiffness, roughness[a]);
      prior[a][a] += 1 / (TREND_VARIANCE * spread) + (a < PLANAR ? stiffness * plane : 0);
    }
    return prior;
  }

  /** The least energy of a curved shape, against which a drift's plane is judged. */
  double leastRoughness() {
    return IntStream.range(PLANAR, size())
        .mapToDouble(a -> roughness[a][a])
        .filter(energy -> energy > 1e-6)
        .min()
        .orElse(1);
  }

  int size() {
    return columns.length;
  }

  /** The spline coefficients of the shapes' sum, with the weights from a position on. */
  double[] coefficients(double[] weights, int from) {
    double[] sum = new double[basis.space().dimension()];
    for (int a = 0; a < size(); a++) {
      Dense.add(sum, weights[from + a], psi[a]);
    }
    return sum;
  }

  static double[] values(Basis basis, double[] psi) {
    double[] values = new double[basis.rows()];
    basis.subtract(psi, values);
    Arrays.setAll(values, i -> -values[i]);
    return values;
  }

  private static List<double[]> polynomials(Points places) {
    double[] u = Scale.of(places.x(), true).apply(places.x());
    double[] v = Scale.of(places.y(), true).apply(places.y());
    List<double[]> all = new ArrayList<>(List.of(places.x(), places.y()));
    List<double[]> last = List.of(u, v);
    for (int degree = 2; degree <= TREND_DEGREE; degree++) {
      List<double[]> next = new ArrayList<>();
      last.forEach(lower -> next.add(product(lower, u)));
      next.add(product(last.get(last.size() - 1), v));
      all.addAll(next);
      last = next;
    }
    return all;
  }

  static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = a[i] * b[i];
    }
    return product;
  }

  /** Gram and Schmidt, to a mean of 0 and a mean square of 1. Dependent shapes drop out. */
  private static double[][] orthonormal(double[] ones, List<double[]> shapes) {
    List<double[]> kept = new ArrayList<>(List.of(ones));
    for (double[] shape : shapes) {
      double[] left = shape.clone();
      for (double[] earlier : kept) {
        Dense.add(left, -Dense.dot(left, earlier) / ones.length, earlier);
      }
      double square = Dense.dot(left, left);
      if (kept.size() <= PLANAR || square > 1e-10 * Dense.dot(shape, shape)) {
        double factor = Math.sqrt(ones.length / square);
        Arrays.setAll(left, i -> factor * left[i]);
        kept.add(left);
      }
    }
    return kept.subList(1, kept.size()).toArray(double[][]::new);
  }
}
