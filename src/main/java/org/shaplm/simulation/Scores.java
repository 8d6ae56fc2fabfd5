package org.shaplm.simulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.shaplm.Internal;

/** How near an estimate is to the truth. */
@Internal
public final class Scores {
  private Scores() {}

  public static double meanSquaredError(double[] truth, double[] estimate) {
    double sum = 0;
    for (int i = 0; i < truth.length; i++) {
      sum += (truth[i] - estimate[i]) * (truth[i] - estimate[i]);
    }
    return sum / truth.length;
  }

  /** The mean per covariate, not the sum. Both are indexed by covariate and then row. */
  public static double meanSquaredError(double[][] truth, double[][] estimate) {
    double sum = 0;
    for (int k = 0; k < truth.length; k++) {
      sum += meanSquaredError(truth[k], estimate[k]);
    }
    return sum / truth.length;
  }

  /** The share of pairs that both partitions put together, or both put apart. */
  public static double randIndex(int[] first, int[] second) {
    double disagreeing = pairs(first, first) + pairs(second, second) - 2 * pairs(first, second);
    return 1 - disagreeing / allPairs(first.length);
  }

  /** Hubert and Arabie's index: 0 for chance agreement, and 1 for equal partitions. */
  public static double adjustedRandIndex(int[] first, int[] second) {
    double inFirst = pairs(first, first);
    double inSecond = pairs(second, second);
    double inBoth = pairs(first, second);
    if (inBoth == inFirst && inBoth == inSecond) {
      return 1;
    }
    double expected = inFirst * inSecond / allPairs(first.length);
    return (inBoth - expected) / ((inFirst + inSecond) / 2 - expected);
  }

  public static int clusterCount(int[] labels) {
    return (int) Arrays.stream(labels).distinct().count();
  }

  private static double allPairs(int n) {
    return n * (n - 1.0) / 2;
  }

  /** The pairs that are together in both partitions. */
  private static double pairs(int[] first, int[] second) {
    Map<Cell, int[]> table = new HashMap<>();
    long pairs = 0;
    for (int i = 0; i < first.length; i++) {
      pairs += table.computeIfAbsent(new Cell(first[i], second[i]), cell -> new int[1])[0]++;
    }
    return (double) pairs;
  }

  private record Cell(int first, int second) {}
}
