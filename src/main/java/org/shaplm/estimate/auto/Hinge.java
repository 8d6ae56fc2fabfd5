package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.OFFSET_COST;

/**
 * How the intercept jumps along one slope's boundaries. The clusters' regression lines meet at one
 * value of the covariate, give or take an offset for each. That value is learnt, so it does not
 * matter where the covariate has its zero.
 *
 * @param pivot where the lines meet, on the standardised scale
 * @param variance of the offsets; 0 for none
 */
record Hinge(double pivot, double variance) {
  static final Hinge CENTRAL = new Hinge(0, 0);

  /** In log likelihood, for having been fitted. */
  double cost() {
    return StrictMath.log1p(pivot * pivot / 4) + (variance > 0 ? OFFSET_COST : 0);
  }
}
