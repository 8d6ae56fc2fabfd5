package org.shaplm.io.station;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Column;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.FillCodes;
import org.shaplm.io.MissingValues;
import org.shaplm.io.Table;
import org.shaplm.io.check.Temperature;

/** A first pass over a table of stations: finds its types, and refuses or flags bad rows early. */
final class TableScan {
  /** Leading zeros, or more digits than a double holds, mark a code that must stay as typed. */
  private static final Pattern CODE = Pattern.compile("0\\d+|\\d{16,}");

  private final Table table;
  private final boolean[] isText;
  private final List<Values> values = new ArrayList<>();
  private boolean hasTimes;

  TableScan(Table table, TableSource.Roles roles, boolean geographic) {
    this.table = table;
    int x = table.column(roles.x());
    int y = table.column(roles.y());
    int date = find(table, roles.date());
    int id = find(table, roles.id());
    isText = new boolean[table.columns().size()];
    for (int column = 0; column < isText.length; column++) {
      isText[column] = column == date || column == id;
      values.add(new Values(table.columns().get(column)));
    }
    while (table.next()) {
      checkPlace(table.number(x), table.number(y), geographic);
      CalendarTime time = date < 0 ? null : table.time(date);
      hasTimes |= time != null && time.hasTimeOfDay();
      for (int column = 0; column < isText.length; column++) {
        isText[column] = column != x && column != y && (isText[column] || !readNumber(column));
      }
    }
  }

  static int find(Table table, @Nullable String name) {
    return name == null ? -1 : table.column(name);
  }

  boolean[] isText() {
    return isText;
  }

  /** Whether some row has a time other than midnight. */
  boolean hasTimes() {
    return hasTimes;
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(table.warnings());
    for (int column = 0; column < isText.length; column++) {
      if (!isText[column]) {
        values.get(column).warn(warnings);
      }
    }
    return warnings;
  }

  private void checkPlace(double x, double y, boolean geographic) {
    if (geographic && (Math.abs(y) > 90 || Math.abs(x) > 360)) {
      throw new InputException(
          table.where()
              + ": longitude "
              + x
              + " and latitude "
              + y
              + " are out of range. "
              + (Math.abs(x) <= 90 && Math.abs(y) <= 360
                  ? "They look swapped; name longitude first."
                  : "Give projected coordinates as --coords with --crs, and a fill value as"
                      + " --missing."));
    }
  }

  private boolean readNumber(int column) {
    try {
      double value = table.number(column);
      values.get(column).add(value);
      return Double.isNaN(value)
          || table.type(column) == Column.Type.NUMBER
          || !isCode(table.text(column));
    } catch (InputException notANumber) {
      return false;
    }
  }

  private static boolean isCode(String text) {
    return (text.startsWith("0") || text.length() >= 16) && CODE.matcher(text).matches();
  }

  /** The suspicious numbers of one column. */
  private final class Values {
    private final String name;
    private final @Nullable Temperature temperature;
    private final FillCodes fills = new FillCodes();
    private final Map<String, FillCodes.Suspect> impossible = new TreeMap<>();

    Values(String name) {
      this.name = name;
      temperature = Temperature.of(name, "");
    }

    void add(double value) {
      // The table itself warns of the commonest fill values.
      if (Double.isNaN(value) || Table.isFillValue(value)) {
        return;
      }
      if (temperature != null && !temperature.isPossible(value)) {
        // Each code is named apart, so that it is not lost among values in another unit.
        impossible.merge(
            FillCodes.isCode(value) && Math.abs(value) < 1e10 ? CsvWriter.format(value) : "",
            new FillCodes.Suspect(value, 1, place(value)),
            (first, next) -> new FillCodes.Suspect(first.code(), first.count() + 1, first.place()));
      } else {
        fills.add(value, () -> place(value));
      }
    }

    private String place(double value) {
      return table.where() + ": " + name + " is " + CsvWriter.format(value);
    }

    void warn(List<String> warnings) {
      String unit = temperature == null ? "" : temperature.unit();
      impossible.forEach(
          (code, rows) ->
              warnings.add(
                  warning(rows, "which is no possible temperature in " + unit, !code.isEmpty())));
      // In a table 0 is too often a measurement, such as no rain.
      fills.suspects().stream()
          .filter(fill -> fill.code() != 0)
          .forEach(fill -> warnings.add(warning(fill, "far from its other values", true)));
    }

    private String warning(FillCodes.Suspect rows, String reason, boolean isCode) {
      String remedy =
          isCode
              ? "If it means no value, add "
                  + MissingValues.option(name, CsvWriter.format(rows.code()))
              : "Check the unit";
      return String.format(
          Locale.ROOT,
          "%s, %s (%,d such row(s), all kept). %s.",
          rows.place(),
          reason,
          rows.count(),
          remedy);
    }
  }
}
