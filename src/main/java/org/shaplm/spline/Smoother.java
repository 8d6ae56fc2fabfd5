package org.shaplm.spline;

import org.shaplm.Internal;
import org.shaplm.linalg.Cholesky;
import org.shaplm.linalg.Dense;

/**
 * Minimises {@code |v - B psi|^2_W / (2n) + rho psi' D psi} for any v, from one sparse factor of
 * {@code B'WB + 2 n rho D = LL'}. Immutable.
 */
@Internal
public final class Smoother implements Intercept {
  private static final long serialVersionUID = 1L;

  /** Stands in for rho = 0, where triangles with few sites would leave the fit undetermined. */
  public static final double RHO_LIMIT = 1e-15;

  private final Basis basis;
  private final double[] weight;
  private final double[] gram;
  private final double rho;
  private final Cholesky factor;

  public Smoother(Basis basis, double[] weight, double rho) {
    this(basis, weight, basis.gram(weight), rho);
  }

  private Smoother(Basis basis, double[] weight, double[] gram, double rho) {
    this.basis = basis;
    this.weight = weight;
    this.gram = gram;
    this.rho = rho;
    double[] matrix = gram.clone();
    Dense.add(matrix, 2.0 * basis.rows() * Math.max(rho, RHO_LIMIT), basis.space().roughness);
    factor = new Cholesky(basis.space().blocks, matrix);
  }

  public Smoother withRho(double other) {
    return other == rho ? this : new Smoother(basis, weight, gram, other);
  }

  public Basis basis() {
    return basis;
  }

  public double rho() {
    return rho;
  }

  @Override
  public double[] weight() {
    return weight;
  }

  @Override
  public int dimension() {
    return basis.space().dimension();
  }

  /** The coefficients psi of the smooth of {@code values}. */
  public double[] coefficients(double[] values) {
    double[] psi = basis.transposeTimes(weight, values);
    factor.solve(psi);
    return psi;
  }

  @Override
  public void addRow(int row, double value, double[] sums) {
    basis.addRow(row, weight[row] * value, sums);
  }

  @Override
  public void whiten(double[] sums) {
    factor.forward(sums);
  }

  @Override
  public double[] whitened(double[] values) {
    double[] sums = basis.transposeTimes(weight, values);
    factor.forward(sums);
    return sums;
  }

  @Override
  public void subtract(double[] whitened, double[] values) {
    double[] psi = whitened.clone();
    factor.backward(psi);
    basis.subtract(psi, values);
  }

  @Override
  public double df() {
    return basis.space().pattern.trace(gram, factor.inverseOnPattern());
  }

  /** The diagonal of the hat matrix. */
  public double[] leverages() {
    double[] leverage = basis.quadraticForms(factor.inverseOnPattern());
    for (int i = 0; i < leverage.length; i++) {
      leverage[i] *= weight[i];
    }
    return leverage;
  }

  /** The log determinant of {@code B'WB + 2 n rho D}. */
  public double logDeterminant() {
    return factor.logDeterminant();
  }
}
