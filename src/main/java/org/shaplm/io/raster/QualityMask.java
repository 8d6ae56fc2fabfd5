package org.shaplm.io.raster;

import java.io.Serializable;
import java.util.Set;
import java.util.stream.Collectors;
import org.shaplm.Internal;

/**
 * Keeps a pixel when the given bits of its quality value, read as a number, are in {@code keep}.
 */
@Internal
public record QualityMask(RasterSeries files, int lowBit, int highBit, Set<Long> keep)
    implements Serializable {

  /** For example "quality bits 6-7 are 0 or 1". */
  String rule() {
    return (highBit - lowBit == Integer.SIZE - 1
            ? "the quality is "
            : "quality bits " + lowBit + "-" + highBit + " are ")
        + keep.stream().sorted().map(String::valueOf).collect(Collectors.joining(" or "));
  }

  boolean accepts(double quality) {
    long field = (1L << (highBit - lowBit + 1)) - 1;
    return !Double.isNaN(quality) && keep.contains(((long) quality >> lowBit) & field);
  }
}
