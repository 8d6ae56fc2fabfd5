package org.shaplm.io.raster;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;

/** A variable's files by date: daily, composites that hold for some days, or static. */
@Internal
public final class RasterSeries implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A static raster starts before all dates and never ends. */
  private final TreeMap<LocalDate, List<String>> byStart = new TreeMap<>();

  private final long validDays;

  private RasterSeries(long validDays) {
    this.validDays = validDays;
  }

  /** Tiles that hold on every date, whatever their names say. */
  public static RasterSeries timeless(List<String> files) {
    RasterSeries series = new RasterSeries(Long.MAX_VALUE);
    series.byStart.put(LocalDate.MIN, files.stream().distinct().sorted().toList());
    return series;
  }

  /** Dates the files by their names. They are static when no name has a date. */
  public static RasterSeries of(List<String> files, int validDays) {
    if (files.stream().allMatch(file -> FileDates.in(file).isEmpty())) {
      return timeless(files);
    }
    RasterSeries series = new RasterSeries(validDays);
    for (String file : files.stream().distinct().sorted().toList()) {
      Optional<LocalDate> start = FileDates.in(file);
      if (start.isEmpty()) {
        throw new InputException(
            "The raster "
                + file
                + " has no date in its name, though others of its variable do. Narrow the"
                + " pattern, or name it with A2010355, 2010-12-21, 2010_12_21 or 20101221.");
      }
      series.byStart.computeIfAbsent(start.get(), date -> new ArrayList<>()).add(file);
    }
    return series;
  }

  public boolean isStatic() {
    return byStart.containsKey(LocalDate.MIN);
  }

  /** The tiles that hold on a date. Of composites that overlap, as at New Year, the later wins. */
  public List<String> on(@Nullable LocalDate date) {
    LocalDate day = date == null ? LocalDate.MIN : date;
    Map.Entry<LocalDate, List<String>> latest = byStart.floorEntry(day);
    return latest != null && ChronoUnit.DAYS.between(latest.getKey(), day) < validDays
        ? List.copyOf(latest.getValue())
        : List.of();
  }

  /** The date on which each set of tiles starts to hold. */
  public List<LocalDate> starts() {
    return List.copyOf(byStart.keySet());
  }

  /** For example "46 files from 2006-01-01 to 2006-12-27, each valid for 8 days". */
  @Override
  public String toString() {
    int count = byStart.values().stream().mapToInt(List::size).sum();
    String files = count + (count == 1 ? " file" : " files");
    return isStatic()
        ? files + ", static"
        : files
            + " from "
            + byStart.firstKey()
            + " to "
            + byStart.lastKey()
            + ", each valid for "
            + validDays
            + (validDays == 1 ? " day" : " days");
  }
}
