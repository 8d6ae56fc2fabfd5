package org.shaplm.field;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.shaplm.Fixtures;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;

/** Random rows on the unit square, with their covariance written out from its definition. */
record Network(SiteSpace space, FieldRows rows, double[] residual) {
  static final Plane FLAT = new Plane(false, 0, 0, 0, 0, 1);
  static final List<Field> FIELDS =
      List.of(new Field(0, Matern.ROUGH, 0.7, 0.2, 0), new Field(1, Matern.SMOOTH, 0.4, 0.15, 0.3));

  /** Every seventh site has the given number of rows, and the others one. */
  static Network of(int sites, int stack, long seed) {
    Random random = new Random(seed);
    Points points = Sites.of(Fixtures.points(sites, random)).points();
    int[] siteOfRow =
        IntStream.range(0, sites)
            .flatMap(site -> IntStream.range(0, site % 7 == 3 ? stack : 1).map(i -> site))
            .toArray();
    int n = siteOfRow.length;
    double[][] carriers = {Fixtures.ones(n), Fixtures.normals(n, random)};
    double[] residual = new double[n];
    Arrays.setAll(
        residual,
        i ->
            Math.sin(5 * points.x()[siteOfRow[i]])
                + carriers[1][i] * points.y()[siteOfRow[i]]
                + 0.4 * random.nextGaussian());
    return new Network(
        new SiteSpace(FLAT, points, Stretch.NONE),
        new FieldRows(siteOfRow, carriers, random.doubles(n, 0.1, 0.3).toArray()),
        residual);
  }

  double[][] covariance(List<Field> fields, double noiseFactor) {
    double[][] matrix = new double[residual.length][];
    for (int i = 0; i < matrix.length; i++) {
      int site = rows.siteOfRow()[i];
      matrix[i] =
          shared(
              fields, space.sites().x()[site], space.sites().y()[site], 1, rows.carriers()[1][i]);
      matrix[i][i] += noiseFactor * rows.noise()[i];
    }
    return matrix;
  }

  /** Between a place with these carriers and each row. */
  double[] shared(List<Field> fields, double x, double y, double... carriers) {
    double[] shared = new double[residual.length];
    for (int j = 0; j < shared.length; j++) {
      int site = rows.siteOfRow()[j];
      for (Field field : fields) {
        double t =
            Math.hypot(x - space.sites().x()[site], y - space.sites().y()[site]) / field.range();
        double loads =
            (carriers[field.carrier()] - field.pivot())
                * (rows.carriers()[field.carrier()][j] - field.pivot());
        shared[j] +=
            field.variance() * loads * (field.shape() == Matern.ROUGH ? 1 : 1 + t) * Math.exp(-t);
      }
    }
    return shared;
  }
}
