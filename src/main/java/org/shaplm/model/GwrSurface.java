package org.shaplm.model;

import java.io.Serializable;
import java.util.Arrays;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;

/** Geographically weighted regression keeps its rows, and fits afresh at each new place. */
public final class GwrSurface implements Surface {
  private static final long serialVersionUID = 1L;

  /**
   * The rows that were fitted, with values in the user's units.
   *
   * @param sites the distinct sites in the working plane
   * @param siteOfRow ascending
   * @param covariates per covariate, then row
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Rows(
      Points sites, int[] siteOfRow, double[] response, double[][] covariates, double[] weights)
      implements Serializable {
    public Rows {
      int last = -1;
      for (int site : siteOfRow) {
        last += site == last + 1 ? 1 : 0;
        if (site != last || site < 0) {
          throw new IllegalArgumentException("its rows are not in the order of their sites.");
        }
      }
      if (last < 1 || last != sites.size() - 1) {
        throw new IllegalArgumentException("its rows do not match its sites.");
      }
    }

    private Rows copy() {
      double[][] columns = Arrays.stream(covariates).map(double[]::clone).toArray(double[][]::new);
      return new Rows(sites.copy(), siteOfRow.clone(), response.clone(), columns, weights.clone());
    }
  }

  private final LocalRegression regression;
  private final Kernel kernel;
  private final double bandwidth;

  /** The bandwidth is a number of sites, or a distance in the working plane. */
  public GwrSurface(Rows rows, Kernel kernel, double bandwidth) {
    if (!(bandwidth > (kernel == Kernel.BISQUARE ? 2 : 0))) {
      throw new IllegalArgumentException("its bandwidth, " + bandwidth + ", is too small.");
    }
    this.regression = new LocalRegression(rows.copy());
    this.kernel = kernel;
    this.bandwidth = bandwidth;
  }

  @Override
  public LocalCoefficients at(double u, double v, Domain domain, Predictor predictor) {
    return regression.coefficients(u, v, kernel, bandwidth);
  }

  /** A copy of the rows. */
  public Rows rows() {
    return regression.rows().copy();
  }

  public Kernel kernel() {
    return kernel;
  }

  public double bandwidth() {
    return bandwidth;
  }
}
