package org.shaplm.io.raster;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;

/** Reads a value on a time axis of the CF conventions, such as "hours since 1900-01-01". */
final class CfTime {
  private static final Pattern UNITS =
      Pattern.compile(
          "(second|minute|hour|day)s? since (\\d{4})-(\\d\\d?)-(\\d\\d?)"
              + "(?:[t ](\\d\\d?):(\\d\\d?)(?::(\\d\\d?)(?:\\.0*)?)?)? ?(?:z|utc|\\+00:?00)?");
  private static final Map<String, Integer> SECONDS =
      Map.of("second", 1, "minute", 60, "hour", 3600, "day", 86_400);
  private static final Set<String> REAL_CALENDARS =
      Set.of("", "standard", "gregorian", "proleptic_gregorian");

  /** Before this year the standard calendar is the Julian one. */
  private static final int GREGORIAN = 1583;

  private CfTime() {}

  /** Null for a model's calendar, such as 360_day, and for units that are not understood. */
  static @Nullable CalendarTime of(double value, String units, String calendar) {
    Matcher since = UNITS.matcher(units.toLowerCase(Locale.ROOT));
    if (!since.matches()
        || !REAL_CALENDARS.contains(calendar.toLowerCase(Locale.ROOT))
        || part(since, 2) < GREGORIAN) {
      return null;
    }
    try {
      LocalDateTime time =
          LocalDate.of(part(since, 2), part(since, 3), part(since, 4))
              .atTime(part(since, 5), part(since, 6), part(since, 7))
              .plusSeconds(Math.round(value * SECONDS.getOrDefault(since.group(1), 1)));
      return CalendarTime.of(time);
    } catch (DateTimeException | ArithmeticException e) {
      return null;
    }
  }

  private static int part(Matcher since, int group) {
    return since.group(group) == null ? 0 : Integer.parseInt(since.group(group));
  }
}
