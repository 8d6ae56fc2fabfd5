package org.shaplm.estimate.inference;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.shaplm.Internal;

/** Rules for several p-values at once. */
@Internal
public final class Multiplicity {
  private Multiplicity() {}

  /**
   * The q-values of Benjamini and Hochberg (1995), none below its own p-value.
   *
   * @param families how many sets of tests there were, each with p-values that are adjusted within
   *     it; a set may be one test, or have given no p-value at all
   */
  public static double[] falseDiscoveryRates(double[] p, int families) {
    int[] order = ascending(p);
    double[] q = new double[p.length];
    double least = 1;
    for (int rank = p.length; rank > 0; rank--) {
      int i = order[rank - 1];
      least = Math.min(least, p[i] * families / rank);
      q[i] = Math.max(least, p[i]);
    }
    return q;
  }

  /** Holm's (1979) adjusted p-values, which bound the chance of any false rejection. */
  static double[] holm(double[] p) {
    int[] order = ascending(p);
    double[] adjusted = new double[p.length];
    double most = 0;
    for (int rank = 0; rank < p.length; rank++) {
      most = Math.max(most, Math.min(1, (p.length - rank) * p[order[rank]]));
      adjusted[order[rank]] = most;
    }
    return adjusted;
  }

  /** Simes's (1986) p-value for several positively dependent tests of one hypothesis. */
  static double simes(double[] p) {
    return Arrays.stream(falseDiscoveryRates(p, p.length)).min().orElse(1);
  }

  /**
   * One p-value from those of the splits: four times their lower quartile. It is valid under any
   * dependence (Meinshausen, Meier and Buhlmann, 2009). The median would ask half of the splits to
   * find, with fewer sites, what the fit found with all.
   */
  static double overSplits(double[] p) {
    int rank = (p.length + 3) / 4;
    return Math.min(1, p[ascending(p)[rank - 1]] * p.length / rank);
  }

  private static int[] ascending(double[] p) {
    return IntStream.range(0, p.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> p[i]))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
