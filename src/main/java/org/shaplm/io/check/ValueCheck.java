package org.shaplm.io.check;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.FillCodes;
import org.shaplm.io.MissingValues;
import org.shaplm.model.Observations;

/**
 * Names the rows of one fit whose values are probably no measurements: codes for no value,
 * impossible temperatures, and responses that dominate. No row is changed, and each is named once.
 */
@Internal
public final class ValueCheck {
  /** Gaps are in widths of the other values' range. A run of nines needs little to be suspect. */
  private static final double CODE_GAP = 0.25;

  /** A lone summit can lie a whole width from the other stations, but not two. */
  private static final double WIDE_GAP = 2;

  /** Codes that are also everyday measurements, and so need the wide gap. */
  private static final Set<Double> EVERYDAY = Set.of(0.0, 255.0, 999.0);

  /** The gap for an everyday code that many rows share, as cloudy pixels share 0. */
  private static final double REPEATED_GAP = 0.5;

  /** What a fill of 0 kelvin becomes in degrees Celsius. */
  private static final double ABSOLUTE_ZERO = -273.15;

  /** Fewer distinct values may be classes or counts, and their range says little. */
  private static final int LEAST_DISTINCT = 8;

  /** In standard deviations. */
  private static final double FAR_OUT = 5;

  private static final int MOST_NAMED = 3;

  private final Observations data;
  private final String column;
  private final double[] values;
  private final BitSet named = new BitSet();
  private final List<String> warnings;

  private ValueCheck(Observations data, String column, double[] values, List<String> warnings) {
    this.data = data;
    this.column = column;
    this.values = values;
    this.warnings = warnings;
    // An optional covariate may have no value.
    IntStream.range(0, values.length).filter(row -> Double.isNaN(values[row])).forEach(named::set);
  }

  /**
   * The warnings about a group's response and covariates.
   *
   * @param units by column; any may be left out
   */
  public static List<String> of(Observations data, String response, Map<String, String> units) {
    return of(data, response, units, false);
  }

  /** A response that is {@code transformed} may have a long tail without dominating. */
  public static List<String> of(
      Observations data, String response, Map<String, String> units, boolean transformed) {
    List<String> warnings = new ArrayList<>();
    for (int k = -1; k < data.covariateCount(); k++) {
      String column = k < 0 ? response : data.covariateNames().get(k);
      ValueCheck check =
          new ValueCheck(data, column, k < 0 ? data.response() : data.covariate(k), warnings);
      check.findCodes();
      check.findImpossible(Temperature.of(column, units.getOrDefault(column, "")));
      if (k < 0 && !transformed) {
        check.findDominant();
      }
    }
    return warnings;
  }

  private void findCodes() {
    // Zero goes last, so that it counts among the other values of a dummy that also has a -99.
    findCodes(
        value -> value != 0 && (FillCodes.isCode(value) || Math.abs(value - ABSOLUTE_ZERO) < 0.01),
        2);
    findCodes(value -> value == 0, LEAST_DISTINCT);
  }

  private void findCodes(DoublePredicate isCode, int leastDistinct) {
    double[] others = remaining().filter(isCode.negate()).toArray();
    if (Arrays.stream(others).distinct().limit(leastDistinct).count() < leastDistinct) {
      return;
    }
    DoubleSummaryStatistics range = Arrays.stream(others).summaryStatistics();
    for (double code : remaining().filter(isCode).distinct().sorted().toArray()) {
      double gap = Math.max(range.getMin() - code, code - range.getMax());
      if (gap > leastGap(code) * (range.getMax() - range.getMin())) {
        int[] rows = take(value -> value == code);
        warnings.add(
            subject(rows)
                + ", and otherwise "
                + span(range.getMin(), range.getMax())
                + ". That looks like a code for no value, but it was fitted as a number."
                + remedy(rows));
      }
    }
  }

  private double leastGap(double code) {
    if (!EVERYDAY.contains(code)) {
      return CODE_GAP;
    }
    return remaining().filter(value -> value == code).count() >= 0.05 * values.length + 2
        ? REPEATED_GAP
        : WIDE_GAP;
  }

  private void findImpossible(@Nullable Temperature temperature) {
    int[] rows = take(value -> temperature != null && !temperature.isPossible(value));
    if (temperature != null && rows.length > 0) {
      warnings.add(
          subject(rows)
              + ", which is no possible temperature in "
              + temperature.unit()
              + "."
              + remedy(rows));
    }
  }

  /** Up to a tenth of the rows that lie far from the rest, or one that holds half the variance. */
  private void findDominant() {
    double[] sorted = remaining().sorted().toArray();
    int n = sorted.length;
    int tail = n / 10;
    if (tail == 0
        || Arrays.stream(sorted, tail, n - tail).distinct().limit(LEAST_DISTINCT).count()
            < LEAST_DISTINCT) {
      return;
    }
    // The bulk grows outwards, nearest value first, until only wide gaps are left.
    int low = tail;
    int high = n - 1 - tail;
    while (low > 0 || high < n - 1) {
      double below = low > 0 ? sorted[low] - sorted[low - 1] : Double.POSITIVE_INFINITY;
      double above = high < n - 1 ? sorted[high + 1] - sorted[high] : Double.POSITIVE_INFINITY;
      if (Math.min(below, above) > WIDE_GAP * (sorted[high] - sorted[low])) {
        break;
      }
      low -= below < above ? 1 : 0;
      high += below < above ? 0 : 1;
    }
    if (high - low == n - 1) {
      low += holdsHalfTheVariance(sorted, sorted[0]) ? 1 : 0;
      high -= holdsHalfTheVariance(sorted, sorted[n - 1]) ? 1 : 0;
    }
    double min = sorted[low];
    double max = sorted[high];
    int[] rows = take(value -> value < min || value > max);
    if (rows.length > 0) {
      warnings.add(
          subject(rows)
              + ", and otherwise "
              + span(min, max)
              + ". A response so far out dominates the fit."
              + remedy(rows));
    }
  }

  private static boolean holdsHalfTheVariance(double[] values, double value) {
    double mean = Arrays.stream(values).average().orElseThrow();
    double total = Arrays.stream(values).map(each -> (each - mean) * (each - mean)).sum();
    return (value - mean) * (value - mean)
        > total * Math.max(0.5, FAR_OUT * FAR_OUT / values.length);
  }

  private DoubleStream remaining() {
    return IntStream.range(0, values.length)
        .filter(row -> !named.get(row))
        .mapToDouble(row -> values[row]);
  }

  private int[] take(DoublePredicate suspect) {
    int[] rows =
        IntStream.range(0, values.length)
            .filter(row -> !named.get(row) && suspect.test(values[row]))
            .toArray();
    Arrays.stream(rows).forEach(named::set);
    return rows;
  }

  private String subject(int[] rows) {
    DoubleSummaryStatistics range =
        Arrays.stream(rows).mapToDouble(row -> values[row]).summaryStatistics();
    return column
        + " is "
        + span(range.getMin(), range.getMax())
        + " for "
        + Arrays.stream(rows)
            .limit(MOST_NAMED)
            .mapToObj(data::describe)
            .collect(Collectors.joining(", "))
        + (rows.length > MOST_NAMED ? " and " + (rows.length - MOST_NAMED) + " more" : "");
  }

  /** The advice names the column, since -99 is also a longitude and 999.9 an elevation. */
  private String remedy(int[] rows) {
    double first = values[rows[0]];
    if (Arrays.stream(rows).anyMatch(row -> values[row] != first)) {
      return " Check those rows and their unit.";
    }
    return " If it means no value, add "
        + MissingValues.option(column, CsvWriter.format(first))
        + ".";
  }

  private static String span(double min, double max) {
    return min == max ? CsvWriter.format(min) : "from " + brief(min) + " to " + brief(max);
  }

  private static String brief(double value) {
    return CsvWriter.format(BigDecimal.valueOf(value).round(new MathContext(6)).doubleValue());
  }
}
