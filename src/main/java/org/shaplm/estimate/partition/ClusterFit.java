package org.shaplm.estimate.partition;

import org.shaplm.Internal;
import org.shaplm.fusion.Partition;

/** One slope per cluster, and what moving a site or merging two clusters would cost. */
@Internal
public interface ClusterFit {
  Partition partition();

  /** Per cluster. */
  double[] slope();

  /** Starts afresh from this fit at each call. */
  SiteLoss siteLoss();

  /** Starts afresh from this fit at each call. All other parameters adjust to a merge. */
  Contrasts contrasts();

  /** Per covariate, then site. */
  default double[][] beta() {
    return partition().bySite(slope());
  }
}
