package org.shaplm.estimate.pool;

import java.io.Serializable;

/** Sums over days, whose size follows the stations and not the rows. */
interface Tally<D, T extends Tally<D, T>> extends Serializable {
  /** Makes an empty tally, in a task or in the driver. */
  @FunctionalInterface
  interface Maker<T> extends Serializable {
    T make();
  }

  /** Days come in the order of time. */
  void add(int day, D contents);

  /** Adds the tally of later days. */
  void merge(T later);

  /** About how many numbers it holds. */
  long numbers();
}
