package org.shaplm.console;

import static org.shaplm.output.InferenceRows.P_ADJUSTED;
import static org.shaplm.output.InferenceRows.isTest;
import static org.shaplm.output.InferenceRows.rateColumn;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.shaplm.output.GroupRecord;
import org.shaplm.output.PeriodRates;
import org.shaplm.output.PooledDays;

/** A pooled day has its period's rates. */
record PooledRates(PeriodRates periods) implements Rates {
  @Override
  public double ofTest(GroupRecord record, String column) {
    return periods.value(period(record), rateColumn(column));
  }

  /** A pair counts on a day only if it does in the period, and by the day's own p-value. */
  @Override
  public double ofContrast(GroupRecord record, Map<String, String> contrast) {
    return Math.max(
        Rates.number(contrast, P_ADJUSTED),
        periods.ofPair(
            period(record),
            contrast.getOrDefault("covariate", ""),
            (int) Rates.number(contrast, "cluster_a"),
            (int) Rates.number(contrast, "cluster_b")));
  }

  @Override
  public Map<String, List<Double>> all() {
    Map<String, List<Double>> all = new LinkedHashMap<>();
    for (String column : periods.columns().keySet()) {
      if (isTest(column)) {
        double[] rates = Objects.requireNonNull(periods.columns().get(rateColumn(column)));
        all.put(column, Arrays.stream(rates).filter(Double::isFinite).boxed().toList());
      }
    }
    return all;
  }

  @Override
  public String unit() {
    return "period";
  }

  private static String period(GroupRecord record) {
    return record.summary().getOrDefault(PooledDays.PERIOD, "");
  }
}
