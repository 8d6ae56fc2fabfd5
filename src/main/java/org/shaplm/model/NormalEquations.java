package org.shaplm.model;

import java.util.Arrays;

/**
 * A small weighted regression, held as the packed lower triangle of the sums of products of (1,
 * covariates, response). A tiny ridge on the slopes sets to zero those that the rows leave open.
 */
final class NormalEquations {
  private static final double RIDGE = 1e-11;

  private final int terms;
  private final double[] sums;
  private final double[] factor;

  /** The terms are the intercept and the slopes. */
  NormalEquations(int terms) {
    this.terms = terms;
    this.sums = new double[at(terms + 1, 0)];
    this.factor = new double[sums.length];
  }

  void add(double[] row, double weight) {
    int at = 0;
    for (int i = 0; i <= terms; i++) {
      double scaled = weight * row[i];
      for (int j = 0; j <= i; j++) {
        sums[at++] += scaled * row[j];
      }
    }
  }

  /** Becomes {@code first + b * second + c * third}. */
  void combine(
      NormalEquations first, double b, NormalEquations second, double c, NormalEquations third) {
    for (int at = 0; at < sums.length; at++) {
      sums[at] = first.sums[at] + b * second.sums[at] + c * third.sums[at];
    }
  }

  /** Cholesky's factor, whose last row becomes the whitened response. */
  void factorise() {
    for (int i = 0; i <= terms; i++) {
      for (int j = 0; j <= Math.min(i, terms - 1); j++) {
        double value = sums[at(i, j)];
        for (int k = 0; k < j; k++) {
          value -= factor[at(i, k)] * factor[at(j, k)];
        }
        factor[at(i, j)] =
            i > j ? value / factor[at(j, j)] : Math.sqrt(Math.max(value, 0) + ridge(i));
      }
    }
  }

  double ridge(int term) {
    return term == 0 ? 0 : RIDGE * (sums[0] + sums[at(term, term)]);
  }

  double[] coefficients() {
    return backward(Arrays.copyOfRange(factor, at(terms, 0), at(terms, terms)));
  }

  /** A column of the inverse. */
  double[] inverse(int term) {
    double[] unit = new double[terms];
    unit[term] = 1;
    return solve(unit);
  }

  /** The inverse times a vector, in place. */
  double[] solve(double[] vector) {
    whiten(vector);
    return backward(vector);
  }

  /** Solves with the factor in place; a response at the end is replaced by its residual. */
  void whiten(double[] row) {
    for (int i = 0; i < row.length; i++) {
      for (int k = 0; k < i; k++) {
        row[i] -= factor[at(i, k)] * row[k];
      }
      if (i < terms) {
        row[i] /= factor[at(i, i)];
      }
    }
  }

  double quadraticForm(double[] vector) {
    double form = 0;
    for (int i = 0; i < terms; i++) {
      for (int j = 0; j <= i; j++) {
        form += (i == j ? 1 : 2) * vector[i] * sums[at(i, j)] * vector[j];
      }
    }
    return Math.max(form, 0);
  }

  private double[] backward(double[] vector) {
    for (int i = terms - 1; i >= 0; i--) {
      vector[i] /= factor[at(i, i)];
      for (int k = 0; k < i; k++) {
        vector[k] -= factor[at(i, k)] * vector[i];
      }
    }
    return vector;
  }

  private static int at(int row, int column) {
    return row * (row + 1) / 2 + column;
  }
}
