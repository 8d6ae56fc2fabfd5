package org.shaplm.estimate.partition;

import org.shaplm.Internal;

/** The evidence for keeping clusters apart, kept up to date through merges. */
@Internal
public interface Contrasts {
  /** The log likelihood that two clusters' difference gains, if the smaller has so many rows. */
  double gain(int a, int b, int rows);

  /** What their difference costs for having been fitted, if the gain leaves that out. */
  default double cost(int a, int b) {
    return 0;
  }

  /** Merges b into a. */
  void merge(int a, int b);
}
