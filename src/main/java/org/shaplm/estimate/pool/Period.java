package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.shaplm.model.CoefficientKind;

/**
 * Days that share their regions. The arrays go by covariate, and then by {@linkplain
 * PooledFit#stations station}.
 *
 * @param name the label that fixed it, or else its number from 1
 * @param days their names, in the order of time
 * @param kinds how each slope changes from place to place, lastingly. A single day may drift too.
 * @param cluster counted from 1, largest first
 * @param drift the lasting part of the slope's drift, with a mean of 0
 * @since 1.1
 */
public record Period(
    String name, List<String> days, List<CoefficientKind> kinds, int[][] cluster, double[][] drift)
    implements Serializable {
  public Period {
    days = List.copyOf(days);
    kinds = List.copyOf(kinds);
  }

  /** How many clusters a covariate has. */
  public int clusters(int covariate) {
    return Arrays.stream(cluster[covariate]).max().orElse(1);
  }
}
