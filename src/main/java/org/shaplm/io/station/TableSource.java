package org.shaplm.io.station;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Column;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.io.raster.Crs;

/**
 * Any table of stations. All its columns pass through, with numbers, dates and missing values
 * respelled in one way, so that what reads the result needs no options.
 */
@Internal
public record TableSource(
    String path, TableDialect dialect, Roles roles, Crs crs, List<String> names, boolean[] isText)
    implements StationSource {

  /** Leading zeros, or more digits than a double holds, mark a code that must stay as typed. */
  private static final Pattern CODE = Pattern.compile("0\\d+|\\d{16,}");

  /** The columns that place a row. Without a date column, one named "date" serves. */
  public record Roles(String x, String y, @Nullable String date, @Nullable String id)
      implements Serializable {
    List<String> names() {
      return Stream.of(x, y, date, id).filter(Objects::nonNull).toList();
    }
  }

  /** Reads the table once, to find which columns hold numbers and to refuse a bad row early. */
  public static TableSource scan(
      Storage storage,
      String path,
      TableDialect dialect,
      Roles given,
      Crs crs,
      Consumer<String> warn) {
    try (Table table = Table.open(storage, path, dialect, given.names())) {
      String date = given.date() == null && table.has("date") ? "date" : given.date();
      Roles roles = new Roles(given.x(), given.y(), date, given.id());
      boolean[] isText = findTypes(table, roles, crs.isGeographic());
      table.warnings().forEach(warn);
      return new TableSource(
          storage.absolute(path), dialect, roles, crs, List.copyOf(table.columns()), isText);
    }
  }

  private static boolean[] findTypes(Table table, Roles roles, boolean geographic) {
    int x = table.column(roles.x());
    int y = table.column(roles.y());
    int date = find(table, roles.date());
    int id = find(table, roles.id());
    boolean[] text = new boolean[table.columns().size()];
    for (int column = 0; column < text.length; column++) {
      text[column] = column == date || column == id;
    }
    while (table.next()) {
      checkPlace(table, table.number(x), table.number(y), geographic);
      if (date >= 0) {
        table.date(date);
      }
      for (int column = 0; column < text.length; column++) {
        text[column] = column != x && column != y && (text[column] || !holdsNumber(table, column));
      }
    }
    return text;
  }

  @Override
  public List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    for (String name : names) {
      columns.add(isText[columns.size()] ? Column.text(name) : Column.number(name));
    }
    return columns;
  }

  private static void checkPlace(Table table, double x, double y, boolean geographic) {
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

  private static boolean holdsNumber(Table table, int column) {
    try {
      return Double.isNaN(table.number(column))
          || table.type(column) == Column.Type.NUMBER
          || !CODE.matcher(table.text(column)).matches();
    } catch (InputException notANumber) {
      return false;
    }
  }

  private static int find(Table table, @Nullable String name) {
    return name == null ? -1 : table.column(name);
  }

  @Override
  public boolean hasDates() {
    return roles.date() != null;
  }

  /** One, since the spelling of dates is settled over the whole table. */
  @Override
  public int parts() {
    return 1;
  }

  @Override
  public Cursor open(int part, Storage storage, Selection selection, Dropped dropped) {
    return new Rows(Table.open(storage, path, dialect, roles.names()), selection, dropped);
  }

  private final class Rows implements Cursor {
    private final Table table;
    private final Selection selection;
    private final Dropped dropped;
    private final int xColumn;
    private final int yColumn;
    private final int dateColumn;
    private long order;

    Rows(Table table, Selection selection, Dropped dropped) {
      this.table = table;
      this.selection = selection;
      this.dropped = dropped;
      xColumn = table.column(roles.x());
      yColumn = table.column(roles.y());
      dateColumn = find(table, roles.date());
    }

    @Override
    public @Nullable StationRow next() {
      while (table.next()) {
        LocalDate date = dateColumn < 0 ? null : table.date(dateColumn);
        double x = table.number(xColumn);
        double y = table.number(yColumn);
        if (date == null && dateColumn >= 0) {
          dropped.add(null, "no date");
        } else if (date != null && !selection.covers(date)) {
          dropped.add(null, Selection.OTHER_DATE);
        } else if (Double.isNaN(x + y)) {
          dropped.add(date, "no coordinates");
        } else if (!selection.covers(x, y)) {
          dropped.add(date, Selection.OTHER_PLACE);
        } else {
          return new StationRow(date, x, y, "", order++, cells(date));
        }
      }
      return null;
    }

    private @Nullable Object[] cells(@Nullable LocalDate date) {
      @Nullable Object[] cells = new Object[isText.length];
      for (int column = 0; column < cells.length; column++) {
        if (column == dateColumn) {
          cells[column] = String.valueOf(date);
        } else if (isText[column]) {
          cells[column] = table.text(column);
        } else {
          double value = table.number(column);
          cells[column] = Double.isNaN(value) ? null : value;
        }
      }
      return cells;
    }

    @Override
    public void close() {
      table.close();
    }
  }
}
