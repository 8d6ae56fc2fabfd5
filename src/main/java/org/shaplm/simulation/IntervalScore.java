package org.shaplm.simulation;

import java.io.Serializable;
import org.shaplm.Internal;
import org.shaplm.model.Estimates;

/**
 * How the sites' 95% intervals of one fit hold the true slopes, over all rows and covariates. Both
 * are NaN where the method gives neither intervals nor errors.
 *
 * @param coverage the share that hold the truth; a row without an interval does not
 * @param width their mean width
 */
@Internal
public record IntervalScore(double coverage, double width) implements Serializable {
  /** GWR gives only errors, and its users take so many to either side. */
  private static final double NORMAL = 1.959963984540054;

  /** The default and GWR on the same data. */
  public record Replicate(IntervalScore own, IntervalScore gwr, Calibration certainty)
      implements Serializable {

    /** Draws the data and fits both on the calling thread. */
    public static Replicate of(Scenario scenario, long seed) {
      Simulation truth = scenario.draw(seed);
      Estimates own = Contender.AUTO.fit(truth, 0, ~seed).estimates();
      return new Replicate(
          IntervalScore.of(truth, own),
          IntervalScore.of(truth, Contender.GWR.fit(truth, 0, ~seed).estimates()),
          Calibration.of(truth.labels(), own.cluster(), own.certainty()));
    }
  }

  public static IntervalScore of(Simulation truth, Estimates found) {
    boolean given = found.lower().length > 0;
    double covered = 0;
    double width = 0;
    double count = 0;
    for (int k = 0; k < found.standardError().length; k++) {
      for (int i = 0; i < truth.beta()[k].length; i++) {
        double half = NORMAL * found.standardError()[k][i];
        double lower = given ? found.lower()[k][i] : found.beta()[k][i] - half;
        double upper = given ? found.upper()[k][i] : found.beta()[k][i] + half;
        covered += lower <= truth.beta()[k][i] && truth.beta()[k][i] <= upper ? 1 : 0;
        width += upper - lower;
        count++;
      }
    }
    return new IntervalScore(covered / count, width / count);
  }
}
