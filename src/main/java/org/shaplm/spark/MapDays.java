package org.shaplm.spark;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.CalendarTime.Precision;
import org.shaplm.io.FileNames;
import org.shaplm.io.raster.RasterVariable;
import org.shaplm.io.station.Selection;

/** Pairs models with the dates of rasters. */
@Internal
public final class MapDays {
  private MapDays() {}

  /**
   * A map for each group, from the rasters of the group's month, day or time. A model that stands
   * for all dates gets a map for each time at which a raster starts.
   *
   * @param only the group whose model stands for all dates, if there is one
   */
  public static List<MapJob.Day> of(
      List<String> groups, @Nullable String only, List<RasterVariable> rasters, Selection dates) {
    List<RasterVariable> dated =
        rasters.stream().filter(raster -> !raster.files().isStatic()).toList();
    List<MapJob.Day> days =
        new ArrayList<>(
            only != null && !dated.isEmpty()
                ? ofRasters(only, dated)
                : ofGroups(only == null ? groups : List.of(only), dated));
    days.removeIf(day -> day.time() == null ? dates.limitsDates() : !dates.includes(day.time()));
    if (days.isEmpty()) {
      throw new InputException("No date to map lies between --from and --to.");
    }
    return days;
  }

  /** The maps follow the rasters that are dated most finely. */
  private static List<MapJob.Day> ofRasters(String group, List<RasterVariable> dated) {
    List<CalendarTime> all =
        dated.stream().flatMap(raster -> raster.files().times().stream()).toList();
    Precision finest =
        all.stream().map(CalendarTime::precision).max(Comparator.naturalOrder()).orElseThrow();
    return all.stream()
        .filter(time -> time.precision() == finest)
        .distinct()
        .sorted(Comparator.comparing(CalendarTime::start))
        .map(time -> MapJob.Day.at(time.toString().replace(":", ""), group, time))
        .toList();
  }

  private static List<MapJob.Day> ofGroups(List<String> groups, List<RasterVariable> dated) {
    // Among times of day, fit names the group of midnight by its date alone.
    List<CalendarTime> timed =
        groups.stream()
            .map(CalendarTime::parse)
            .filter(Objects::nonNull)
            .filter(CalendarTime::hasTimeOfDay)
            .toList();
    List<MapJob.Day> days = new ArrayList<>();
    for (Map.Entry<String, String> group : FileNames.distinct(groups).entrySet()) {
      CalendarTime time = CalendarTime.parse(group.getKey());
      if (time == null && !dated.isEmpty()) {
        throw new InputException(
            "The files of "
                + dated.get(0).name()
                + " have dates, but the group \""
                + group.getKey()
                + "\" is not a date. Pick a model with --use GROUP; or, if one raster holds for all"
                + " groups, give that alone with --static "
                + dated.get(0).name()
                + ".");
      }
      days.add(
          MapJob.Day.at(
              group.getValue(), group.getKey(), time == null ? null : among(timed, time)));
    }
    return days;
  }

  /** Makes a day its midnight, on the clock of the nearest time of day if there is one. */
  private static CalendarTime among(List<CalendarTime> timed, CalendarTime time) {
    if (time.precision() != Precision.DAY) {
      return time;
    }
    return timed.stream()
        .min(Comparator.comparing(other -> Duration.between(other.start(), time.start()).abs()))
        .map(nearest -> time.asTime().onClockOf(nearest.offset()))
        .orElse(time);
  }
}
