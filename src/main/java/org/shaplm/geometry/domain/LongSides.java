package org.shaplm.geometry.domain;

import java.util.List;
import org.shaplm.Internal;
import org.shaplm.geometry.Outline;

/**
 * What an outline's sides of over 180 degrees of longitude are likely to mean. RFC 7946 has them
 * straight, but many a box around Fiji or the Aleutians runs from 177 to -178.
 */
@Internal
public enum LongSides {
  NONE,
  STRAIGHT,
  ACROSS_THE_ANTIMERIDIAN;

  /** In degrees. A shorter side has an end that is nowhere near the antimeridian. */
  private static final double LEAST_JUMP = 270;

  /** A taller strip along the antimeridian is what a box of nearly the whole world leaves out. */
  private static final double MOST_HEIGHT_PER_WIDTH = 5;

  public static LongSides of(Outline outline) {
    LongSides found = NONE;
    for (double[] ring : outline.polygons().stream().flatMap(List::stream).toList()) {
      LongSides own = of(ring);
      if (own == STRAIGHT) {
        return STRAIGHT;
      }
      found = own == NONE ? found : own;
    }
    return found;
  }

  private static LongSides of(double[] ring) {
    boolean jumps = false;
    double width = 0;
    double height = 0;
    for (int i = 0; i + 1 < ring.length; i += 2) {
      int next = (i + 2) % ring.length;
      double east = Math.abs(ring[next] - ring[i]);
      if (east > 180 && east < LEAST_JUMP) {
        return STRAIGHT;
      }
      jumps |= east > 180 && east != 360;
      width += Math.abs(Math.IEEEremainder(east, 360));
      height += Math.abs(ring[next + 1] - ring[i + 1]);
    }
    if (!jumps) {
      return NONE;
    }
    return height > MOST_HEIGHT_PER_WIDTH * width ? STRAIGHT : ACROSS_THE_ANTIMERIDIAN;
  }
}
