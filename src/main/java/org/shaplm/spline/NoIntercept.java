package org.shaplm.spline;

/** The space that holds only the zero function. */
record NoIntercept(double[] weight) implements Intercept {
  @Override
  public int dimension() {
    return 0;
  }

  @Override
  public double df() {
    return 0;
  }

  @Override
  public double[] whitened(double[] values) {
    return new double[0];
  }

  @Override
  public void addRow(int row, double value, double[] sums) {
    // There are no coordinates to add to.
  }

  @Override
  public void whiten(double[] sums) {
    // There are no coordinates to change.
  }

  @Override
  public void subtract(double[] whitened, double[] values) {
    // The smooth is zero.
  }
}
