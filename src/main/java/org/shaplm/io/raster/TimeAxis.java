package org.shaplm.io.raster;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.CalendarTime;

/**
 * Dates the steps of a CF time axis. Its bounds, or else its spacing, tell whether they are months,
 * days or times of day: Daymet stamps a day at noon, and CMIP a month in its middle.
 */
final class TimeAxis {
  private TimeAxis() {}

  /**
   * A time for each value; null where {@link CfTime#at} has none.
   *
   * @param bounds the start and the end of each step, or nothing
   */
  static List<@Nullable CalendarTime> of(CfTime units, double[] values, double[] bounds) {
    boolean bounded = bounds.length == 2 * values.length;
    double[] sorted = Arrays.stream(values).filter(v -> units.at(v) != null).sorted().toArray();
    double[] gaps = new double[Math.max(0, sorted.length - 1)];
    Arrays.setAll(gaps, k -> units.days(sorted[k + 1] - sorted[k]));
    double shortest = Arrays.stream(gaps).min().orElse(0);
    boolean monthlyBounds =
        bounded && IntStream.range(0, values.length).allMatch(k -> spansMonth(units, bounds, k));
    boolean monthly = monthlyBounds || (isMonthLong(shortest) && followsMonths(units, sorted));
    List<@Nullable CalendarTime> times = new ArrayList<>();
    for (int k = 0; k < values.length; k++) {
      CalendarTime time = units.at(values[k]);
      double days = bounded ? units.days(bounds[2 * k + 1] - bounds[2 * k]) : 0;
      // A mean is often stamped with its end, and a composite holds from its start.
      if (days > 1.5 || (days > 0.99 && values[k] >= bounds[2 * k + 1] && endsDay(time))) {
        time = units.at(bounds[2 * k]);
      }
      if (time != null && monthly) {
        time = CalendarTime.of(YearMonth.from(time.date()));
      } else if (time != null && (gaps.length == 0 ? days : shortest) > 0.99) {
        time = time.wholeDay();
      }
      times.add(time);
    }
    return times;
  }

  private static boolean endsDay(@Nullable CalendarTime time) {
    return time == null || !time.hasTimeOfDay();
  }

  private static boolean isMonthLong(double days) {
    return days > 26.9 && days < 31.1;
  }

  private static boolean spansMonth(CfTime units, double[] bounds, int step) {
    CalendarTime start = units.at(bounds[2 * step]);
    return start != null
        && start.date().getDayOfMonth() == 1
        && isMonthLong(units.days(bounds[2 * step + 1] - bounds[2 * step]));
  }

  /** Whether all lie on the first day of a month, all in its middle, or all at its end. */
  private static boolean followsMonths(CfTime units, double[] values) {
    int[] days =
        Arrays.stream(values)
            .mapToInt(value -> Objects.requireNonNull(units.at(value)).date().getDayOfMonth())
            .toArray();
    return Arrays.stream(days).allMatch(day -> day == 1)
        || Arrays.stream(days).allMatch(day -> day >= 14 && day <= 17)
        || Arrays.stream(days).allMatch(day -> day >= 28);
  }
}
