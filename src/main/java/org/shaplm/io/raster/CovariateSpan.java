package org.shaplm.io.raster;

import java.io.Serializable;
import org.shaplm.Internal;
import org.shaplm.model.Range;

/**
 * A covariate's values in one map, beside those that the map's model was fitted on.
 *
 * @param far the pixels {@linkplain Range#isFar far} outside the fitted range
 */
@Internal
public record CovariateSpan(String name, Range fitted, double min, double max, long far)
    implements Serializable {
  /** Every real map has a few odd pixels: a summit, a quarry, the edge of a cloud. */
  private static final double TOLERATED_SHARE = 0.05;

  /** In widths of the fitted range. One pixel this far out is a fill value, not a landscape. */
  private static final double ABSURD = 10;

  CovariateSpan plus(CovariateSpan other) {
    return new CovariateSpan(
        name, fitted, Math.min(min, other.min), Math.max(max, other.max), far + other.far);
  }

  /** Whether the far pixels, among so many, point to a mistake. */
  public boolean isAlarming(long pixels) {
    double beyond = Math.max(fitted.min() - min, max - fitted.max());
    return far > TOLERATED_SHARE * pixels || beyond > ABSURD * (fitted.max() - fitted.min());
  }
}
