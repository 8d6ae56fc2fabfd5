package org.shaplm.io.raster;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;

/**
 * The units of a time axis of the CF conventions, such as "hours since 1900-01-01".
 *
 * @param step the seconds in one unit, or 0 if the unit is the month
 * @param origin in seconds on the calendar's count of days, or in months since the year 0
 */
record CfTime(int step, long origin, CfCalendar calendar) {
  private static final int DAY = 86_400;
  private static final Pattern UNITS =
      Pattern.compile(
          "(sec|second|min|minute|hr|hour|day|month)s? +since +(\\d{1,4})"
              + "(?:-(\\d\\d?)(?:-(\\d\\d?))?|$)"
              + "(?:[t ]+(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?)(?:\\.0*)?)?)?)?"
              + " *(?:z|utc|gmt|([-+ ])(\\d\\d?)(?::?(\\d\\d))?)?");

  /** Null for units or a calendar that are not understood. */
  static @Nullable CfTime parse(String units, String calendarName) {
    Matcher since = UNITS.matcher(units.toLowerCase(Locale.ROOT));
    CfCalendar calendar = CfCalendar.named(calendarName);
    if (!since.matches() || calendar == null) {
      return null;
    }
    int step =
        switch (since.group(1)) {
          case "sec", "second" -> 1;
          case "min", "minute" -> 60;
          case "hr", "hour" -> 3600;
          case "day" -> DAY;
          default -> 0;
        };
    int year = part(since, 2);
    int month = since.group(3) == null ? 1 : part(since, 3);
    int day = since.group(4) == null ? 1 : part(since, 4);
    if (month < 1 || month > 12 || day < 1 || day > 31) {
      return null;
    }
    if (step == 0) {
      return new CfTime(0, 12L * year + month - 1, calendar);
    }
    int zone = ("-".equals(since.group(8)) ? -60 : 60) * (60 * part(since, 9) + part(since, 10));
    int clock = 3600 * part(since, 5) + 60 * part(since, 6) + part(since, 7) - zone;
    try {
      return new CfTime(step, DAY * calendar.dayNumber(year, month, day) + clock, calendar);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** In UTC. Null for a fill value, and for a day that only a model's calendar has. */
  @Nullable CalendarTime at(double value) {
    // Ten thousand years either way.
    if (!(Math.abs(value) * (step == 0 ? 30 * DAY : step) < 3.2e11)) {
      return null;
    }
    if (step == 0) {
      return CalendarTime.of(YearMonth.of(0, 1).plusMonths(origin + (long) Math.floor(value)));
    }
    long seconds = origin + Math.round(value * step);
    LocalDate date = calendar.date(Math.floorDiv(seconds, DAY));
    return date == null
        ? null
        : CalendarTime.of(date.atStartOfDay().plusSeconds(Math.floorMod(seconds, DAY)));
  }

  /** The days in a difference of values. */
  double days(double difference) {
    return step == 0 ? 30 * difference : difference * step / DAY;
  }

  private static int part(Matcher since, int group) {
    return since.group(group) == null ? 0 : Integer.parseInt(since.group(group));
  }
}
