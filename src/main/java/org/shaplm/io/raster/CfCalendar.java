package org.shaplm.io.raster;

import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The calendars of the CF conventions. A model's day stands for the real day of the same year,
 * month and number, as in xarray's {@code convert_calendar}.
 */
enum CfCalendar {
  /** Julian until 4 October 1582, and Gregorian after. */
  STANDARD,
  PROLEPTIC,
  JULIAN,
  NO_LEAP,
  ALL_LEAP,
  DAYS_360;

  private static final LocalDate FIRST_GREGORIAN = LocalDate.of(1582, 10, 15);

  /** The days from the Julian 1 January of the year 0 to the Gregorian 1 January 1970. */
  private static final long JULIAN_TO_EPOCH = 719_530;

  static @Nullable CfCalendar named(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "", "standard", "gregorian" -> STANDARD;
      case "proleptic_gregorian" -> PROLEPTIC;
      case "julian" -> JULIAN;
      case "noleap", "no_leap", "365_day" -> NO_LEAP;
      case "all_leap", "366_day" -> ALL_LEAP;
      case "360_day" -> DAYS_360;
      default -> null;
    };
  }

  boolean isReal() {
    return this == STANDARD || this == PROLEPTIC;
  }

  /** Counts days from an origin of the calendar's own. */
  long dayNumber(int year, int month, int day) {
    if (isReal()) {
      boolean julian = this == STANDARD && year * 10_000 + month * 100 + day < 15_821_015;
      return julian
          ? JULIAN.dayNumber(year, month, day) - JULIAN_TO_EPOCH
          : LocalDate.of(year, month, day).toEpochDay();
    }
    long number = daysBefore(year) + day - 1;
    for (int earlier = 1; earlier < month; earlier++) {
      number += length(year, earlier);
    }
    return number;
  }

  /** Null for a day that the real calendar lacks, such as 30 February. */
  @Nullable LocalDate date(long dayNumber) {
    if (this == STANDARD && dayNumber < FIRST_GREGORIAN.toEpochDay()) {
      return JULIAN.date(dayNumber + JULIAN_TO_EPOCH);
    }
    if (isReal()) {
      return LocalDate.ofEpochDay(dayNumber);
    }
    int year = Math.toIntExact(Math.floorDiv(4 * dayNumber, daysBefore(4)));
    int day = (int) (dayNumber - daysBefore(year)) + 1;
    int month = 1;
    for (; day > length(year, month); month++) {
      day -= length(year, month);
    }
    return YearMonth.of(year, month).isValidDay(day) ? LocalDate.of(year, month, day) : null;
  }

  private long daysBefore(int year) {
    return switch (this) {
      case DAYS_360 -> 360L * year;
      case ALL_LEAP -> 366L * year;
      case JULIAN -> 365L * year + Math.floorDiv(year + 3, 4);
      default -> 365L * year;
    };
  }

  private int length(int year, int month) {
    boolean leap = this == ALL_LEAP || (this == JULIAN && year % 4 == 0);
    return this == DAYS_360 ? 30 : Month.of(month).length(leap);
  }
}
