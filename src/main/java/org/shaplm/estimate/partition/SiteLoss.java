package org.shaplm.estimate.partition;

import org.shaplm.Internal;

/** Minus the log likelihood as sites change clusters, while the clusters' slopes stay. */
@Internal
public interface SiteLoss {
  /**
   * The loss, up to a constant of the site, were it to change its cluster for covariate k and for
   * covariate l. Equal clusters mean no change.
   */
  double after(int site, int k, int fromK, int toK, int l, int fromL, int toL);

  void move(int site, int k, int from, int to);
}
