package org.shaplm.model;

import java.io.Serializable;

/**
 * The least and the greatest value of a covariate among the rows that were fitted.
 *
 * @since 1.1
 */
public record Range(double min, double max) implements Serializable {
  /**
   * In widths of the range. Summits and bare soil go somewhat beyond any network of stations; a
   * change of units, such as feet for metres, goes further.
   */
  private static final double FAR = 0.5;

  public Range {
    if (!(min <= max)) {
      throw new IllegalArgumentException("its range from " + min + " to " + max + " is empty.");
    }
  }

  /** Whether a value lies beyond the range by over half of its width. NaN does not. */
  public boolean isFar(double value) {
    return Math.max(min - value, value - max) > FAR * (max - min);
  }
}
