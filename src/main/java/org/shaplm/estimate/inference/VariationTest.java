package org.shaplm.estimate.inference;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.shaplm.Internal;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Dense;

/**
 * Tests a constant slope with no search. The sites are cut into blocks, and s holds the score of
 * each block's own slope. {@code s'Ks} is then the score statistic for a variance component with
 * the kernel K between blocks (Lin, 1997), and a weighted sum of chi-squares under the null.
 */
@Internal
public final class VariationTest {
  private static final int SITES_PER_BLOCK = 16;
  private static final int LEAST_BLOCKS = 4;
  private static final int MOST_BLOCKS = 100;

  /** The kernels' ranges, over the typical distance between blocks. The last leaves them apart. */
  private static final List<Double> RANGES = List.of(1.0, 0.25, 0.01);

  /** Keeps a kernel positive definite where two blocks have one centre. */
  private static final double NUGGET = 1e-6;

  private final int[] blockOfRow;
  private final int blocks;
  private final double[][] distance;

  /** Per row, by how much its innovation's square exceeds their mean, as a share of it. */
  private final double[] excess;

  /**
   * The sites are in the order of their Hilbert curve, so that a run of them is compact.
   *
   * @param fitted a model in which the slopes vary, whose residuals show the noise
   */
  public VariationTest(Points sites, int[] siteOfRow, NullModel fitted) {
    double[] residual = fitted.residual();
    double mean = Dense.dot(residual, residual) / residual.length;
    excess = Arrays.stream(residual).map(e -> mean > 0 ? e * e / mean - 1 : 0).toArray();
    blocks = Math.max(LEAST_BLOCKS, Math.min(MOST_BLOCKS, sites.size() / SITES_PER_BLOCK));
    blockOfRow =
        Arrays.stream(siteOfRow).map(site -> (int) ((long) site * blocks / sites.size())).toArray();
    double[] x = means(Arrays.stream(siteOfRow).mapToDouble(site -> sites.x()[site]).toArray());
    double[] y = means(Arrays.stream(siteOfRow).mapToDouble(site -> sites.y()[site]).toArray());
    distance = new double[blocks][blocks];
    for (int a = 0; a < blocks; a++) {
      for (int b = 0; b < blocks; b++) {
        distance[a][b] = StrictMath.hypot(x[a] - x[b], y[a] - y[b]);
      }
    }
  }

  /** The p-value for a covariate, under a model in which its slope is constant. */
  public double p(NullModel model, double[] covariate) {
    // Only differences within a block count, so that nothing the intercept does looks like a slope.
    double[] centre = model.hasIntercept() ? means(covariate) : new double[blocks];
    double[] x = new double[covariate.length];
    Arrays.setAll(x, i -> covariate[i] - centre[blockOfRow[i]]);
    double[] score = sums(x, model.scores(model.residual()));
    RealMatrix covariance = covariance(model, x);
    if (!removeCommon(score, covariance)) {
      return 1;
    }
    double typical = Arrays.stream(distance).flatMapToDouble(Arrays::stream).average().orElse(1);
    return Multiplicity.simes(
        RANGES.stream().mapToDouble(range -> p(score, covariance, range * typical)).toArray());
  }

  /**
   * The scores' covariance, with each innovation's variance taken from its own square (White,
   * 1980). Heavy tails, and noise that grows with the covariate, then widen the null.
   */
  private RealMatrix covariance(NullModel model, double[] x) {
    double[][] white = new double[blocks][];
    double[][] covariance = new double[blocks][];
    for (int a = 0; a < blocks; a++) {
      double[] column = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        column[i] = blockOfRow[i] == a ? x[i] : 0;
      }
      white[a] = model.innovations(column);
      covariance[a] = sums(x, model.scores(white[a]));
    }
    for (int a = 0; a < blocks; a++) {
      for (int b = 0; b <= a; b++) {
        covariance[a][b] += Dense.dot(excess, white[a], white[b]);
        covariance[b][a] = covariance[a][b];
      }
    }
    return MatrixUtils.createRealMatrix(covariance);
  }

  /**
   * Conditions on the scores' sum: a slope that is the same within all blocks, though it differs
   * from that between them, does not vary. False if the blocks say nothing of the slope.
   */
  private boolean removeCommon(double[] score, RealMatrix covariance) {
    double[] withSum = new double[blocks];
    Arrays.setAll(withSum, a -> Arrays.stream(covariance.getRow(a)).sum());
    double variance = Arrays.stream(withSum).sum();
    if (!(variance > 0)) {
      return false;
    }
    double before = covariance.getTrace();
    Dense.add(score, -Arrays.stream(score).sum() / variance, withSum);
    for (int a = 0; a < blocks; a++) {
      for (int b = 0; b < blocks; b++) {
        covariance.addToEntry(a, b, -withSum[a] * withSum[b] / variance);
      }
    }
    return covariance.getTrace() > NUGGET * before;
  }

  private double p(double[] score, RealMatrix covariance, double range) {
    RealMatrix kernel = MatrixUtils.createRealIdentityMatrix(blocks).scalarMultiply(NUGGET);
    for (int a = 0; a < blocks; a++) {
      for (int b = 0; b < blocks; b++) {
        kernel.addToEntry(a, b, StrictMath.exp(-distance[a][b] / range));
      }
    }
    RealMatrix root = new CholeskyDecomposition(kernel).getL();
    RealMatrix product = root.transpose().multiply(covariance).multiply(root);
    RealMatrix symmetric = product.add(product.transpose()).scalarMultiply(0.5);
    return Tails.quadratic(
        new EigenDecomposition(symmetric).getRealEigenvalues(),
        Dense.dot(score, kernel.operate(score)));
  }

  /** Running means, so that a constant's is exact. */
  private double[] means(double[] values) {
    double[] mean = new double[blocks];
    int[] count = new int[blocks];
    for (int i = 0; i < values.length; i++) {
      int block = blockOfRow[i];
      mean[block] += (values[i] - mean[block]) / ++count[block];
    }
    return mean;
  }

  private double[] sums(double[] x, double[] values) {
    double[] sum = new double[blocks];
    for (int i = 0; i < x.length; i++) {
      sum[blockOfRow[i]] += x[i] * values[i];
    }
    return sum;
  }
}
