package org.shaplm.estimate.inference;

import java.util.Arrays;

/** Pairs each cluster of the fit with the one of a split that holds most of its seen sites. */
final class Match {
  /** The overlap over the union. A cluster that was merged with its equal has a half. */
  private static final double LEAST_JACCARD = 2.0 / 3;

  private static final int NONE = -1;

  private final int[] partner;
  private final boolean[] found;
  private final double[] shift;

  /**
   * Compares on the seen sites.
   *
   * @param label per site, the fit's cluster from 0
   * @param slope per site, the fit's
   */
  Match(int[] label, int clusters, double[] slope, Proposal proposal) {
    int[][] overlap = new int[clusters][proposal.clusters()];
    double[][] gap = new double[clusters][proposal.clusters()];
    int[] theirs = new int[proposal.clusters()];
    for (int site = 0; site < label.length; site++) {
      if (proposal.saw(site)) {
        int other = proposal.label()[site];
        overlap[label[site]][other]++;
        gap[label[site]][other] += proposal.slope()[site] - slope[site];
        theirs[other]++;
      }
    }
    partner = new int[clusters];
    found = new boolean[clusters];
    shift = new double[clusters];
    for (int c = 0; c < clusters; c++) {
      int best = 0;
      for (int other = 1; other < theirs.length; other++) {
        best = overlap[c][other] > overlap[c][best] ? other : best;
      }
      int shared = overlap[c][best];
      int union = Arrays.stream(overlap[c]).sum() + theirs[best] - shared;
      partner[c] = shared == 0 ? NONE : best;
      found[c] = shared > 0 && shared >= LEAST_JACCARD * union;
      shift[c] = gap[c][best] / shared;
    }
  }

  /** The split's cluster, for one that {@link #separates} from another. */
  int partner(int cluster) {
    return partner[cluster];
  }

  boolean foundAgain(int cluster) {
    return found[cluster];
  }

  boolean separates(Pair pair) {
    int first = partner[pair.first()];
    int second = partner[pair.second()];
    return first != second && first != NONE && second != NONE;
  }

  /** The split's slope less the fit's, over the sites that they share; NaN if there are none. */
  double shift(int cluster) {
    return shift[cluster];
  }
}
