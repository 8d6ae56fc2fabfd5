package org.shaplm.spark;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.FileNames;
import org.shaplm.io.raster.RasterVariable;
import org.shaplm.io.station.Selection;

/** Pairs models with the dates of rasters. */
@Internal
public final class MapDays {
  private MapDays() {}

  /**
   * A map for each group, from the rasters of the group's date. A model that stands for all dates
   * gets a map for each date on which a raster starts.
   *
   * @param only the group whose model stands for all dates, if there is one
   */
  public static List<MapJob.Day> of(
      List<String> groups, @Nullable String only, List<RasterVariable> rasters, Selection dates) {
    List<RasterVariable> dated =
        rasters.stream().filter(raster -> !raster.files().isStatic()).toList();
    List<MapJob.Day> days = new ArrayList<>();
    if (only != null && !dated.isEmpty()) {
      dated.stream()
          .flatMap(raster -> raster.files().starts().stream())
          .distinct()
          .sorted()
          .forEach(date -> days.add(new MapJob.Day(date.toString(), only, date)));
    } else {
      for (Map.Entry<String, String> group :
          FileNames.distinct(only == null ? groups : List.of(only)).entrySet()) {
        LocalDate date = dateOf(group.getKey());
        if (date == null && !dated.isEmpty()) {
          throw new InputException(
              "The files of "
                  + dated.get(0).name()
                  + " have dates, but the group \""
                  + group.getKey()
                  + "\" is not a date. Pick a model with --use GROUP, or add --static "
                  + dated.get(0).name()
                  + ".");
        }
        days.add(new MapJob.Day(group.getValue(), group.getKey(), date));
      }
    }
    days.removeIf(day -> day.date() == null ? dates.limitsDates() : !dates.covers(day.date()));
    if (days.isEmpty()) {
      throw new InputException("No date to map lies between --from and --to.");
    }
    return days;
  }

  private static @Nullable LocalDate dateOf(String group) {
    try {
      return LocalDate.parse(group);
    } catch (DateTimeParseException e) {
      return null;
    }
  }
}
