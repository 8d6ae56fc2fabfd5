package org.shaplm.io.raster;

import java.io.Serializable;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;

/**
 * A variable's layers by time: static, monthly, daily, composites that hold for some days, or
 * several to a day.
 */
@Internal
public final class RasterSeries implements Serializable {
  private static final long serialVersionUID = 2L;

  private static final int LONGEST_STEP_HOURS = 12;

  /** A static raster starts before all dates and never ends. */
  private final TreeMap<LocalDate, List<Slice>> byStart = new TreeMap<>();

  /** Filled only where layers follow each other within hours. */
  private final TreeMap<LocalDateTime, List<Slice>> byTime = new TreeMap<>();

  private final int validDays;
  private final boolean monthly;
  private final Duration step;
  private final String[] warnings;

  /** The date that a static series seems to be of. */
  private final @Nullable CalendarTime apparent;

  /** Either all slices have a time, or none. */
  RasterSeries(List<Slice> slices, int validDays, List<String> warnings) {
    this(slices, validDays, warnings, null);
  }

  private RasterSeries(
      List<Slice> slices, int validDays, List<String> warnings, @Nullable CalendarTime apparent) {
    this.apparent = apparent;
    this.validDays = validDays;
    this.warnings = warnings.toArray(String[]::new);
    boolean dated = slices.stream().anyMatch(slice -> slice.time() != null);
    monthly = slices.stream().anyMatch(slice -> slice.time() != null && slice.time().isMonth());
    for (Slice slice : slices) {
      CalendarTime time = slice.time();
      if (dated && (time == null || time.isMonth() != monthly)) {
        throw new InputException(
            "The raster "
                + slice.file()
                + (time == null
                    ? " has no date in its name, though others of its variable do. Narrow the"
                        + " pattern, or name it with A2010355, 2010-12-21, 2010_12_21 or 20101221."
                    : " is dated by a day, and others of its variable by a month. Narrow the"
                        + " pattern."));
      }
      LocalDateTime start = time == null ? LocalDateTime.MIN : time.start();
      byStart.computeIfAbsent(start.toLocalDate(), day -> new ArrayList<>()).add(slice);
      byTime.computeIfAbsent(start, unused -> new ArrayList<>()).add(slice);
    }

    step =
        byTime.keySet().stream()
            .skip(1)
            .map(time -> Duration.between(byTime.lowerKey(time), time))
            .min(Duration::compareTo)
            .orElse(Duration.ZERO);
    if ((byTime.size() == byStart.size() && step.toHours() > LONGEST_STEP_HOURS)
        || byTime.size() == 1) {
      byTime.clear();
    }
  }

  /** Tiles that hold on every date, whatever their names say. */
  public static RasterSeries timeless(List<String> files) {
    return new RasterSeries(
        files.stream()
            .distinct()
            .sorted()
            .map(file -> new Slice(file, Slice.UNSEEN, null))
            .toList(),
        1,
        List.of());
  }

  /** Dates the files by their names alone. They are static when no name has a date. */
  public static RasterSeries of(List<String> files, int validDays) {
    return inferred(
        files.stream()
            .distinct()
            .sorted()
            .map(file -> new Slice(file, Slice.UNSEEN, NameDates.ofFile(file)))
            .toList(),
        validDays,
        List.of());
  }

  /**
   * A series from dates that the user did not state. One layer is static unless its name is
   * certainly a date: dem_200604 and pop_2020_100 are dated only among others like them.
   */
  static RasterSeries inferred(List<Slice> slices, int validDays, List<String> warnings) {
    if (slices.stream().map(Slice::time).distinct().count() != 1
        || slices.stream().map(Slice::file).anyMatch(NameDates::isCertain)) {
      return new RasterSeries(slices, validDays, warnings);
    }
    return new RasterSeries(
        slices.stream().map(slice -> slice.at(null)).toList(),
        validDays,
        warnings,
        slices.get(0).time());
  }

  /** A warning, if the series is static but seems to be of a date that some of these are not. */
  Optional<String> misdating(String variable, List<CalendarTime> times) {
    CalendarTime own = apparent;
    if (own == null) {
      return Optional.empty();
    }
    return times.stream()
        .filter(time -> !own.sharesDayWith(time))
        .filter(
            time ->
                time.date().isBefore(own.date())
                    || ChronoUnit.DAYS.between(own.date(), time.date()) >= validDays)
        .findFirst()
        .map(
            time ->
                (at(null).get(0) + " seems to be of " + own + ", but is read as static, and so")
                    + (" also for " + time + ". " + remedy(variable, own)));
  }

  static String remedy(String variable, CalendarTime own) {
    return ("Add --dates " + variable + "=" + own + " if it holds only then,")
        + (" or --static " + variable + " if it holds always.");
  }

  public boolean isStatic() {
    return byStart.containsKey(LocalDate.MIN);
  }

  /** The tiles that hold on a date. Of composites that overlap, as at New Year, the later wins. */
  public List<String> on(@Nullable LocalDate date) {
    return at(CalendarTime.ofNullable(date));
  }

  /** The tiles that hold in a month, on a day or at a time. */
  public List<String> at(@Nullable CalendarTime time) {
    return slices(time).stream().map(Slice::file).toList();
  }

  List<Slice> slices(@Nullable CalendarTime time) {
    if (isStatic() || time == null) {
      return byStart.getOrDefault(LocalDate.MIN, List.of());
    }
    if (time.isMonth()) {
      return ofMonth(time);
    }
    if (!byTime.isEmpty() && time.precision() == CalendarTime.Precision.TIME) {
      return nearest(time.in(ZoneOffset.UTC).start());
    }
    Map.Entry<LocalDate, List<Slice>> latest = byStart.floorEntry(time.date());
    if (latest == null) {
      return List.of();
    }
    boolean holds =
        ChronoUnit.DAYS.between(latest.getKey(), time.date()) < validDays
            || (monthly && YearMonth.from(latest.getKey()).equals(YearMonth.from(time.date())));
    return holds ? latest.getValue() : List.of();
  }

  /** Monthly products are often named after the first day of their month. */
  private List<Slice> ofMonth(CalendarTime month) {
    for (Map.Entry<LocalDate, List<Slice>> start : byStart.entrySet()) {
      if (start.getKey().getDayOfMonth() != 1) {
        throw new InputException(
            month
                + " is a month, but "
                + start.getValue().get(0).file()
                + " is of "
                + start.getKey()
                + ". Give rasters of whole months, named like lst_2006-04.tif.");
      }
    }
    Map.Entry<LocalDate, List<Slice>> latest = byStart.floorEntry(month.date());
    return latest != null && ChronoUnit.DAYS.between(latest.getKey(), month.date()) < validDays
        ? latest.getValue()
        : List.of();
  }

  /** Within half a step; midway between two, the earlier. */
  private List<Slice> nearest(LocalDateTime time) {
    Duration half = step.dividedBy(2);
    Map.Entry<LocalDateTime, List<Slice>> first = byTime.ceilingEntry(time.minus(half));
    return first == null || first.getKey().isAfter(time.plus(half)) ? List.of() : first.getValue();
  }

  /** The date on which each set of tiles starts to hold. */
  public List<LocalDate> starts() {
    return List.copyOf(byStart.keySet());
  }

  /** As {@link #starts}, but as months or times of day where the rasters are so dated. */
  public List<CalendarTime> times() {
    if (!byTime.isEmpty()) {
      return byTime.keySet().stream().map(CalendarTime::of).toList();
    }
    return byStart.keySet().stream()
        .map(day -> monthly ? CalendarTime.of(YearMonth.from(day)) : CalendarTime.of(day))
        .toList();
  }

  /** Whether a file holds several times, which are then read fastest in their order. */
  public boolean hasStacks() {
    List<Slice> slices = byStart.values().stream().flatMap(List::stream).toList();
    return slices.stream().map(Slice::file).distinct().count() < slices.size();
  }

  List<String> warnings() {
    return List.of(warnings);
  }

  /** For example "46 files from 2006-01-01 to 2006-12-27, each valid for 8 days". */
  @Override
  public String toString() {
    List<Slice> slices = byStart.values().stream().flatMap(List::stream).toList();
    long count = slices.stream().map(Slice::file).distinct().count();
    String files =
        (slices.size() > count ? slices.size() + " bands of " : "")
            + count
            + (count == 1 ? " file" : " files");
    if (isStatic()) {
      return files + ", static";
    }
    List<CalendarTime> times = times();
    String span = files + " from " + times.get(0) + " to " + times.get(times.size() - 1);
    if (!byTime.isEmpty()) {
      return span + " UTC, each valid within " + step.toSeconds() / 120 + " minutes";
    }
    return span
        + ", each valid for "
        + (validDays > 1 ? validDays + " days" : monthly ? "its month" : "1 day");
  }
}
