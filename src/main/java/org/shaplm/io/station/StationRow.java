package org.shaplm.io.station;

import java.io.Serializable;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;

/**
 * One observation.
 *
 * @param key names the station where it may have only one row a day, and is otherwise empty
 * @param order the row's place in the input
 * @param cells for each of the source's columns a String, a Double, or null for no value
 * @param exact the month or the time of day, where the date does not say all
 */
@Internal
public record StationRow(
    @Nullable LocalDate date,
    double x,
    double y,
    String key,
    long order,
    @Nullable Object[] cells,
    @Nullable CalendarTime exact)
    implements Serializable {

  public StationRow(
      @Nullable LocalDate date,
      double x,
      double y,
      String key,
      long order,
      @Nullable Object[] cells) {
    this(date, x, y, key, order, cells, null);
  }

  public @Nullable CalendarTime time() {
    return exact == null ? CalendarTime.ofNullable(date) : exact;
  }

  /** The month or day by which rows are gathered; "all" without a date. */
  public String period() {
    return period(time());
  }

  static String period(@Nullable CalendarTime time) {
    return time == null ? "all" : time.wholeDay().toString();
  }
}
