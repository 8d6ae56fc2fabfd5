package org.shaplm.console;

import static org.shaplm.output.InferenceRows.P_ADJUSTED;
import static org.shaplm.output.InferenceRows.P_JUMPS;
import static org.shaplm.output.InferenceRows.isTest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.shaplm.estimate.inference.Multiplicity;
import org.shaplm.output.GroupRecord;

/**
 * Rates across groups that were tested apart. Each test of each covariate is a family of its own,
 * and so are a covariate's contrasts.
 */
final class GroupRates implements Rates {
  private static final String CONTRASTS = "contrasts of ";

  /** By a column of the summary, or by a covariate's contrasts. */
  private final Map<String, List<Double>> pValues = new LinkedHashMap<>();

  /** For the same families, the q-value of each p-value. */
  private final Map<String, Map<Double, Double>> rates = new HashMap<>();

  GroupRates(Stream<GroupRecord> records) {
    records.forEachOrdered(this::collect);
    pValues.forEach(this::adjust);
  }

  private void collect(GroupRecord record) {
    for (String column : record.summary().keySet()) {
      if (isTest(column)) {
        add(column, Rates.number(record.summary(), column));
      }
    }
    for (Map<String, String> contrast : record.contrasts()) {
      add(family(contrast), Rates.number(contrast, P_ADJUSTED));
    }
  }

  private void add(String family, double p) {
    if (!Double.isNaN(p)) {
      pValues.computeIfAbsent(family, unused -> new ArrayList<>()).add(p);
    }
  }

  private void adjust(String family, List<Double> values) {
    // A group in which the search found no pair was one more chance to find a false one.
    List<Double> tried =
        isTest(family)
            ? values
            : pValues.getOrDefault(P_JUMPS + family.substring(CONTRASTS.length()), values);
    double[] p = values.stream().mapToDouble(Double::doubleValue).toArray();
    double[] q = Multiplicity.falseDiscoveryRates(p, tried.size());
    Map<Double, Double> rate = new HashMap<>();
    for (int i = 0; i < p.length; i++) {
      rate.put(p[i], q[i]);
    }
    rates.put(family, rate);
  }

  @Override
  public double ofTest(GroupRecord record, String column) {
    return rate(column, Rates.number(record.summary(), column));
  }

  @Override
  public double ofContrast(GroupRecord record, Map<String, String> contrast) {
    return rate(family(contrast), Rates.number(contrast, P_ADJUSTED));
  }

  @Override
  public Map<String, List<Double>> all() {
    Map<String, List<Double>> all = new LinkedHashMap<>();
    pValues.forEach(
        (family, values) -> {
          if (isTest(family)) {
            all.put(family, values.stream().map(p -> rate(family, p)).toList());
          }
        });
    return all;
  }

  @Override
  public String unit() {
    return "group";
  }

  private double rate(String family, double p) {
    return rates.getOrDefault(family, Map.of()).getOrDefault(p, Double.NaN);
  }

  private static String family(Map<String, String> contrast) {
    return CONTRASTS + contrast.get("covariate");
  }
}
