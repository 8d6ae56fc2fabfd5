package org.shaplm.estimate.auto;

import java.util.Arrays;
import org.shaplm.field.Field;
import org.shaplm.linalg.Dense;

/**
 * A richer model of one slope that the search tried and dropped. It may yet be the truth, so it
 * widens the slope's intervals, and most where it disagrees.
 *
 * @param chance that it is the truth
 * @param spread the variance of what it adds and the data do not place
 * @param shift per site, how far it would move the slope
 */
record Alternative(int slope, double chance, double spread, double[] shift) {
  static Alternative of(int slope, FieldFit dropped, FieldFit kept, double logOdds) {
    double[] shift = dropped.broadSlope(slope);
    Dense.add(shift, -1, kept.broadSlope(slope));
    double spread = 0;
    Field field = dropped.model().drift(slope);
    if (field != null && kept.model().drift(slope) == null) {
      spread = field.variance();
      int first = dropped.system().trendColumn(slope);
      // The shapes are nearly orthonormal over the rows.
      for (int a = first; a < first + dropped.metric().terms().trend().size(); a++) {
        spread += dropped.posterior().covariance(a)[a];
      }
    }
    double benefit =
        Terms.clusters(kept.partition(), slope) > 1 ? AutoConstants.BENEFIT_OF_DOUBT : 0;
    double chance = 1 / (1 + StrictMath.exp(-logOdds - benefit));
    return new Alternative(slope, chance, spread, shift);
  }

  /** For the sites of a denser network, given the nearest of these to each. */
  Alternative at(int[] nearest) {
    return new Alternative(
        slope, chance, spread, Arrays.stream(nearest).mapToDouble(site -> shift[site]).toArray());
  }

  /** What it adds to the mean squared error at a site. */
  double variance(int site) {
    return chance * (spread + AutoConstants.UNSHRUNK * shift[site] * shift[site]);
  }
}
