package org.shaplm.io.raster;

import java.io.Serializable;
import java.util.Set;
import org.shaplm.Internal;

/**
 * Keeps a pixel when the given bits of its quality value, read as a number, are in {@code keep}.
 */
@Internal
public record QualityMask(RasterSeries files, int lowBit, int highBit, Set<Long> keep)
    implements Serializable {

  boolean accepts(double quality) {
    long field = (1L << (highBit - lowBit + 1)) - 1;
    return !Double.isNaN(quality) && keep.contains(((long) quality >> lowBit) & field);
  }
}
