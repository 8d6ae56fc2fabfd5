package org.shaplm.io.station;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Column;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.FillCodes;
import org.shaplm.io.Storage;
import org.shaplm.io.TableWriter;
import org.shaplm.io.raster.Locations;
import org.shaplm.io.raster.RasterSampler;
import org.shaplm.io.raster.RasterVariable;
import org.shaplm.io.raster.Samples;

/**
 * Adds to each row the value of each raster at its station, a day at a time.
 *
 * @param keepGaps whether a row that lacks a raster value stays, with an empty cell
 */
@Internal
public record RasterJoin(StationSource source, List<RasterVariable> rasters, boolean keepGaps)
    implements Serializable {

  public RasterJoin {
    for (RasterVariable raster : rasters) {
      if (source.columns().stream()
          .anyMatch(column -> column.name().equalsIgnoreCase(raster.name()))) {
        throw new InputException(
            "The stations already have a column "
                + raster.name()
                + "; give the raster another name.");
      }
      if (!source.hasDates() && !raster.files().isStatic()) {
        throw new InputException(
            "The files of "
                + raster.name()
                + " have dates and the table has none. Name its column with"
                + " --date; or, if one raster holds for all rows, give that alone with --static "
                + raster.name()
                + ".");
      }
    }
  }

  public List<Column> columns() {
    List<Column> columns = new ArrayList<>(source.columns());
    rasters.forEach(raster -> columns.add(Column.number(raster.name())));
    return columns;
  }

  /** Joins all the rows of one date, which may come in any order. */
  public Day join(Iterable<StationRow> unordered, Storage storage, Dropped dropped) {
    List<StationRow> rows = withoutRepeats(unordered, dropped);
    List<@Nullable CalendarTime> times = new ArrayList<>();
    rows.forEach(row -> times.add(row.time()));
    Locations stations =
        new Locations(
            source.crs(),
            rows.stream().mapToDouble(StationRow::x).toArray(),
            rows.stream().mapToDouble(StationRow::y).toArray());
    List<Samples> samples = new ArrayList<>();
    for (RasterVariable raster : rasters) {
      samples.add(RasterSampler.sampleAt(raster, stations, times, storage));
    }
    List<Integer> kept = new ArrayList<>();
    Map<String, Long> gaps = new HashMap<>();
    for (int row = 0; row < rows.size(); row++) {
      String gap = keepGaps ? null : firstGap(samples, row);
      if (gap == null) {
        kept.add(row);
      } else {
        gaps.merge(gap, 1L, Long::sum);
      }
    }
    gaps.forEach((reason, count) -> dropped.addAt(times.get(0), reason, count));
    return new Day(rows, samples, kept);
  }

  private static List<StationRow> withoutRepeats(Iterable<StationRow> unordered, Dropped dropped) {
    List<StationRow> sorted = new ArrayList<>();
    unordered.forEach(sorted::add);
    sorted.sort(Comparator.comparing(StationRow::key).thenComparingLong(StationRow::order));
    List<StationRow> rows = new ArrayList<>();
    String previous = "";
    for (StationRow row : sorted) {
      if (row.key().isEmpty() || !row.key().equals(previous)) {
        rows.add(row);
      } else {
        dropped.add(row.date(), "repeats an earlier row's station and date");
      }
      previous = row.key();
    }
    return rows;
  }

  private @Nullable String firstGap(List<Samples> samples, int row) {
    for (int k = 0; k < samples.size(); k++) {
      Samples.Gap gap = samples.get(k).gap(row);
      if (gap != null) {
        return rasters.get(k).name() + ": " + gap.reason();
      }
    }
    return null;
  }

  /** A date's rows, each raster's values at them, and the indices of the rows to write. */
  public record Day(List<StationRow> rows, List<Samples> samples, List<Integer> kept) {
    /** What a raster stores at the rows that are written. */
    public FillCodes fills(int raster) {
      FillCodes fills = new FillCodes();
      for (int row : kept) {
        if (samples.get(raster).gap(row) == null) {
          fills.add(samples.get(raster).stored(row), () -> describe(rows.get(row)));
        }
      }
      return fills;
    }

    private static String describe(StationRow row) {
      return (row.key().isEmpty() ? "" : row.key() + " ")
          + ("at (" + CsvWriter.format(row.x()) + ", " + CsvWriter.format(row.y()) + ")")
          + (row.date() == null ? "" : " on " + row.time());
    }

    public void writeTo(TableWriter table) throws IOException {
      for (int row : kept) {
        for (Object cell : rows.get(row).cells()) {
          if (cell instanceof Double number) {
            table.number(number);
          } else if (cell instanceof String text) {
            table.text(text);
          } else {
            table.missing();
          }
        }
        for (Samples raster : samples) {
          table.optional(raster.value(row));
        }
        table.endRow();
      }
    }
  }
}
