package org.shaplm.estimate.inference;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.model.Inference;

/** Rules for several p-values at once. */
@Internal
public final class Multiplicity {
  /**
   * Of the level of {@code pVaries}, spent on jumps, which may be too small for a block to show.
   */
  private static final double SHARE_FOR_JUMPS = 0.1;

  /** The models are approximate, so a smaller p-value would claim more than they know. */
  private static final double LEAST_P = 1e-10;

  private Multiplicity() {}

  /** From the p-values of a {@link VariationTest} and of the jumps, if those were sought. */
  public static Inference.SlopeTest slopeTest(
      String name, double blocks, double jumps, boolean sought) {
    double either = Math.min(blocks / (1 - SHARE_FOR_JUMPS), jumps / SHARE_FOR_JUMPS);
    double varies = Math.max(LEAST_P, Math.min(1, either));
    // A slope that jumps varies, so that claim cannot be the surer one.
    return new Inference.SlopeTest(name, varies, sought ? Math.max(jumps, varies) : Double.NaN);
  }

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
  public static double overSplits(double[] p) {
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
