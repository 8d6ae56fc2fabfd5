package org.shaplm.model;

import java.util.Arrays;
import java.util.function.BiPredicate;
import org.shaplm.geometry.Box;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;

/**
 * The cells of a coarse grid that no boundary comes near, where a place needs no search for its
 * neighbours. Threads may share it: two that examine a cell at once write the same answer.
 */
final class ClusterInteriors {
  static final int NEAR_BOUNDARY = -1;

  private static final int UNKNOWN = -2;

  /** A cell is examined once, which pays if it has about so many sites, and more pixels. */
  private static final int SITES_PER_CELL = 12;

  private final SiteIndex index;
  private final BiPredicate<Integer, Integer> differ;
  private final Box box;
  private final int side;
  private final double width;
  private final int[] known;

  ClusterInteriors(Points sites, SiteIndex index, BiPredicate<Integer, Integer> differ) {
    this.index = index;
    this.differ = differ;
    box = Box.of(sites);
    side = 1 + (int) Math.sqrt((double) sites.size() / SITES_PER_CELL);
    width = box.longerSide() / side;
    known = new int[side * side];
    Arrays.fill(known, UNKNOWN);
  }

  /** A site that has the clusters of all those around a place, or {@link #NEAR_BOUNDARY}. */
  int site(double u, double v) {
    double column = Math.floor((u - box.minX()) / width);
    double row = Math.floor((v - box.minY()) / width);
    if (!(column >= 0 && column < side && row >= 0 && row < side)) {
      return NEAR_BOUNDARY;
    }
    int cell = (int) (row * side + column);
    int site = known[cell];
    if (site == UNKNOWN) {
      site = examine(box.minX() + (column + 0.5) * width, box.minY() + (row + 0.5) * width);
      known[cell] = site;
    }
    return site;
  }

  private int examine(double x, double y) {
    int[] around = index.candidates(x, y, width * Math.sqrt(0.5));
    return Arrays.stream(around).anyMatch(other -> differ.test(around[0], other))
        ? NEAR_BOUNDARY
        : around[0];
  }
}
