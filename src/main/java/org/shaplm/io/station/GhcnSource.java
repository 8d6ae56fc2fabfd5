package org.shaplm.io.station;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Column;
import org.shaplm.io.Storage;
import org.shaplm.io.raster.Crs;

/** One element of GHCN-Daily, from by_year and .dly files in any mixture. */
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
  private final Map<String, GhcnStation> stations;

  /** Lists the data files, given as files, folders or globs, and reads the station list. */
  public GhcnSource(Storage storage, List<String> patterns, String stationList, String element) {
    this.element = element.toUpperCase(Locale.ROOT);
    if (!this.element.matches("[A-Z0-9]{4}")) {
      throw new InputException(
          "--element takes one four-letter code, such as TMAX, not " + element + ".");
    }
    String list = storage.absolute(stationList);
    stations = GhcnStation.readAll(storage, list);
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
          "There is no by_year or .dly file in " + String.join(", ", patterns) + ".");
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
        Column.number(element.toLowerCase(Locale.ROOT) + Unit.of(element).suffix()));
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
    return new GhcnCursor(
        new Lines(storage, files[part]),
        part,
        element,
        Unit.of(element).stored(),
        stations,
        selection,
        dropped);
  }
}
