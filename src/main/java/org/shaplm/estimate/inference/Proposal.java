package org.shaplm.estimate.inference;

import java.io.Serializable;
import org.shaplm.Internal;

/**
 * What one repeated search made of one slope, on the standardised scale.
 *
 * @param label per site, its cluster from 0, or {@link #UNSEEN}
 * @param level per cluster
 * @param slope per seen site. A split's has the drift in it; a noisy search's is the level alone,
 *     averaged over where the boundaries may lie.
 */
@Internal
public record Proposal(int[] label, double[] level, double[] slope) implements Serializable {
  /** The label of a site that the search did not see. */
  public static final int UNSEEN = -1;

  boolean saw(int site) {
    return label[site] != UNSEEN;
  }

  int clusters() {
    return level.length;
  }
}
