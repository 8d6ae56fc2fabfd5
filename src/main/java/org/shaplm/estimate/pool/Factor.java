package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Columns of a mean, of which each row has one: a coefficient for each level, times the row's load.
 *
 * @param level per row, counted from 0
 * @param variance of each coefficient's prior, about 0
 */
record Factor(int[] level, int levels, double[] load, double variance) implements Serializable {
  /** One coefficient for all rows, of which nothing is known beforehand. */
  static Factor free(double[] load) {
    return new Factor(new int[load.length], 1, load, PoolConstants.FREE_VARIANCE);
  }

  static double[] ones(int rows) {
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    return ones;
  }
}
