package org.shaplm.estimate.auto;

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
import org.shaplm.spline.Spline;
import org.shaplm.spline.SplineSpace;

/**
 * The spline, held to a few of its smoothest shapes, since the fields supply the detail. They are a
 * plane and what a stiff smoother makes of the polynomials up to degree 4, so they bend around
 * holes and bays. Their prior is the thin-plate energy.
 *
 * @param columns per shape, then row
 * @param psi each shape's coefficients in the spline space
 * @param roughness the energy of the shapes' pairs, as a lower triangle
 */
record Trend(SplineSpace space, double[][] columns, double[][] psi, double[][] roughness) {
  /** The plane's two directions come first. */
  static final int PLANAR = 2;

  private static final double SMOOTHER_DF = Tune.t("smootherDf", 30);
  private static final int PASSES = (int) Tune.t("smoothPasses", 1);

  static Trend of(Design design, Basis basis) {
    int n = basis.rows();
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    double rho = RhoSearch.rhoFor(SMOOTHER_DF, design.extent().domain().area());
    Smoother smoother = new Smoother(basis, ones, rho);
    List<double[]> shapes = polynomials(design.places());
    double[][] given = new double[0][];
    double[][] columns = given;
    double[][] psi = given;
    for (int pass = 0; pass < PASSES; pass++) {
      given = orthonormal(ones, shapes);
      psi = Arrays.stream(given).map(smoother::coefficients).toArray(double[][]::new);
      columns = Arrays.stream(psi).map(own -> values(basis, own)).toArray(double[][]::new);
      shapes = List.of(columns);
    }
    // From the normal equations (B'B + 2 n rho D) psi = B'v.
    double[][] roughness = Triangle.of(columns.length);
    for (int a = PLANAR; a < columns.length; a++) {
      for (int b = PLANAR; b <= a; b++) {
        double lost = Dense.dot(columns[a], given[b]) - Dense.dot(columns[a], columns[b]);
        roughness[a][b] = lost / (2 * n * rho);
      }
    }
    return new Trend(basis.space(), columns, psi, roughness);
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

  /** The function {@code shift + scale * sum of weights times shapes}. */
  Spline spline(double[] weights, int from, double scale, double shift) {
    double[] sum = new double[space.dimension()];
    for (int a = 0; a < size(); a++) {
      Dense.add(sum, weights[from + a], psi[a]);
    }
    return space.spline(sum, scale, shift);
  }

  private static double[] values(Basis basis, double[] psi) {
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
    for (int degree = 2; degree <= Tune.t("degree", 4); degree++) {
      List<double[]> next = new ArrayList<>();
      last.forEach(lower -> next.add(product(lower, u)));
      next.add(product(last.get(last.size() - 1), v));
      all.addAll(next);
      last = next;
    }
    return all;
  }

  private static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    Arrays.setAll(product, i -> a[i] * b[i]);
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
