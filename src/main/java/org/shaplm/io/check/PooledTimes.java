package org.shaplm.io.check;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.FitColumns;
import org.shaplm.io.Table;

/**
 * Notices that one fit would pool several times: many rows share a site, and differ in a column of
 * dates or times that the fit does not use.
 */
@Internal
public final class PooledTimes {
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(.*[^a-z])?(date|datum|fecha|datetime|time|timestamp|day|doy|month|year|hour|yr|mo|dy|hr)([^a-z].*)?");
  private static final Pattern VALUE =
      Pattern.compile("\\d{4}[-/]\\d\\d(\\D.*)?|\\d\\d?[./]\\d\\d?[./]\\d{4}.*");
  private static final Pattern MEASUREMENT = Pattern.compile("-?\\d*[.,]\\d*[1-9]\\d*");

  /** A sample of the sites is enough, and bounds the memory. */
  private static final int MOST_SITES = 50_000;

  /** Two stations on one spot with different hours of reading stay well below this share. */
  private static final double LEAST_SHARE = 0.2;

  private final Table table;
  private final FitColumns columns;
  private final Map<Site, int[]> firstTimes = new HashMap<>();
  private int @Nullable [] candidates;
  private long[] differing = {};
  private long rows;
  private long repeats;

  private record Site(String group, double x, double y) {}

  public PooledTimes(Table table, FitColumns columns) {
    this.table = table;
    this.columns = columns;
  }

  /** Takes note of the table's current row. */
  public void add(String group, double x, double y) {
    if (candidates == null) {
      candidates = findCandidates();
      differing = new long[candidates.length];
    }
    if (candidates.length == 0) {
      return;
    }
    Site site = new Site(group, x, y);
    int[] first = firstTimes.get(site);
    if (first == null && firstTimes.size() == MOST_SITES) {
      return;
    }
    int[] times = Arrays.stream(candidates).map(column -> table.text(column).hashCode()).toArray();
    rows++;
    if (first == null) {
      firstTimes.put(site, times);
      return;
    }
    repeats++;
    for (int i = 0; i < times.length; i++) {
      differing[i] += times[i] == first[i] ? 0 : 1;
    }
  }

  public Optional<String> warning() {
    int best = -1;
    for (int i = 0; i < differing.length; i++) {
      best = best < 0 || differing[i] > differing[best] ? i : best;
    }
    if (candidates == null || best < 0 || differing[best] < LEAST_SHARE * rows) {
      return Optional.empty();
    }
    String name = table.columns().get(candidates[best]);
    // A month, or the start of a composite, would leave days pooled.
    boolean separates = columns.group() == null && differing[best] >= 0.95 * repeats;
    return Optional.of(
        "Sites repeat with different values of "
            + name
            + ", and those rows are pooled in one fit. To fit each time on its own, "
            + (separates
                ? "add --group " + name + "."
                : "give --group one column that holds the whole date or time."));
  }

  private int[] findCandidates() {
    List<Integer> used = columns.all().stream().map(table::column).toList();
    return IntStream.range(0, table.columns().size())
        .filter(column -> !used.contains(column) && holdsTimes(column))
        .toArray();
  }

  /** A name such as {@code lst_day} is not enough where the value is a measurement. */
  private boolean holdsTimes(int column) {
    try {
      String text = table.text(column);
      return VALUE.matcher(text).matches()
          || (NAME.matcher(table.columns().get(column)).matches()
              && !table.isMissing(column)
              && !MEASUREMENT.matcher(text).matches());
    } catch (InputException unreadable) {
      // A column of a type that cannot be read is no obstacle while the fit does not use it.
      return false;
    }
  }
}
