package org.shaplm.spark;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.InputException;
import org.shaplm.estimate.pool.Timeline;
import org.shaplm.io.Table;

/** Each group's period under {@code --pool-by}: a column's value, or its date's month or season. */
final class PeriodLabels {
  private static final List<String> SEASONS = List.of("DJF", "MAM", "JJA", "SON");

  private final String by;
  private final int column;
  private final Map<String, String> labels = new HashMap<>();

  /** A column of that name comes first, since it is the user's own idea of a month or a season. */
  PeriodLabels(Table table, String by) {
    this.by = by;
    boolean calendar = by.equalsIgnoreCase("month") || by.equalsIgnoreCase("season");
    column = calendar && !table.has(by) ? -1 : table.column(by);
  }

  /** Notes the label of the table's row, which must be that of its group's other rows. */
  void add(Table table, String group) {
    if (column < 0 && labels.containsKey(group)) {
      return;
    }
    String label = column < 0 ? ofDate(table, group) : table.label(column);
    String before = labels.putIfAbsent(group, label);
    if (label.isEmpty() || (before != null && !before.equals(label))) {
      throw new InputException(
          table.where()
              + ": "
              + (label.isEmpty()
                  ? by + " is empty"
                  : by + " is " + label + ", but " + before + " in an earlier row of " + group)
              + ". --pool-by needs a column that has one value for each group.");
    }
  }

  private String ofDate(Table table, String group) {
    LocalDate date = Timeline.date(group);
    if (date == null) {
      throw new InputException(
          table.where()
              + ": the group "
              + group
              + " is not a date, so it has no "
              + by
              + ". Give --pool-by a column that names each group's period.");
    }
    return by.equalsIgnoreCase("month")
        ? YearMonth.from(date).toString()
        : SEASONS.get(date.getMonthValue() % 12 / 3);
  }

  /** So that a run with other periods is not taken for this one's sequel. */
  long digest() {
    return new TreeMap<>(labels).toString().hashCode();
  }

  /** By group. */
  Map<String, String> labels() {
    return labels;
  }
}
