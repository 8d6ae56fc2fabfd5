package org.shaplm.field;

import org.shaplm.Internal;

/** The fields at one place, as a weighted mean over the patches that reach it. */
@Internal
public final class Kriged {
  final double[] mean;
  final double[] unmatched;
  final double[] local;
  double variance;
  double weight;

  Kriged(int fields, int carriers, int locals) {
    local = new double[locals];
    mean = new double[fields];
    unmatched = new double[carriers + 2];
  }

  public double mean(int field) {
    return mean[field] / weight;
  }

  /** One of the slowly varying values. */
  public double local(int index) {
    return local[index] / weight;
  }

  /** Of the error in the fields' sum, each times its load. */
  public double variance() {
    return variance / weight;
  }

  /**
   * How much of an error in one coefficient of the mean would reach the prediction: the column's
   * value here, less its kriged value. Columns are the carriers, and then the two coordinates.
   */
  public double unmatched(int column) {
    return unmatched[column] / weight;
  }
}
