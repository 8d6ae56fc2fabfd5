package org.shaplm.output;

import static org.shaplm.output.PeriodRates.tests;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.shaplm.Internal;
import org.shaplm.estimate.pool.Period;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.io.CsvWriter;
import org.shaplm.model.Inference;

/** What the tests of a pooled fit say of each period's mean slopes. */
@Internal
public final class PeriodTestTables {
  public static final String CLUSTERS = "period-clusters.csv";
  public static final String CONTRASTS = "period-contrasts.csv";

  private final List<String> covariates;
  private final List<Period> periods;
  private final PeriodRates rates;

  PeriodTestTables(PooledFit pooled) {
    covariates = pooled.covariates();
    periods = pooled.periods();
    rates = new PeriodRates(pooled);
  }

  void writeClusters(OutputStream out) throws IOException {
    List<String> header =
        new ArrayList<>(List.of("period", "covariate", "cluster", "stations", "coefficient"));
    header.addAll(InferenceRows.CLUSTER_COLUMNS);
    try (CsvWriter csv = new CsvWriter(out, header)) {
      for (Period period : periods) {
        for (Inference.ClusterInterval own : tests(period).clusters()) {
          int k = covariates.indexOf(own.covariate());
          csv.text(period.name()).text(own.covariate()).integer(own.id());
          csv.integer(Arrays.stream(period.cluster()[k]).filter(c -> c == own.id()).count());
          csv.number(period.slope()[k][own.id() - 1]);
          csv.optional(own.lower()).optional(own.upper()).optional(own.stability()).endRow();
        }
      }
    }
  }

  void writeContrasts(OutputStream out) throws IOException {
    List<String> header = new ArrayList<>(InferenceRows.CONTRAST_COLUMNS);
    header.set(0, "period");
    try (CsvWriter csv = new CsvWriter(out, header)) {
      for (String name : covariates) {
        for (Period period : periods) {
          for (Inference.Contrast own : tests(period).contrasts()) {
            if (own.covariate().equals(name)) {
              Map<String, String> row = new HashMap<>(InferenceRows.row(period.name(), own));
              double rate = rates.ofPair(period.name(), name, own.first(), own.second());
              row.put("q", GroupRecord.cell(rate));
              InferenceRows.CONTRAST_COLUMNS.forEach(
                  column -> csv.text(row.getOrDefault(column, "")));
              csv.endRow();
            }
          }
        }
      }
    }
  }
}
