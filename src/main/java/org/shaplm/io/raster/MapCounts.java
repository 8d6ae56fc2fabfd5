package org.shaplm.io.raster;

import java.io.Serializable;
import org.shaplm.Internal;

/** How many pixels lie in the domain and how many have a prediction, with its extremes. */
@Internal
public record MapCounts(long inside, long predicted, double min, double max)
    implements Serializable {
  public static final MapCounts NONE =
      new MapCounts(0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  public MapCounts plus(MapCounts other) {
    return new MapCounts(
        inside + other.inside,
        predicted + other.predicted,
        Math.min(min, other.min),
        Math.max(max, other.max));
  }
}
