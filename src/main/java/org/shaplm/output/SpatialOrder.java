package org.shaplm.output;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** An order in which nearby places follow one another, so that they share their kriging. */
final class SpatialOrder {
  private static final int BITS = 15;

  private SpatialOrder() {}

  /** The indexes of the places that have both coordinates, along a Z curve over their box. */
  static int[] of(double[] x, double[] y) {
    int[] known =
        IntStream.range(0, x.length)
            .filter(i -> !Double.isNaN(x[i]) && !Double.isNaN(y[i]))
            .toArray();
    int[] across = cells(x, known);
    int[] up = cells(y, known);
    return IntStream.range(0, known.length)
        .mapToLong(i -> (interleaved(across[i], up[i]) << Integer.SIZE) | known[i])
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }

  private static int[] cells(double[] values, int[] known) {
    DoubleSummaryStatistics span =
        Arrays.stream(known).mapToDouble(i -> values[i]).summaryStatistics();
    double perUnit = ((1 << BITS) - 1) / (span.getMax() - span.getMin());
    return Arrays.stream(known).map(i -> (int) ((values[i] - span.getMin()) * perUnit)).toArray();
  }

  private static long interleaved(int across, int up) {
    long key = 0;
    for (int bit = BITS - 1; bit >= 0; bit--) {
      key = (key << 2) | (((across >> bit) & 1) << 1) | ((up >> bit) & 1);
    }
    return key;
  }
}
