package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.estimate.design.Scale;

/**
 * The days in the order of time. Every other class counts days in this order.
 *
 * @param source each day's number in the {@link DaySource}
 * @param time in units of the median gap between days
 * @param timed whether the names gave the times, or else only an order
 */
@Internal
public record Timeline(List<String> names, int[] source, double[] time, boolean timed)
    implements Serializable {
  private static final double SECONDS_PER_DAY = 86_400;

  /** Orders days by their names. */
  public static Timeline of(List<String> names) {
    if (new HashSet<>(names).size() < names.size()) {
      throw new InputException("Two days have the same name. Give each day's rows together.");
    }
    double[] given = names.stream().mapToDouble(Timeline::dayNumber).toArray();
    if (Arrays.stream(given).anyMatch(Double::isNaN)) {
      given = names.stream().mapToDouble(Timeline::number).toArray();
    }
    boolean timed = Arrays.stream(given).allMatch(Double::isFinite);
    double[] when = timed ? given : IntStream.range(0, names.size()).asDoubleStream().toArray();
    int[] source =
        IntStream.range(0, when.length)
            .boxed()
            .sorted(Comparator.<Integer>comparingDouble(day -> when[day]).thenComparing(names::get))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] gaps =
        IntStream.range(1, source.length)
            .mapToDouble(day -> when[source[day]] - when[source[day - 1]])
            .filter(gap -> gap > 0)
            .toArray();
    double step = gaps.length == 0 ? 1 : Scale.median(gaps);
    return new Timeline(
        Arrays.stream(source).mapToObj(names::get).toList(),
        source,
        Arrays.stream(source).mapToDouble(day -> (when[day] - when[source[0]]) / step).toArray(),
        timed);
  }

  /** The date with which a name starts, or the first of a month such as 2006-01; else null. */
  public static @Nullable LocalDate date(String name) {
    try {
      if (name.matches("\\d{8}")) {
        return LocalDate.parse(name, DateTimeFormatter.BASIC_ISO_DATE);
      }
      if (name.matches("\\d{4}-\\d\\d")) {
        return YearMonth.parse(name).atDay(1);
      }
      return name.matches("\\d{4}-\\d\\d-\\d\\d([T ].*)?")
          ? LocalDate.parse(name.substring(0, 10))
          : null;
    } catch (DateTimeParseException e) {
      return null;
    }
  }

  int size() {
    return source.length;
  }

  private static double dayNumber(String name) {
    LocalDate date = date(name);
    if (date == null) {
      return Double.NaN;
    }
    double seconds = 0;
    if (name.matches(".{11}\\d\\d:\\d\\d.*")) {
      seconds = 3600 * number(name.substring(11, 13)) + 60 * number(name.substring(14, 16));
    }
    return date.toEpochDay() + seconds / SECONDS_PER_DAY;
  }

  private static double number(String name) {
    return name.matches("-?\\d+(\\.\\d*)?") ? Double.parseDouble(name) : Double.NaN;
  }
}
