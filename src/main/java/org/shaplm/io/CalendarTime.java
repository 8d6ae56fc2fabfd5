package org.shaplm.io;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/**
 * A month, a day or a time of day: when a row was observed, or when a raster starts to hold.
 *
 * @param start on the clock that it was written in
 * @param offset of that clock from UTC, where it was stated
 */
@Internal
public record CalendarTime(LocalDateTime start, Precision precision, @Nullable ZoneOffset offset)
    implements Serializable {

  /** How much of the time was stated. */
  public enum Precision {
    MONTH,
    DAY,
    TIME
  }

  private static final Pattern CLOCK =
      Pattern.compile(
          "[t ](\\d\\d?):(\\d\\d)(?::(\\d\\d)([.,]\\d+)?)? ?([ap]m)? ?"
              + "(z|utc|gmt|[+-]\\d\\d(?::?\\d\\d)?)?$");
  private static final Pattern MONTH = Pattern.compile("\\d{4}-\\d\\d");

  public static CalendarTime of(YearMonth month) {
    return new CalendarTime(month.atDay(1).atStartOfDay(), Precision.MONTH, null);
  }

  public static CalendarTime of(LocalDate day) {
    return new CalendarTime(day.atStartOfDay(), Precision.DAY, null);
  }

  public static CalendarTime of(LocalDateTime time) {
    return new CalendarTime(time, Precision.TIME, null);
  }

  public static @Nullable CalendarTime ofNullable(@Nullable LocalDate day) {
    return day == null ? null : of(day);
  }

  /** Reads 2006-04, 2006-04-05, or such a day with any usual time; null for anything else. */
  public static @Nullable CalendarTime parse(String text) {
    try {
      return MONTH.matcher(text).matches()
          ? of(YearMonth.parse(text))
          : on(LocalDate.parse(withoutClock(text)), text);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** The text before any time of day, in lower case. */
  public static String withoutClock(String text) {
    return CLOCK.matcher(text.toLowerCase(Locale.ROOT)).replaceFirst("");
  }

  /** The day with the time that ends the text, if one does; null if no clock shows that time. */
  public static @Nullable CalendarTime on(LocalDate day, String text) {
    Matcher clock = CLOCK.matcher(text.toLowerCase(Locale.ROOT));
    if (!clock.find()) {
      return of(day);
    }
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(5) != null && hour <= 12) {
      hour = hour % 12 + (clock.group(5).equals("pm") ? 12 : 0);
    }
    int minute = Integer.parseInt(clock.group(2));
    int second = clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3));
    String fraction = clock.group(4) == null ? "" : clock.group(4).substring(1);
    int nanos = Integer.parseInt((fraction + "000000000").substring(0, 9));
    String zone = clock.group(6);
    try {
      return new CalendarTime(
          hour == 24 && minute + second + nanos == 0
              ? day.plusDays(1).atStartOfDay()
              : day.atTime(hour, minute, second, nanos),
          Precision.TIME,
          zone == null ? null : zone.matches("[a-z]+") ? ZoneOffset.UTC : ZoneOffset.of(zone));
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** The day as written; of a month, its first. */
  public LocalDate date() {
    return start.toLocalDate();
  }

  public boolean isMonth() {
    return precision == Precision.MONTH;
  }

  /** Whether it states a time other than midnight. */
  public boolean hasTimeOfDay() {
    return !start.toLocalTime().equals(LocalTime.MIDNIGHT);
  }

  /** Without any time of day. */
  public CalendarTime wholeDay() {
    return precision == Precision.TIME ? of(date()) : this;
  }

  /** A day as its midnight, to stand among times of day. */
  public CalendarTime asTime() {
    return precision == Precision.DAY ? of(start) : this;
  }

  /** The same instant on another zone's clock. A time that states no zone stays as it is. */
  public CalendarTime in(ZoneId zone) {
    if (offset == null) {
      return this;
    }
    var moved = start.atOffset(offset).atZoneSameInstant(zone);
    return new CalendarTime(moved.toLocalDateTime(), precision, moved.getOffset());
  }

  /** As {@link #in}, but a time of day that states no offset is taken to be on that clock. */
  public CalendarTime onClockOf(@Nullable ZoneId zone) {
    if (zone == null || precision != Precision.TIME) {
      return this;
    }
    return offset == null
        ? new CalendarTime(start, precision, zone.getRules().getOffset(start))
        : in(zone);
  }

  /** Whether the two are of one day, or one is the month that holds the other. */
  public boolean sharesDayWith(CalendarTime other) {
    return (isMonth() || other.isMonth())
        ? YearMonth.from(start).equals(YearMonth.from(other.start))
        : date().equals(other.date());
  }

  /** In ISO 8601, which {@link #parse} reads back. */
  @Override
  public String toString() {
    return switch (precision) {
      case MONTH -> YearMonth.from(start).toString();
      case DAY -> date().toString();
      case TIME ->
          DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(start) + (offset == null ? "" : offset);
    };
  }
}
