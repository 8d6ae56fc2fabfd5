package org.shaplm.estimate.pool;

import java.util.stream.IntStream;
import org.shaplm.estimate.inference.NullModel;

/** A fit of one map, as the tests see it. */
record MapModel(LinearFit fit, boolean hasIntercept) implements NullModel {
  static MapModel of(MapFit fit) {
    return new MapModel(fit.fits().get(0), fit.map(0).lasting());
  }

  @Override
  public int rows() {
    return fit.residual().length;
  }

  @Override
  public double[] innovations(double[] column) {
    return fit.errors().factor().whiten(fit.of(column).residual());
  }

  @Override
  public double[] residual() {
    return fit.errors().factor().whiten(fit.residual());
  }

  @Override
  public double[] scores(double[] innovations) {
    return IntStream.range(0, rows())
        .mapToDouble(row -> fit.errors().factor().pull(row, innovations))
        .toArray();
  }

  @Override
  public double precision(int row) {
    return fit.errors().factor().precision(row);
  }
}
