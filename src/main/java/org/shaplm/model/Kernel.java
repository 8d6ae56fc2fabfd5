package org.shaplm.model;

/** The local weights of {@link Method#GWR}. */
public enum Kernel {
  /** Adaptive: the bandwidth is a number of neighbours. */
  BISQUARE,
  /** Fixed: the bandwidth is a distance in the coordinates' units, or km for lon/lat. */
  GAUSSIAN
}
