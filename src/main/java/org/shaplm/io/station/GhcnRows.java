package org.shaplm.io.station;

import java.time.LocalDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/**
 * Makes GHCN-Daily's values into rows, whatever the layout of their file.
 *
 * @param stations null if the user named no station list
 */
record GhcnRows(
    int part,
    String element,
    double storedPerUnit,
    @Nullable Map<String, GhcnStation> stations,
    Selection selection,
    Dropped dropped) {
  static final int MISSING = -9999;
  static final String OTHER_ELEMENT = "another element";

  /** A thermometer that is read in these hours mostly holds the previous afternoon's maximum. */
  private static final int MORNING_FROM = 400;

  private static final int MORNING_TO = 1100;

  /**
   * One value of the element.
   *
   * @param time of observation as HHMM; empty if none was reported, null if the layout has none
   */
  record Reading(LocalDate date, int value, boolean flagged, @Nullable String time) {}

  static InputException needsStations(String file) {
    return new InputException(
        file + " has no coordinates, so --ghcn needs --stations, the path of ghcnd-stations.txt.");
  }

  /** Null if the list lacks the station. */
  @Nullable GhcnStation listed(String id, String file) {
    if (stations == null) {
      throw needsStations(file);
    }
    return stations.get(id);
  }

  /** Null if the reading is dropped, and then it is counted. */
  @Nullable StationRow row(@Nullable GhcnStation station, Reading reading, long line) {
    LocalDate date = reading.date();
    if (!selection.covers(date)) {
      dropped.add(null, Selection.OTHER_DATE);
    } else if (reading.value() == MISSING) {
      dropped.add(date, "no value (-9999)");
    } else if (reading.flagged()) {
      dropped.add(date, "failed a GHCN quality check");
    } else if (station == null) {
      dropped.add(date, "not in the station list");
    } else if (!selection.covers(station.lon(), station.lat())) {
      dropped.add(date, Selection.OTHER_PLACE);
    } else {
      String time = reading.time();
      // 9999 is the code for an unknown time, and a spreadsheet drops the leading zero.
      int clock = time == null || time.isEmpty() ? Integer.MAX_VALUE : Integer.parseInt(time);
      @Nullable Object[] cells = {
        station.id(),
        date.toString(),
        station.lon(),
        station.lat(),
        station.elevation(),
        reading.value() / storedPerUnit,
        clock < 0 || clock > 2400 ? null : Integer.toString(10_000 + clock).substring(1),
        time == null ? null : (Object) (clock >= MORNING_FROM && clock <= MORNING_TO ? 1.0 : 0.0)
      };
      long order = ((long) part << Integer.SIZE) + line;
      return new StationRow(date, station.lon(), station.lat(), station.id(), order, cells);
    }
    return null;
  }
}
