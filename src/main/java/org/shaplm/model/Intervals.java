package org.shaplm.model;

import org.apache.commons.math3.distribution.TDistribution;
import org.shaplm.Internal;

/** The half-width of a 95% interval, in standard errors. */
@Internal
public final class Intervals {
  private static final double NORMAL = 1.959963984540054;

  /** Beyond this the t distribution is the normal to six digits. */
  private static final double MANY = 1e7;

  private Intervals() {}

  public static double multiplier(double degreesOfFreedom) {
    return degreesOfFreedom > 0 && degreesOfFreedom < MANY
        ? new TDistribution(null, degreesOfFreedom).inverseCumulativeProbability(0.975)
        : NORMAL;
  }
}
