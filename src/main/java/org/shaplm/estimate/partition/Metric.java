package org.shaplm.estimate.partition;

import org.shaplm.Internal;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

/**
 * How slopes are fitted once their clusters are given. {@link BoundaryStep} chooses the clusters,
 * and knows no more of the model than this.
 *
 * @param <F> what a fit holds
 */
@Internal
public interface Metric<F extends ClusterFit> {
  Graph graph();

  /** Ascending. */
  int[] siteOfRow();

  F fit(Partition partition);

  /** Contrasts about these slopes, per covariate and site, that may overstate but are cheap. */
  Contrasts roughContrasts(Partition partition, double[][] beta);
}
