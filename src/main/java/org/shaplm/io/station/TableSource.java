package org.shaplm.io.station;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Column;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.io.raster.Crs;

/**
 * Any table of stations. All its columns pass through, with numbers, dates and missing values
 * respelled in one way, so that what reads the result needs no options.
 *
 * @param timed whether the dates are written with their times of day
 */
@Internal
public record TableSource(
    String path,
    TableDialect dialect,
    Roles roles,
    Crs crs,
    List<String> names,
    boolean[] isText,
    boolean timed)
    implements StationSource {

  public TableSource(
      String path,
      TableDialect dialect,
      Roles roles,
      Crs crs,
      List<String> names,
      boolean[] isText) {
    this(path, dialect, roles, crs, names, isText, false);
  }

  /** The same rows without their times of day. */
  public TableSource inWholeDays() {
    return new TableSource(path, dialect, roles, crs, names, isText, false);
  }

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
      TableScan scan = new TableScan(table, roles, crs.isGeographic());
      scan.warnings().forEach(warn);
      return new TableSource(
          storage.absolute(path),
          dialect,
          roles,
          crs,
          List.copyOf(table.columns()),
          scan.isText(),
          scan.hasTimes());
    }
  }

  @Override
  public List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    for (String name : names) {
      columns.add(isText[columns.size()] ? Column.text(name) : Column.number(name));
    }
    return columns;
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
    private final Map<@Nullable CalendarTime, String> spelled = new HashMap<>();
    private long order;

    Rows(Table table, Selection selection, Dropped dropped) {
      this.table = table;
      this.selection = selection;
      this.dropped = dropped;
      xColumn = table.column(roles.x());
      yColumn = table.column(roles.y());
      dateColumn = TableScan.find(table, roles.date());
    }

    @Override
    public @Nullable StationRow next() {
      while (table.next()) {
        CalendarTime date = dateColumn < 0 ? null : table.time(dateColumn);
        if (date != null) {
          date = timed ? date.asTime().onClockOf(dialect.timeZone()) : date.wholeDay();
        }
        double x = table.number(xColumn);
        double y = table.number(yColumn);
        if (date == null && dateColumn >= 0) {
          dropped.add(null, "no date");
        } else if (date != null && !selection.includes(date)) {
          dropped.add(null, Selection.OTHER_DATE);
        } else if (Double.isNaN(x + y)) {
          dropped.addAt(date, "no coordinates");
        } else if (!selection.covers(x, y)) {
          dropped.addAt(date, Selection.OTHER_PLACE);
        } else {
          return new StationRow(
              date == null ? null : date.date(), x, y, "", order++, cells(date), date);
        }
      }
      return null;
    }

    private @Nullable Object[] cells(@Nullable CalendarTime date) {
      @Nullable Object[] cells = new Object[isText.length];
      for (int column = 0; column < cells.length; column++) {
        if (column == dateColumn) {
          cells[column] =
              timed ? String.valueOf(date) : spelled.computeIfAbsent(date, String::valueOf);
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
