package org.shaplm.linalg;

import org.apache.commons.math3.util.KthSelector;
import org.shaplm.Internal;

/** Order statistics, without the cost of a sort. */
@Internal
public final class Ranks {
  private Ranks() {}

  /** The value that sorting would put at this position. */
  public static double value(double[] values, int rank) {
    return new KthSelector().select(values.clone(), null, rank);
  }
}
