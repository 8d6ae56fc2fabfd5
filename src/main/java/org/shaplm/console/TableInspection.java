package org.shaplm.console;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.FillCodes;
import org.shaplm.io.Table;
import org.shaplm.output.Words;

/** What {@code inspect} says of a table's columns. It reads each row once, and holds none. */
@Internal
public final class TableInspection {
  private static final int MOST_COUNTED = 100_000;
  private static final int MOST_SHOWN = 5;
  private static final int LONGEST_SHOWN = 40;

  private TableInspection() {}

  public static List<String> of(String path, Table table) {
    List<Tally> columns = new ArrayList<>();
    table.columns().forEach(name -> columns.add(new Tally(table, columns.size())));
    long rows = 0;
    for (; table.next(); rows++) {
      columns.forEach(Tally::add);
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        (path + ": a table of " + Words.count(rows, "row"))
            + (" and " + Words.count(columns.size(), "column")));
    for (Tally column : columns) {
      lines.add("  " + table.columns().get(column.index) + ": " + column.describe());
    }
    return lines;
  }

  /** A column counts as numbers, or else as dates, until a cell shows otherwise. */
  private static final class Tally {
    private final Table table;
    private final int index;
    private final DoubleSummaryStatistics numbers = new DoubleSummaryStatistics();
    private final FillCodes fills = new FillCodes();
    private final TreeSet<CalendarTime> times =
        new TreeSet<>(Comparator.comparing(CalendarTime::start));
    private final Set<String> texts = new LinkedHashSet<>();
    private boolean numeric = true;
    private boolean dated = true;
    private String stray = "";
    private long missing;

    Tally(Table table, int index) {
      this.table = table;
      this.index = index;
    }

    void add() {
      if (table.isMissing(index)) {
        missing++;
        return;
      }
      String text = table.text(index);
      boolean unseen = texts.size() >= MOST_COUNTED || texts.add(shortened(text));
      if (numeric) {
        addNumber(text);
      }
      if (!numeric && dated && unseen) {
        addTime();
      }
    }

    private void addNumber(String text) {
      try {
        double value = table.number(index);
        if (Double.isNaN(value)) {
          missing++;
        } else {
          numbers.accept(value);
          fills.add(value, table::where);
        }
      } catch (InputException e) {
        numeric = false;
        dated = numbers.getCount() == 0;
        stray = dated ? "" : "; numbers until \"" + shortened(text) + "\" (" + table.where() + ")";
      }
    }

    private void addTime() {
      try {
        CalendarTime time = table.time(index);
        if (time != null) {
          times.add(time);
        }
      } catch (InputException e) {
        dated = false;
        boolean ambiguous = String.valueOf(e.getMessage()).contains("--date-order");
        stray = ambiguous ? "; dates, if --date-order gives their order" : "";
      }
    }

    String describe() {
      String gaps = missing == 0 ? "" : String.format(Locale.ROOT, "; %,d missing", missing);
      if (texts.isEmpty()) {
        return "empty";
      }
      if (numeric) {
        return "numbers from "
            + Inspection.range(numbers.getMin(), numbers.getMax())
            + gaps
            + fill();
      }
      if (dated) {
        return "dates, " + Inspection.span(List.copyOf(times)) + gaps;
      }
      return ("text, " + (texts.size() < MOST_COUNTED ? "" : "at least "))
          + (Words.count(texts.size(), "value") + ": ")
          + texts.stream().limit(MOST_SHOWN).collect(Collectors.joining(", "))
          + (texts.size() > MOST_SHOWN ? ", ..." : "")
          + (gaps + stray);
    }

    /** In a table 0 is too often a measurement. */
    private String fill() {
      return fills.suspects().stream()
          .filter(fill -> fill.code() != 0)
          .map(
              fill ->
                  ("; " + CsvWriter.format(fill.code()) + " in " + Words.count(fill.count(), "row"))
                      + " looks like no value (--missing)")
          .collect(Collectors.joining());
    }

    private static String shortened(String text) {
      return text.length() <= LONGEST_SHOWN ? text : text.substring(0, LONGEST_SHOWN) + "...";
    }
  }
}
