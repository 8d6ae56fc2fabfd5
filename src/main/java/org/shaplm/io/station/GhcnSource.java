package org.shaplm.io.station;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Column;
import org.shaplm.io.Storage;
import org.shaplm.io.raster.Crs;

/** One element of GHCN-Daily, from by_year files, .dly files and NOAA's CSV by station, mixed. */
@Internal
public final class GhcnSource implements StationSource {
  private static final long serialVersionUID = 1L;

  /** The unit in a column's name, and how many stored units make one. */
  private record Unit(String suffix, double stored) {
    static Unit of(String element) {
      return switch (element) {
        case "TMAX", "TMIN", "TAVG", "TOBS", "TAXN", "ADPT", "AWBT" -> new Unit("_c", 10);
        case "PRCP", "EVAP", "WESD", "WESF" -> new Unit("_mm", 10);
        case "SNOW", "SNWD" -> new Unit("_mm", 1);
        case "AWND", "WSF1", "WSF2", "WSF5", "WSFG" -> new Unit("_m_s", 10);
        default -> new Unit("_stored", 1);
      };
    }
  }

  private final String[] files;
  private final String element;

  @SuppressWarnings("serial") // A HashMap.
  private final @Nullable Map<String, GhcnStation> stations;

  /** Lists the data files, given as files, folders or globs, and reads any station list. */
  public GhcnSource(
      Storage storage, List<String> patterns, @Nullable String stationList, String element) {
    this.element = element.toUpperCase(Locale.ROOT);
    if (!this.element.matches("[A-Z0-9]{4}")) {
      throw new InputException(
          "--element takes one four-letter code, such as TMAX, not " + element + ".");
    }
    String list = stationList == null ? null : storage.absolute(stationList);
    stations = list == null ? null : GhcnStation.readAll(storage, list);
    files =
        patterns.stream()
            .flatMap(pattern -> storage.files(pattern).stream())
            .map(storage::absolute)
            .filter(
                file ->
                    !file.equals(list)
                        && !Storage.name(file).matches("(ghcnd-|readme|status).*\\.txt"))
            .distinct()
            .toArray(String[]::new);
    if (files.length == 0) {
      throw new InputException(
          "There is no file of GHCN-Daily in " + String.join(", ", patterns) + ".");
    }
    if (stations == null && !StationCsvCursor.recognises(storage, files[0])) {
      throw GhcnRows.needsStations(files[0]);
    }
  }

  @Override
  public List<Column> columns() {
    return List.of(
        Column.text("station"),
        Column.text("date"),
        Column.number("lon"),
        Column.number("lat"),
        Column.number("elev_m"),
        Column.number(element.toLowerCase(Locale.ROOT) + Unit.of(element).suffix()),
        Column.text("obs_time"),
        Column.number("morning"));
  }

  @Override
  public Crs crs() {
    return Crs.LON_LAT;
  }

  @Override
  public boolean hasDates() {
    return true;
  }

  @Override
  public int parts() {
    return files.length;
  }

  @Override
  public Cursor open(int part, Storage storage, Selection selection, Dropped dropped) {
    GhcnRows rows =
        new GhcnRows(part, element, Unit.of(element).stored(), stations, selection, dropped);
    Cursor byStation = StationCsvCursor.open(storage, files[part], rows);
    return byStation == null ? new GhcnCursor(new Lines(storage, files[part]), rows) : byStation;
  }
}
