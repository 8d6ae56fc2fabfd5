package org.shaplm.io.raster;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.YearMonth;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;

/** Finds the date in the name of a file or a band. */
final class NameDates {
  private static final String YEAR = "(?<!\\d)(?<year>1[89]\\d\\d|2[01]\\d\\d)";
  private static final String MONTH = "(?<month>\\d\\d)";
  private static final String DAY = "(?<day>\\d\\d)";
  private static final String DAY_OF_YEAR = "(?<day>\\d{3})";

  /** Digits may adjoin a date only as a time of day, which passes over a MODIS production stamp. */
  private static final String END = "(?=(?:\\d{6})?(?!\\d))";

  /** A letter after the digits makes them a size, as in 2006_250m. */
  private static final String WORD_END = "(?![\\da-zA-Z])";

  /** The end of a range of years, as in 1981-2010_07, starts no date. */
  private static final String LONE_YEAR = "(?<!(?<!\\d)(?:1[89]|2[01])\\d\\d(?:[-_.]|to))" + YEAR;

  private enum Kind {
    DAY_OF_YEAR,
    DAY,
    MONTH
  }

  private record Form(Kind kind, Pattern pattern) {
    Form(Kind kind, String pattern) {
      this(kind, Pattern.compile(pattern));
    }
  }

  /** The forms that can hardly be anything but a date, and the only ones that release 1.0 read. */
  private static final List<Form> CERTAIN =
      List.of(
          new Form(Kind.DAY_OF_YEAR, "(?:A|doy)" + YEAR + DAY_OF_YEAR + END),
          new Form(Kind.DAY, YEAR + "[-_.]" + MONTH + "[-_.]" + DAY + "(?!\\d)"),
          new Form(Kind.DAY, YEAR + MONTH + DAY + END));

  private static final List<Form> LIKELY =
      List.of(
          new Form(Kind.DAY, YEAR + MONTH + DAY + "(?=([01]\\d|2[0-3])([0-5]\\d)?(?!\\d))"),
          new Form(Kind.DAY_OF_YEAR, LONE_YEAR + "[-_.]?" + DAY_OF_YEAR + WORD_END),
          new Form(
              Kind.MONTH,
              LONE_YEAR + "[-_.]?[Mm]?" + MONTH + WORD_END + "(?![-_.]\\d\\d?" + WORD_END + ")"));

  /** After a separator other than T, two digits alone are more often a version than an hour. */
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:T|[-_. ](?=\\d\\d[-_.:]?\\d\\d|\\d\\d[zZh]))?(\\d\\d)"
              + "(?:[-_.:]?(\\d\\d)(?:[-_.:]?(\\d\\d))?)?[zZh]?"
              + WORD_END);

  /**
   * A date in a name.
   *
   * @param rest the name without it
   */
  record Found(CalendarTime time, String rest) {}

  private NameDates() {}

  static @Nullable CalendarTime ofFile(String path) {
    Found found = find(Storage.name(path));
    return found == null ? null : found.time();
  }

  /** Whether the name holds a date that cannot well be a resolution, a version or a vintage. */
  static boolean isCertain(String path) {
    return find(Storage.name(path), CERTAIN) != null;
  }

  /** Whether the file is named after a month, or after a first and a last date. */
  static boolean isPeriod(String path) {
    Found first = find(Storage.name(path));
    if (first == null || first.time().isMonth()) {
      return first != null;
    }
    Found last = find(first.rest());
    return last != null && last.time().start().isAfter(first.time().start());
  }

  static @Nullable Found find(String name) {
    Found certain = find(name, CERTAIN);
    return certain == null ? find(name, LIKELY) : certain;
  }

  /** The forms are in order of trust. */
  private static @Nullable Found find(String name, List<Form> forms) {
    for (Form form : forms) {
      Matcher match = form.pattern().matcher(name);
      while (match.find()) {
        CalendarTime date = date(form.kind(), match);
        if (date != null) {
          return withClock(date, name, match);
        }
      }
    }
    return null;
  }

  private static @Nullable CalendarTime date(Kind kind, Matcher match) {
    int year = number(match.group("year"));
    try {
      return switch (kind) {
        case DAY_OF_YEAR -> CalendarTime.of(LocalDate.ofYearDay(year, number(match.group("day"))));
        case DAY ->
            CalendarTime.of(
                LocalDate.of(year, number(match.group("month")), number(match.group("day"))));
        case MONTH -> CalendarTime.of(YearMonth.of(year, number(match.group("month"))));
      };
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static Found withClock(CalendarTime date, String name, Matcher match) {
    Matcher clock = CLOCK.matcher(name).region(match.end(), name.length());
    // The second date of a range, as in 20060110_2006-07-05, is no time of day.
    boolean range = name.substring(match.end()).matches("[-_.](19|20)\\d\\d[-_.]\\d{2,3}(\\D.*)?");
    if (!date.isMonth() && !range && clock.lookingAt()) {
      int hour = number(clock.group(1));
      int minute = number(clock.group(2));
      int second = number(clock.group(3));
      if (hour < 24 && minute < 60 && second < 60) {
        return new Found(
            CalendarTime.of(date.date().atTime(LocalTime.of(hour, minute, second))),
            without(name, match.start(), clock.end()));
      }
    }
    return new Found(date, without(name, match.start(), match.end()));
  }

  private static String without(String name, int start, int end) {
    return (name.substring(0, start) + name.substring(end).replaceFirst("^[-_. ]", ""))
        .replaceFirst("[-_. ]$", "");
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
