package org.shaplm.io.station;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.ColumnNames;
import org.shaplm.io.Storage;
import org.shaplm.io.TableDialect;
import org.shaplm.io.TextInput;
import org.shaplm.io.Warnings;
import org.shaplm.io.csv.CsvPart;

/**
 * Reads one of NOAA's CSV files by station, which have a column for each element that the station
 * ever measured, and beside it the flags.
 */
final class StationCsvCursor implements StationSource.Cursor {
  private static final int PROBE = 1 << 14;
  private static final String FLAGS = "attributes";
  private static final Pattern HEADER =
      Pattern.compile("(?i)\\s*(.*[,;\t])?[ \"]*STATION[ \"]*[,;\t\r\n]");
  private static final Pattern PADDED = Pattern.compile(",\" +-?\\d+\"");
  private static final Pattern WHOLE = Pattern.compile("-?\\d{1,6}");
  private static final List<String> ARCHIVE_START =
      List.of("station", "date", "latitude", "longitude", "elevation", "name");

  private final String path;
  private final GhcnRows rows;
  private final CsvPart table;
  private final boolean padded;
  private final List<String> names;
  private final int id;
  private final int date;
  private final int value;
  private final int flags;
  private final int[] place;
  private final int[] times;
  private final int[] elements;
  private long order;

  private StationCsvCursor(Storage storage, String path, GhcnRows rows, boolean padded) {
    this.path = path;
    this.rows = rows;
    this.padded = padded;
    table = CsvPart.open(storage, path, TableDialect.DETECT, List.of("STATION"), new Warnings());
    names = table.columns().stream().map(ColumnNames::key).toList();
    id = column("STATION");
    date = column("DATE");
    value = column(rows.element());
    flags = column(rows.element() + FLAGS);
    place = columns("LONGITUDE", "LATITUDE", "ELEVATION");
    // The archive gives the hour with these two alone, and the observer reads all in one visit.
    times = columns(rows.element() + FLAGS, "TOBS" + FLAGS, "PRCP" + FLAGS);
    elements =
        IntStream.range(0, names.size())
            .filter(i -> names.contains(names.get(i) + FLAGS))
            .toArray();
  }

  /** Null if the file is in another layout. */
  static @Nullable StationCsvCursor open(Storage storage, String path, GhcnRows rows) {
    String start = start(storage, path);
    return HEADER.matcher(start).lookingAt()
        ? new StationCsvCursor(storage, path, rows, PADDED.matcher(start).find())
        : null;
  }

  static boolean recognises(Storage storage, String path) {
    return HEADER.matcher(start(storage, path)).lookingAt();
  }

  private static String start(Storage storage, String path) {
    try (TextInput text = TextInput.open(storage, path, null)) {
      return text.start(PROBE);
    }
  }

  @Override
  public @Nullable StationRow next() {
    while (table.next()) {
      try {
        StationRow row = read();
        if (row != null) {
          return row;
        }
      } catch (NumberFormatException | DateTimeException e) {
        throw refusal("a date or a number is not as in GHCN-Daily; download the file again");
      }
    }
    return null;
  }

  private @Nullable StationRow read() {
    if (table.isShort()) {
      throw refusal("it is cut off or damaged; download the file again");
    }
    LocalDate day = LocalDate.parse(cell(date));
    if (cell(value).isEmpty()) {
      rows.dropped().add(null, GhcnRows.OTHER_ELEMENT);
      return null;
    }
    if (!isAsStored()) {
      throw refusal(
          "its values may be in Fahrenheit or whole degrees, as NOAA's orders are. --ghcn reads the"
              + " archive's files, which hold tenths; give any other table as --input");
    }
    String[] marks = cell(flags).split(",", -1);
    if (flags >= 0 && marks.length < 3) {
      throw refusal("its flags are cut off or damaged; download the file again");
    }
    GhcnRows.Reading reading =
        new GhcnRows.Reading(
            day, Integer.parseInt(cell(value)), flags >= 0 && !marks[1].isBlank(), time());
    return rows.row(station(), reading, order++);
  }

  /**
   * The archive pads its whole numbers to five places. Without the padding, its order of columns
   * and the lack of any decimal point must vouch for the unit.
   */
  private boolean isAsStored() {
    if (padded) {
      return WHOLE.matcher(cell(value)).matches();
    }
    return flags >= 0
        && names.stream().limit(ARCHIVE_START.size()).toList().equals(ARCHIVE_START)
        && IntStream.of(elements).noneMatch(column -> cell(column).contains("."));
  }

  private String time() {
    for (int column : times) {
      String[] marks = cell(column).split(",", -1);
      if (marks.length > 3 && !marks[3].isBlank()) {
        return marks[3].strip();
      }
    }
    return "";
  }

  private @Nullable GhcnStation station() {
    if (cell(place[0]).isEmpty() || cell(place[1]).isEmpty()) {
      return rows.listed(cell(id), path);
    }
    double lon = table.number(place[0]);
    double lat = table.number(place[1]);
    double height = cell(place[2]).isEmpty() ? GhcnStation.NO_ELEVATION : table.number(place[2]);
    if (!(Math.abs(lon) <= 180 && Math.abs(lat) <= 90 && Double.isFinite(height))) {
      throw refusal("the station's coordinates are damaged; download the file again");
    }
    return new GhcnStation(cell(id), lon, lat, height == GhcnStation.NO_ELEVATION ? null : height);
  }

  private int[] columns(String... wanted) {
    return List.of(wanted).stream().mapToInt(this::column).toArray();
  }

  /** Or -1. */
  private int column(String name) {
    return names.indexOf(ColumnNames.key(name));
  }

  private String cell(int column) {
    return column < 0 ? "" : table.text(column);
  }

  private InputException refusal(String problem) {
    return new InputException(table.where() + ": " + problem + ".");
  }

  @Override
  public void close() {
    table.close();
  }
}
