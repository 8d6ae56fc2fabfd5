package org.shaplm.estimate.auto;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.shaplm.Internal;

/**
 * The prior on the log of each trend's stiffness. A hundred stations say little of it, and a trend
 * that is too loose on one day and too stiff on the next predicts worse than one that keeps to what
 * the days have in common.
 *
 * @param centre per term, with the intercept last, as a departure from that of a day on its own
 */
@Internal
public record StiffnessPrior(double[] centre, double spread) implements Serializable {
  /** That of a day on its own. */
  public static StiffnessPrior vague(int slopes) {
    return new StiffnessPrior(new double[slopes + 1], AutoConstants.STIFFNESS_SPREAD);
  }

  /** About the mean of some days' {@link UnclusteredFit#stiffness}. */
  public StiffnessPrior centredOn(List<double[]> days) {
    double[] mean = new double[centre.length];
    Arrays.setAll(mean, k -> days.stream().mapToDouble(day -> day[k]).sum() / days.size());
    return new StiffnessPrior(mean, spread);
  }

  public StiffnessPrior withSpread(double other) {
    return new StiffnessPrior(centre, other);
  }
}
