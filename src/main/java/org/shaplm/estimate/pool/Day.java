package org.shaplm.estimate.pool;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.shaplm.model.Observations;

/**
 * One day's readings. A station is known by its {@linkplain Observations#withIds id} and its place
 * together, so one that moves starts afresh.
 *
 * @param name a date such as {@code 2006-01-31}, a time or a number; days with any other names are
 *     taken to be evenly spaced, in the order given
 * @param period days with the same one share their regions; absent on every day to have the periods
 *     found from the data
 * @since 1.1
 */
public record Day(String name, Observations data, @Nullable String period) implements Serializable {
  /** A day whose period is to be found. */
  public Day(String name, Observations data) {
    this(name, data, null);
  }
}
