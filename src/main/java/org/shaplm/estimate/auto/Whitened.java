package org.shaplm.estimate.auto;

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
  /** So many rows at a time stay in the cache, from their innovations to their products. */
  private static final int RUN = 256;

  static Whitened of(Terms terms, int[] trends, Vecchia factor) {
    double[][] shapes = terms.trend().columns();
    int width = trends.length * shapes.length + 1;
    double[][] columns = new double[width][];
    for (int t = 0; t < trends.length; t++) {
      double[] x = terms.covariate(trends[t]);
      for (int a = 0; a < shapes.length; a++) {
        columns[t * shapes.length + a] =
            trends[t] == terms.intercept() ? shapes[a] : Trend.product(x, shapes[a]);
      }
    }
    columns[width - 1] = terms.problem().response();
    int n = terms.rows();
    double[] rows = new double[Math.multiplyExact(width, n)];
    double[][] gram = new double[width][width];
    double[][] white = new double[width][Math.min(RUN, n)];
    for (int from = 0; from < n; from += RUN) {
      int count = Math.min(RUN, n - from);
      white = count == white[0].length ? white : new double[width][count];
      factor.whiten(columns, from, from + count, white);
      double[][] products = Dense.gram(white);
      for (int a = 0; a < width; a++) {
        Dense.add(gram[a], 1, products[a]);
        for (int i = 0; i < count; i++) {
          rows[(from + i) * width + a] = white[a][i];
        }
      }
    }
    return new Whitened(rows, gram, factor.whiten(terms.problem().covariates()));
  }
}
