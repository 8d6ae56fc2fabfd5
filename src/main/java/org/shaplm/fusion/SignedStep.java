package org.shaplm.fusion;

import java.util.ArrayList;
import java.util.List;
import org.shaplm.linalg.Dense;

/**
 * One Newton step on the segments' slopes that keeps the sign of every jump. Where a jump would
 * pass through zero, the step stops, ties the two segments, and goes on towards the optimum under
 * that tie. Each tie costs one solve with the same factor.
 */
final class SignedStep {
  private final SegmentSystem system;
  private final int[] above;
  private final int[] sign;
  private final double[] direction;
  private final boolean[] tied;
  private final List<double[]> conjugates = new ArrayList<>();

  /**
   * Finds the unconstrained direction.
   *
   * @param above each segment's parent, which has a lower number, or -1
   * @param sign of each segment's jump from its parent; 0 at a root
   * @param descent minus the objective's gradient, times n
   */
  SignedStep(SegmentSystem system, int[] above, int[] sign, double[] descent) {
    this.system = system;
    this.above = above;
    this.sign = sign;
    direction = system.solve(descent);
    tied = new boolean[above.length];
  }

  /** Whether the direction moves the segment's jump towards zero, or beyond. */
  boolean shrinks(int segment) {
    return sign[segment] != 0
        && sign[segment] * (direction[segment] - direction[above[segment]]) < 0;
  }

  boolean isTied(int segment) {
    return tied[segment];
  }

  /** Moves {@code slope}, and says whether it arrived before running out of ties. */
  boolean take(double[] slope, int maxTies) {
    while (true) {
      double length = 1;
      int blocking = -1;
      for (int j = 0; j < slope.length; j++) {
        if (!tied[j] && shrinks(j)) {
          double reach = (slope[above[j]] - slope[j]) / (direction[j] - direction[above[j]]);
          if (reach < length) {
            length = Math.max(reach, 0);
            blocking = j;
          }
        }
      }
      Dense.add(slope, length, direction);
      if (blocking < 0) {
        return true;
      }
      tied[blocking] = true;
      if (conjugates.size() == maxTies) {
        return false;
      }
      Dense.add(direction, -length, direction);
      tie(blocking, above[blocking]);
    }
  }

  /** Projects the direction, in the metric of the system, so that two segments move as one. */
  private void tie(int lower, int upper) {
    double[] contrast = new double[direction.length];
    contrast[lower] = 1;
    contrast[upper] = -1;
    double[] conjugate = system.solve(contrast);
    for (double[] earlier : conjugates) {
      Dense.add(conjugate, earlier[upper] - earlier[lower], earlier);
    }
    double scale = 1 / Math.sqrt(Math.max(conjugate[lower] - conjugate[upper], Double.MIN_NORMAL));
    for (int j = 0; j < conjugate.length; j++) {
      conjugate[j] *= scale;
    }
    conjugates.add(conjugate);
    Dense.add(direction, (direction[upper] - direction[lower]) * scale, conjugate);
  }
}
