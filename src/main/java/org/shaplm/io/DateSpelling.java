package org.shaplm.io;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.TableDialect.DateOrder;

/** Reads the usual spellings of a calendar day. */
final class DateSpelling {
  private static final Pattern MIDNIGHT =
      Pattern.compile(
          "[t ](0?0:00(:00([.,]0+)?)?|12:00(:00)? ?am) ?(z|utc|[+-]\\d\\d(:?\\d\\d)?)?$");
  private static final Pattern WEEKDAY =
      Pattern.compile("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ");
  private static final Pattern COMPACT =
      Pattern.compile("((?:1[789]|2[01])\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/._ ] ?(\\d\\d?|[a-z]{3,9})[-/._ ] ?(\\d\\d?)\\.?");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)[-/.] ?(\\d\\d?)[-/.] ?(\\d{4}|\\d\\d)\\.?");
  private static final Pattern DAY_NAME =
      Pattern.compile("(\\d\\d?)(?:st|nd|rd|th|\\.)?[-/ ]?([a-z]{3,9})\\.?,?[-/ ]?(\\d{4}|\\d\\d)");
  private static final Pattern NAME_DAY =
      Pattern.compile("([a-z]{3,9})\\.?[-/ ](\\d\\d?)(?:st|nd|rd|th)?,?[-/ ](\\d{4}|\\d\\d)");
  private static final Pattern YEAR_MONTH =
      Pattern.compile(
          "(?<year>(?:1[789]|2[01])\\d\\d)(?:[-/_ m]|(?=\\d\\d))(?<month>\\d\\d?|[a-z]{3,9})");
  private static final Pattern MONTH_YEAR =
      Pattern.compile("(?<month>\\d\\d?|[a-z]{3,9})[-/ ](?<year>\\d{4})");
  private static final int LONGEST = 60;

  private DateSpelling() {}

  /** The day that the text names, or null; a time other than midnight makes it no plain day. */
  static @Nullable LocalDate parse(String text, DateOrder order) {
    if (text.length() > LONGEST) {
      return null;
    }
    String day = MIDNIGHT.matcher(text.toLowerCase(Locale.ROOT)).replaceFirst("");
    day = WEEKDAY.matcher(day).replaceFirst("");
    Matcher match = YEAR_FIRST.matcher(day);
    if (match.matches() || match.usePattern(COMPACT).matches()) {
      return date(match, 1, 2, 3);
    }
    if (match.usePattern(YEAR_LAST).matches()) {
      return order == DateOrder.MDY ? date(match, 3, 1, 2) : date(match, 3, 2, 1);
    }
    if (match.usePattern(DAY_NAME).matches()) {
      return date(match, 3, 2, 1);
    }
    return match.usePattern(NAME_DAY).matches() ? date(match, 3, 1, 2) : null;
  }

  /** The month that the text names without a day, or null. */
  static @Nullable YearMonth parseMonth(String text) {
    Matcher match = YEAR_MONTH.matcher(text.toLowerCase(Locale.ROOT));
    if (!match.matches() && !match.usePattern(MONTH_YEAR).matches()) {
      return null;
    }
    int month = month(match.group("month"));
    return month < 1 || month > 12
        ? null
        : YearMonth.of(Integer.parseInt(match.group("year")), month);
  }

  static String withoutTime(String text) {
    return text.length() > LONGEST ? text : CalendarTime.withoutClock(text);
  }

  private static @Nullable LocalDate date(Matcher match, int year, int month, int day) {
    int years = Integer.parseInt(match.group(year));
    if (match.group(year).length() == 2) {
      years += years < 69 ? 2000 : 1900; // as POSIX reads them
    }
    try {
      return LocalDate.of(years, month(match.group(month)), Integer.parseInt(match.group(day)));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    return 0;
  }
}
