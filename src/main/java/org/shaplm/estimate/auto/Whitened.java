package org.shaplm.estimate.auto;

import java.util.Arrays;
import org.shaplm.field.Vecchia;
import org.shaplm.linalg.Dense;

/**
 * The columns of the mean that no partition changes, as innovations under one factor.
 *
 * @param rows each trend's shapes and then the response; by row, then column
 * @param gram the inner products of those columns, as an upper triangle
 * @param covariates per term, then row
 */
record Whitened(double[] rows, double[][] gram, double[][] covariates) {

  static Whitened of(Terms terms, int[] trends, Vecchia factor) {
    double[][] shapes = terms.trend().columns();
    int width = trends.length * shapes.length + 1;
    double[][] columns = new double[width][];
    double[][] products = new double[shapes.length][terms.rows()];
    for (int t = 0; t < trends.length; t++) {
      double[] x = terms.covariate(trends[t]);
      for (int a = 0; a < shapes.length; a++) {
        for (int i = 0; i < x.length; i++) {
          products[a][i] = x[i] * shapes[a][i];
        }
      }
      System.arraycopy(factor.whiten(products), 0, columns, t * shapes.length, shapes.length);
    }
    double[][] plain = Arrays.copyOf(terms.problem().covariates(), terms.intercept() + 2);
    plain[plain.length - 1] = terms.problem().response();
    plain = factor.whiten(plain);
    columns[width - 1] = plain[plain.length - 1];
    double[] rows = new double[Math.multiplyExact(width, terms.rows())];
    for (int i = 0; i < terms.rows(); i++) {
      for (int a = 0; a < width; a++) {
        rows[i * width + a] = columns[a][i];
      }
    }
    return new Whitened(rows, Dense.gram(columns), Arrays.copyOf(plain, plain.length - 1));
  }
}
