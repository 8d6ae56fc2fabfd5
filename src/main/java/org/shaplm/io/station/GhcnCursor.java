package org.shaplm.io.station;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Reads a GHCN-Daily file. A by_year line holds one value, and a .dly line a month of them. */
final class GhcnCursor implements StationSource.Cursor {
  private static final int BY_YEAR_COMMAS = 7;
  private static final int DLY_FIRST_DAY = 21;
  private static final int DLY_DAY_WIDTH = 8;
  private static final int DLY_LENGTH = DLY_FIRST_DAY + 31 * DLY_DAY_WIDTH;

  private final Lines lines;
  private final GhcnRows rows;
  private final Queue<StationRow> ready = new ArrayDeque<>();

  GhcnCursor(Lines lines, GhcnRows rows) {
    this.lines = lines;
    this.rows = rows;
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
    // Only a line that starts as GHCN's do, or follows such lines, can be the stump of one.
    return line.matches("[A-Z]{2}[\\w-]{9}(,\\d{8},[A-Z]\\w{3},|\\d{6}[A-Z]\\w{3}).*")
            || lines.number() > 1
        ? "it is cut off or damaged; download the file again"
        : "it is no line of a by_year file, a .dly file or NOAA's CSV by station; give any other"
            + " table as --input";
  }

  private static boolean isByYear(String line) {
    int commas = 0;
    for (int i = 0; i < line.length(); i++) {
      commas += line.charAt(i) == ',' ? 1 : 0;
    }
    return commas == BY_YEAR_COMMAS && line.startsWith(",", 20) && line.startsWith(",", 25);
  }

  private void readValue(String line) {
    if (!line.startsWith(rows.element(), 21)) {
      rows.dropped().add(null, GhcnRows.OTHER_ELEMENT);
      return;
    }
    String[] fields = line.split(",", -1);
    LocalDate date = LocalDate.of(number(line, 12, 16), number(line, 16, 18), number(line, 18, 20));
    offer(
        fields[0],
        date,
        Integer.parseInt(fields[3].strip()),
        !fields[5].isBlank(),
        fields[7].strip());
  }

  private void readMonth(String line) {
    String id = line.substring(0, GhcnStation.ID_LENGTH);
    YearMonth month = YearMonth.of(number(line, 11, 15), number(line, 15, 17));
    boolean wanted = line.startsWith(rows.element(), 17);
    for (int day = 1; day <= month.lengthOfMonth(); day++) {
      int at = DLY_FIRST_DAY + DLY_DAY_WIDTH * (day - 1);
      if (wanted) {
        offer(id, month.atDay(day), number(line, at, at + 5), line.charAt(at + 6) != ' ', null);
      } else {
        rows.dropped().add(null, GhcnRows.OTHER_ELEMENT);
      }
    }
  }

  private void offer(String id, LocalDate date, int value, boolean flagged, @Nullable String time) {
    StationRow row =
        rows.row(
            rows.listed(id, lines.path()),
            new GhcnRows.Reading(date, value, flagged, time),
            lines.number());
    if (row != null) {
      ready.add(row);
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
