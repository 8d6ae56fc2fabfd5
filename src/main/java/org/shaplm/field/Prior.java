package org.shaplm.field;

import org.shaplm.Internal;

/**
 * A normal prior on one parameter of a covariance, on the scale on which it is learnt. It steadies
 * small samples, and parameters of which the data say nothing.
 *
 * @param spread 0 holds the parameter where it is
 */
@Internal
public record Prior(double centre, double spread, double least, double greatest) {
  public static final Prior FIXED =
      new Prior(0, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** For a variance or a range, whose log is learnt. */
  public static Prior onLog(double centre, double spread, double least, double greatest) {
    return new Prior(
        StrictMath.log(centre), spread, StrictMath.log(least), StrictMath.log(greatest));
  }

  double clamp(double value) {
    return Math.max(least, Math.min(greatest, value));
  }
}
