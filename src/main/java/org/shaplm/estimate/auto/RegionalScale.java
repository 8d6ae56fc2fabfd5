package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.CHANCE_MARGIN;
import static org.shaplm.estimate.auto.AutoConstants.QUIETEST;
import static org.shaplm.estimate.auto.AutoConstants.SITES_FOR_REGIONS;
import static org.shaplm.estimate.auto.AutoConstants.SMOOTHING_PASSES;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.shaplm.Internal;
import org.shaplm.estimate.design.Scale;
import org.shaplm.geometry.Graph;
import org.shaplm.linalg.Dense;

/** Smooths the sizes of errors over the graph, and keeps what chance would not explain. */
@Internal
public final class RegionalScale {
  private RegionalScale() {}

  /** Per site, relative to the mean of these squares, which are one for each row. */
  static double[] of(Terms terms, double[] squares) {
    return of(terms.graph(), terms.firstRow(), squares);
  }

  /** A site's rows lie from {@code first[site]} up to {@code first[site + 1]}; it may have none. */
  public static double[] of(Graph graph, int[] first, double[] squares) {
    double[] scale = new double[graph.size()];
    Arrays.fill(scale, 1);
    double mean = Scale.mean(squares);
    if (scale.length < SITES_FOR_REGIONS || !(mean > 0)) {
      return scale;
    }

    double[] signs = new double[scale.length];
    SplittableRandom random = new SplittableRandom(0);
    for (int site = 0; site < scale.length; site++) {
      double excess = 0;
      for (int row = first[site]; row < first[site + 1]; row++) {
        excess += squares[row] / mean - 1;
      }
      scale[site] = excess / Math.max(1, first[site + 1] - first[site]);
    }
    // With random signs, the same values show how much chance alone leaves after smoothing.
    Arrays.setAll(signs, site -> random.nextBoolean() ? scale[site] : -scale[site]);
    double[] smooth = smooth(graph, scale);
    double[] chance = smooth(graph, signs);
    double kept =
        Math.max(
            0,
            1 - CHANCE_MARGIN * Dense.dot(chance, chance) / (Dense.dot(smooth, smooth) + 1e-300));
    Arrays.setAll(scale, site -> Math.max(QUIETEST, 1 + kept * smooth[site]));
    return scale;
  }

  private static double[] smooth(Graph graph, double[] given) {
    int[] start = graph.start();
    int[] neighbour = graph.neighbour();
    double[] values = given;
    for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
      double[] next = new double[values.length];
      for (int site = 0; site < next.length; site++) {
        double sum = values[site];
        for (int q = start[site]; q < start[site + 1]; q++) {
          sum += values[neighbour[q]];
        }
        next[site] = sum / (1 + start[site + 1] - start[site]);
      }
      values = next;
    }
    return values;
  }
}
