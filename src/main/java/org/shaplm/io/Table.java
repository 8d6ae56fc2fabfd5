package org.shaplm.io;

import java.text.Normalizer;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.TableDialect.DateOrder;

/**
 * A cursor over a user's table: delimited text, plain or gzipped, Parquet or a vector file; one
 * file, a folder of parts or a glob. It holds one row at a time.
 *
 * <pre>{@code
 * try (Table table = Table.open(storage, path, dialect, List.of("lon"))) {
 *   int lon = table.column("lon");
 *   while (table.next()) {
 *     double value = table.number(lon);
 *   }
 * }
 * }</pre>
 */
@Internal
public final class Table implements AutoCloseable {
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "nan", "-nan", "null", "none", "#n/a", "<na>", "\\n", ".", "-", "--",
          "\u2014", "\u2013");

  /** Namibia, North America, sodium and a Thai province, if the other groups are names too. */
  private static final Set<String> NAME_OR_MISSING = Set.of("NA", "Na", "na", "Nan");

  private static final Set<Double> FILL_VALUES =
      Set.of(-9999.0, -999.9, -9999.9, -99999.0, -999.0, -32768.0);
  private static final Pattern SERIAL_DAY = Pattern.compile("[1-5]\\d{4}");
  private static final Pattern ZONED =
      Pattern.compile("(?i)\\d{4}.{4,30}:\\d\\d(\\.\\d+)? ?(z|utc|gmt|[+-][\\d:]+)");
  private static final int MOST_CACHED_DATES = 50_000;

  private final Storage storage;
  private final String path;
  private final TableDialect dialect;
  private final List<String> wanted;
  private final List<MissingValues> missing = new ArrayList<>();
  private final Map<Integer, ColumnContent> contents = new HashMap<>();
  private final Warnings warnings = new Warnings();
  private final TableParts rows;

  private final Set<Integer> zoneWarned = new HashSet<>();
  private final Map<Integer, DateColumn> dateColumns = new HashMap<>();
  private final Map<Integer, Map<String, CalendarTime>> days = new HashMap<>();
  private final Map<Integer, Map<String, String>> labels = new HashMap<>();

  private Table(Storage storage, String path, TableDialect dialect, Collection<String> wanted) {
    this.storage = storage;
    this.path = path;
    this.dialect = dialect;
    this.wanted = List.copyOf(wanted);
    rows = new TableParts(storage, path, dialect, this.wanted, warnings);
  }

  /**
   * Opens a table before its first row.
   *
   * @param wanted names that the header is expected to have, which tell it from a title; may be
   *     empty
   */
  public static Table open(
      Storage storage, String path, TableDialect dialect, Collection<String> wanted) {
    return new Table(storage, path, dialect, wanted);
  }

  /** The names in the header. */
  public List<String> columns() {
    return rows.columns();
  }

  public boolean has(String name) {
    return ColumnNames.matches(columns(), name).length > 0;
  }

  /**
   * The index of a column, whatever its letter case and spaces; a wrong name lists the right ones.
   */
  public int column(String name) {
    int[] found = ColumnNames.matches(columns(), name);
    if (found.length == 0) {
      throw new InputException(
          path
              + " has no column \""
              + name
              + "\". Its columns are: "
              + ColumnNames.list(columns())
              + ".");
    }
    if (found.length > 1) {
      throw new InputException(
          path
              + " has "
              + found.length
              + " columns named \""
              + name
              + "\" (numbers "
              + (found[0] + 1)
              + " and "
              + (found[1] + 1)
              + "). Rename all but one.");
    }
    return found[0];
  }

  /** The type in which a copy of the column loses nothing: text, unless the file says otherwise. */
  public Column.Type type(int column) {
    return rows.type(column);
  }

  /** Moves to the next row, passing over empty ones. */
  public boolean next() {
    return rows.next();
  }

  /** The cell as typed, without the blanks around it. */
  public String text(int column) {
    return rows.text(column);
  }

  /** Whether the cell is empty, NA or the like, or a declared missing value. */
  public boolean isMissing(int column) {
    String text = text(column);
    return meansNoValue(text) || missing(column).has(text);
  }

  /** Whether a text is empty, NA or the like. */
  public static boolean meansNoValue(String text) {
    return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** The cell as a finite number, or NaN if it is missing; anything else is refused by row. */
  public double number(int column) {
    double value = rows.number(column);
    if (!Double.isFinite(value)) {
      if (isMissing(column)) {
        return Double.NaN;
      }
      throw notANumber(column);
    }
    if (missing(column).has(value)) {
      return Double.NaN;
    }
    if (isFillValue(value)) {
      String code = CsvWriter.format(value);
      warnings.add(
          columns().get(column)
              + " is "
              + code
              + ", which was read as a number. If it means no value, add --missing="
              + code
              + ".",
          this::where);
    }
    return value;
  }

  /**
   * Whether {@link #number} warns of a value: -9999 and the like, CMIP's and NetCDF's fill, and the
   * largest float of rasters, to four digits or more.
   */
  public static boolean isFillValue(double value) {
    double size = Math.abs(value);
    if (size < 1e19) {
      return value <= -999 && FILL_VALUES.contains(value);
    }
    return (float) size == 1e20f
        || Math.abs(size / 9.96921e36 - 1) < 1e-4
        || Math.abs(size / Float.MAX_VALUE - 1) < 1e-4;
  }

  /** The cell as a day in any usual spelling, without its time; null if it is missing. */
  public @Nullable LocalDate date(int column) {
    CalendarTime time = time(column);
    if (time != null && time.isMonth()) {
      throw new InputException(describe(column) + ", which is a month and not a day.");
    }
    return time == null ? null : time.date();
  }

  /** The cell as a month, a day or a time of day, in any usual spelling; null if it is missing. */
  public @Nullable CalendarTime time(int column) {
    if (isMissing(column)) {
      return null;
    }
    String text = text(column);
    Map<String, CalendarTime> known = days.computeIfAbsent(column, unused -> new HashMap<>());
    CalendarTime seen = known.get(text);
    if (seen != null) {
      return seen;
    }
    CalendarTime time = readTime(column, text);
    if (time != null) {
      // A time of day may earn a warning for each of its rows, so only whole days are kept.
      if (time.precision() == CalendarTime.Precision.DAY && known.size() < MOST_CACHED_DATES) {
        known.put(text, time);
      }
      if (text.contains("24:00") && text.matches(".*[Tt ]24:00.*")) {
        warnings.add("24:00 was read as midnight of the next day.", this::where);
      }
      return time;
    }
    YearMonth month = DateSpelling.parseMonth(text);
    if (month == null) {
      throw new InputException(
          describe(column)
              + ", which is not a date. Write dates like 2017-10-31, 2017-10 or 2017-10-31T14:00.");
    }
    return CalendarTime.of(month);
  }

  /** The cell as a group's name: a date as yyyy-mm-dd, other text as typed, empty if missing. */
  public String label(int column) {
    Map<String, String> known = labels.computeIfAbsent(column, unused -> new HashMap<>());
    if (known.size() > MOST_CACHED_DATES) {
      known.clear();
    }
    return known.computeIfAbsent(text(column), text -> readLabel(column, text));
  }

  /** The file and the row, to begin a message with. */
  public String where() {
    return rows.where();
  }

  /** What the user should hear about the rows read so far. */
  public List<String> warnings() {
    return warnings.list();
  }

  @Override
  public void close() {
    rows.close();
  }

  private String readLabel(int column, String text) {
    if (NAME_OR_MISSING.contains(text)
        && !missing(column).has(text)
        && content(column).hasNames()) {
      String name = columns().get(column);
      warnings.add(
          name
              + " is "
              + text
              + ", which was read as a name. If it means no value, add "
              + MissingValues.option(name, text)
              + ".",
          this::where);
      return text;
    }
    // A group may well be called "none" or "-", so fewer spellings count as missing here.
    if (isMissing(column)
        && !Set.of("none", "-", "--", ".").contains(text.toLowerCase(Locale.ROOT))) {
      return "";
    }
    if (missing(column).has(text)) {
      return "";
    }
    boolean zoned = dialect.timeZone() == null ? ZONED.matcher(text).matches() : text.contains(":");
    if (dialect.dateOrder() != DateOrder.NONE && zoned) {
      CalendarTime time = readTime(column, text);
      if (time != null && dialect.timeZone() != null) {
        return (time.hasTimeOfDay() ? time : time.wholeDay()).toString();
      }
    }
    LocalDate date = dialect.dateOrder() == DateOrder.NONE ? null : readDate(column, text);
    boolean code = date == null || (DateColumn.isDigits(text) && dateColumn(column).hasCodes());
    if (SERIAL_DAY.matcher(text).matches()
        && ColumnNames.key(columns().get(column)).contains("date")) {
      warnings.add(
          columns().get(column)
              + " looks like a spreadsheet's day numbers, which stay as typed. Format them as dates"
              + " to have days.",
          () -> path);
    }
    return code ? Normalizer.normalize(text, Normalizer.Form.NFC) : String.valueOf(date);
  }

  private @Nullable CalendarTime readTime(int column, String text) {
    LocalDate day = readDate(column, DateSpelling.withoutTime(text));
    CalendarTime time = day == null ? null : CalendarTime.on(day, text);
    if (time == null) {
      return null;
    }
    if (dialect.timeZone() != null) {
      return time.onClockOf(dialect.timeZone());
    }
    if (ZoneOffset.UTC.equals(time.offset())
        && time.hasTimeOfDay()
        && !zoneWarned.contains(column)) {
      // East of Greenwich, local midnight is 10:00 or later on the day before in UTC.
      if (rows.lacksZone(column)
          || (time.start().getHour() >= 10 && dateColumn(column).oneClock())) {
        zoneWarned.add(column);
        warnings.add(
            columns().get(column)
                + " is "
                + text
                + ", and its dates are taken in UTC. If they are local dates, they may be a day"
                + " off; name their zone, as in --time-zone Europe/Zagreb.",
            this::where);
      }
    }
    return time;
  }

  private @Nullable LocalDate readDate(int column, String text) {
    DateOrder order = dialect.dateOrder();
    if (order != null && order != DateOrder.NONE) {
      return DateSpelling.parse(text, order);
    }
    LocalDate dayFirst = DateSpelling.parse(text, DateOrder.DMY);
    LocalDate monthFirst = DateSpelling.parse(text, DateOrder.MDY);
    if (dayFirst == null || monthFirst == null || dayFirst.equals(monthFirst)) {
      return dayFirst == null ? monthFirst : dayFirst;
    }
    DateColumn evidence = dateColumn(column);
    if (evidence.dayFirst() == evidence.monthFirst()) {
      throw new InputException(
          describe(column)
              + ", which could be "
              + dayFirst
              + " or "
              + monthFirst
              + ". Add --date-order dmy or --date-order mdy.");
    }
    return evidence.dayFirst() ? dayFirst : monthFirst;
  }

  private DateColumn dateColumn(int column) {
    return dateColumns.computeIfAbsent(
        column,
        unused -> {
          try (Table again = open(storage, path, dialect, wanted)) {
            return DateColumn.scan(again, column);
          }
        });
  }

  private MissingValues missing(int column) {
    while (missing.size() <= column) {
      missing.add(new MissingValues(dialect.missing(), columns(), missing.size()));
    }
    return missing.get(column);
  }

  private ColumnContent content(int column) {
    return contents.computeIfAbsent(
        column,
        unused -> {
          try (Table again = open(storage, path, dialect, wanted)) {
            return ColumnContent.scan(again, column);
          }
        });
  }

  private InputException notANumber(int column) {
    return new InputException(
        describe(column)
            + NumberAdvice.about(text(column), dialect, () -> !content(column).hasDigits()));
  }

  private String describe(int column) {
    return where()
        + ": "
        + columns().get(column)
        + " is \""
        + ColumnNames.shorten(text(column))
        + "\"";
  }
}
