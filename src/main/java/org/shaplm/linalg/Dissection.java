package org.shaplm.linalg;

import java.util.Arrays;
import org.shaplm.Internal;

/**
 * A nested-dissection order for unknowns that interact only where they overlap in space. Places are
 * numbered so that halving a range of numbers halves a region, as on a Hilbert curve. An unknown
 * that straddles a halving is a separator, and comes after everything inside both halves.
 */
@Internal
public final class Dissection {
  private Dissection() {}

  /** The rank of each unknown, given the least and greatest place that it touches. */
  public static int[] ranks(int[] firstPlace, int[] lastPlace) {
    int count = firstPlace.length;
    long[] keys = new long[count];
    for (int i = 0; i < count; i++) {
      int level = Integer.SIZE - Integer.numberOfLeadingZeros(firstPlace[i] ^ lastPlace[i]);
      long rangeEnd = firstPlace[i] | ((1L << level) - 1);
      keys[i] = rangeEnd << 33 | (long) level << 28 | i;
    }
    Arrays.sort(keys);
    int[] rank = new int[count];
    for (int r = 0; r < count; r++) {
      rank[(int) (keys[r] & ((1 << 28) - 1))] = r;
    }
    return rank;
  }
}
