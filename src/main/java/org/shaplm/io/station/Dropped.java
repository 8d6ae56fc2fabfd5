package org.shaplm.io.station;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.CsvWriter;

/** Counts rows by date and by the reason that they were left out. */
@Internal
public final class Dropped implements Serializable {
  private static final long serialVersionUID = 1L;

  private record Key(String day, String reason) implements Serializable {}

  private final HashMap<Key, Long> counts = new HashMap<>();

  /** The date is null for a row that has none, or that belongs to no selected day. */
  public void add(@Nullable LocalDate date, String reason) {
    counts.merge(new Key(Objects.toString(date, ""), reason), 1L, Long::sum);
  }

  /** Counts a row under its month or its day. */
  void addAt(@Nullable CalendarTime time, String reason) {
    addAt(time, reason, 1);
  }

  void addAt(@Nullable CalendarTime time, String reason, long rows) {
    counts.merge(new Key(time == null ? "" : time.wholeDay().toString(), reason), rows, Long::sum);
  }

  public void addAll(Dropped other) {
    other.counts.forEach((key, rows) -> counts.merge(key, rows, Long::sum));
  }

  public SortedMap<String, Long> byReason() {
    SortedMap<String, Long> totals = new TreeMap<>();
    counts.forEach((key, rows) -> totals.merge(key.reason(), rows, Long::sum));
    return totals;
  }

  public void writeCsv(OutputStream out) throws IOException {
    Map<Key, Long> sorted =
        new TreeMap<>(Comparator.comparing(Key::day).thenComparing(Key::reason));
    sorted.putAll(counts);
    try (CsvWriter csv = new CsvWriter(out, List.of("date", "reason", "rows"))) {
      for (Map.Entry<Key, Long> entry : sorted.entrySet()) {
        csv.text(entry.getKey().day())
            .text(entry.getKey().reason())
            .integer(entry.getValue())
            .endRow();
      }
    }
  }
}
