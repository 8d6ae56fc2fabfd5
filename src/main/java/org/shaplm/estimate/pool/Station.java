package org.shaplm.estimate.pool;

import java.io.Serializable;

/**
 * A station at one place, over a whole pooled record.
 *
 * @param days on which it reported
 * @param first the name of the first of those
 * @param effect how much it reads above what its place and covariates imply
 * @param standardError of the effect
 * @param noise the standard deviation of its own noise on a typical day, at the mean weight
 * @param noiseRatio that, over the median station's
 * @param biased whether its effect is far beyond those of the other stations
 * @since 1.1
 */
public record Station(
    String id,
    double x,
    double y,
    int days,
    String first,
    String last,
    double effect,
    double standardError,
    double noise,
    double noiseRatio,
    boolean biased)
    implements Serializable {
  /** "biased", "noisy", "biased and noisy", or else empty. */
  public String fault() {
    return (biased ? "biased" : "") + (biased && noisy() ? " and " : "") + (noisy() ? "noisy" : "");
  }

  /** Whether its noise is far beyond that of the other stations. */
  public boolean noisy() {
    return noiseRatio > PoolConstants.NOISY;
  }
}
