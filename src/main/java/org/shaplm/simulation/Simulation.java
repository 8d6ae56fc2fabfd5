package org.shaplm.simulation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shaplm.Internal;
import org.shaplm.geometry.Outline;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Observations;

/**
 * Simulated data and the truth behind them, row by row.
 *
 * @param beta per covariate, then row
 * @param labels the true clusters, counted from 0, per covariate and then row
 */
@SuppressWarnings("ArrayRecordComponent")
@Internal
public record Simulation(
    Observations observations, Outline outline, double[] intercept, double[][] beta, int[][] labels)
    implements Serializable {

  /** What each slope truly does. */
  List<CoefficientKind> kinds() {
    List<CoefficientKind> kinds = new ArrayList<>();
    for (int k = 0; k < beta.length; k++) {
      int clusters = Scores.clusterCount(labels[k]);
      kinds.add(
          CoefficientKind.of(Arrays.stream(beta[k]).distinct().count() > clusters, clusters > 1));
    }
    return kinds;
  }
}
