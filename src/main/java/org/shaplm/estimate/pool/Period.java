package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Inference;

/**
 * Days that share their regions. The arrays go by covariate, and then by {@linkplain
 * PooledFit#stations station}.
 *
 * @param name the label that fixed it, or else its number from 1
 * @param days their names, in the order of time
 * @param kinds how each slope changes from place to place, lastingly. A single day may drift too.
 * @param cluster counted from 1, largest first
 * @param drift the lasting part of the slope's drift, with a mean of 0
 * @param certainty the chance that a station's cluster is right
 * @param slope per covariate and cluster, as a mean over the days
 * @param inference about those mean slopes; null unless the record was {@linkplain
 *     Pooling#fitAndTest tested}
 * @since 1.1
 */
public record Period(
    String name,
    List<String> days,
    List<CoefficientKind> kinds,
    int[][] cluster,
    double[][] drift,
    double[][] certainty,
    double[][] slope,
    @Nullable Inference inference)
    implements Serializable {
  public Period {
    days = List.copyOf(days);
    kinds = List.copyOf(kinds);
  }

  /** With no certainty, slopes or tests. */
  public Period(
      String name,
      List<String> days,
      List<CoefficientKind> kinds,
      int[][] cluster,
      double[][] drift) {
    this(name, days, kinds, cluster, drift, new double[0][], new double[0][], null);
  }

  /** How many clusters a covariate has. */
  public int clusters(int covariate) {
    return Arrays.stream(cluster[covariate]).max().orElse(1);
  }
}
