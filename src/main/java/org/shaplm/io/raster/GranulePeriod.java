package org.shaplm.io.raster;

import java.time.LocalDate;
import java.time.YearMonth;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;

/** The time for which a product's granules hold, by what some of them say. */
final class GranulePeriod {
  private int days = 1;
  private boolean monthly;

  /**
   * Notes one granule. One that is named after the middle of its window, as MCD43's are, holds for
   * that day alone.
   *
   * @param start by its metadata
   * @param dated the time that it is taken to be of
   * @return whether it speaks for the others, which one that the year's end may cut short does not
   */
  boolean add(RasterKind kind, @Nullable CalendarTime start, @Nullable CalendarTime dated) {
    if (!kind.hasVariables()
        || start == null
        || dated == null
        || !start.date().equals(dated.date())) {
      return true;
    }
    LocalDate first = start.date();
    monthly |= first.getDayOfMonth() == 1 && kind.days() == first.lengthOfMonth();
    days = Math.max(days, kind.days());
    return first.plusDays(kind.days()).getDayOfYear() != 1;
  }

  int validDays() {
    return monthly ? 1 : days;
  }

  /** A monthly granule is named after its first day. */
  Slice inItsPeriod(Slice slice) {
    CalendarTime time = slice.time();
    return monthly && time != null && time.date().getDayOfMonth() == 1
        ? slice.at(CalendarTime.of(YearMonth.from(time.date())))
        : slice;
  }
}
