package org.shaplm.io.station;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Reads a GHCN-Daily file. A by_year line holds one value, and a .dly line a month of them. */
final class GhcnCursor implements StationSource.Cursor {
  private static final int MISSING = -9999;
  private static final int BY_YEAR_COMMAS = 7;
  private static final int DLY_FIRST_DAY = 21;
  private static final int DLY_DAY_WIDTH = 8;
  private static final int DLY_LENGTH = DLY_FIRST_DAY + 31 * DLY_DAY_WIDTH;
  private static final String OTHER_ELEMENT = "another element";

  private final Lines lines;
  private final long firstOrder;
  private final String element;
  private final double storedPerUnit;
  private final Map<String, GhcnStation> stations;
  private final Selection selection;
  private final Dropped dropped;
  private final Queue<StationRow> ready = new ArrayDeque<>();

  GhcnCursor(
      Lines lines,
      int part,
      String element,
      double storedPerUnit,
      Map<String, GhcnStation> stations,
      Selection selection,
      Dropped dropped) {
    this.lines = lines;
    this.firstOrder = (long) part << Integer.SIZE;
    this.element = element;
    this.storedPerUnit = storedPerUnit;
    this.stations = stations;
    this.selection = selection;
    this.dropped = dropped;
  }

  @Override
  public @Nullable StationRow next() {
    while (ready.isEmpty()) {
      String line = lines.next();
      if (line == null) {
        return null;
      }
      try {
        read(line);
      } catch (NumberFormatException | DateTimeException e) {
        throw lines.refusal("a date or a value is damaged; download the file again");
      }
    }
    return ready.remove();
  }

  private void read(String line) {
    if (line.startsWith(",", GhcnStation.ID_LENGTH) && isByYear(line)) {
      readValue(line);
    } else if (line.length() >= DLY_LENGTH - 3 && line.stripTrailing().length() <= DLY_LENGTH) {
      // An editor may have trimmed the last day's three blank flags.
      readMonth(line + "   ");
    } else if (!line.startsWith("ID,DATE,")) {
      throw lines.refusal(whyNot(line));
    }
  }

  private String whyNot(String line) {
    if (line.matches("\"?STATION\"?,.*")) {
      return "it is the header of NOAA's CSV with a column for each element, and --ghcn reads"
          + " by_year and .dly files. Download those, or give such a table as --input;"
          + " NOAA's files by station hold tenths";
    }
    // Only a line that starts as GHCN's do, or follows such lines, can be the stump of one.
    return line.matches("[A-Z]{2}[\\w-]{9}(,\\d{8},[A-Z]\\w{3},|\\d{6}[A-Z]\\w{3}).*")
            || lines.number() > 1
        ? "it is cut off or damaged; download the file again"
        : "it is neither a by_year nor a .dly line; give any other table as --input";
  }

  private static boolean isByYear(String line) {
    int commas = 0;
    for (int i = 0; i < line.length(); i++) {
      commas += line.charAt(i) == ',' ? 1 : 0;
    }
    return commas == BY_YEAR_COMMAS && line.startsWith(",", 20) && line.startsWith(",", 25);
  }

  private void readValue(String line) {
    if (!line.startsWith(element, 21)) {
      dropped.add(null, OTHER_ELEMENT);
      return;
    }
    String[] fields = line.split(",", -1);
    LocalDate date = LocalDate.of(number(line, 12, 16), number(line, 16, 18), number(line, 18, 20));
    offer(fields[0], date, Integer.parseInt(fields[3].strip()), !fields[5].isBlank());
  }

  private void readMonth(String line) {
    String id = line.substring(0, GhcnStation.ID_LENGTH);
    YearMonth month = YearMonth.of(number(line, 11, 15), number(line, 15, 17));
    boolean wanted = line.startsWith(element, 17);
    for (int day = 1; day <= month.lengthOfMonth(); day++) {
      int at = DLY_FIRST_DAY + DLY_DAY_WIDTH * (day - 1);
      if (wanted) {
        offer(id, month.atDay(day), number(line, at, at + 5), line.charAt(at + 6) != ' ');
      } else {
        dropped.add(null, OTHER_ELEMENT);
      }
    }
  }

  private void offer(String id, LocalDate date, int value, boolean flagged) {
    GhcnStation station = stations.get(id);
    if (!selection.covers(date)) {
      dropped.add(null, Selection.OTHER_DATE);
    } else if (value == MISSING) {
      dropped.add(date, "no value (-9999)");
    } else if (flagged) {
      dropped.add(date, "failed a GHCN quality check");
    } else if (station == null) {
      dropped.add(date, "not in the station list");
    } else if (!selection.covers(station.lon(), station.lat())) {
      dropped.add(date, Selection.OTHER_PLACE);
    } else {
      @Nullable Object[] cells = {
        station.id(),
        date.toString(),
        station.lon(),
        station.lat(),
        station.elevation(),
        value / storedPerUnit
      };
      ready.add(
          new StationRow(
              date,
              station.lon(),
              station.lat(),
              station.id(),
              firstOrder + lines.number(),
              cells));
    }
  }

  private static int number(String line, int from, int to) {
    return Integer.parseInt(line.substring(from, to).strip());
  }

  @Override
  public void close() {
    lines.close();
  }
}
