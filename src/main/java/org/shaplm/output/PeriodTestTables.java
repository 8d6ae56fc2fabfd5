package org.shaplm.output;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.shaplm.Internal;
import org.shaplm.estimate.inference.Multiplicity;
import org.shaplm.estimate.pool.Period;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.io.CsvWriter;
import org.shaplm.model.Inference;

/**
 * What the tests of a pooled fit say of each period's mean slopes. False discovery rates are across
 * the periods.
 */
@Internal
public final class PeriodTestTables {
  public static final String CLUSTERS = "period-clusters.csv";
  public static final String CONTRASTS = "period-contrasts.csv";

  private final List<String> covariates;
  private final List<Period> periods;

  PeriodTestTables(PooledFit pooled) {
    covariates = pooled.covariates();
    periods = pooled.periods();
  }

  /** The columns that periods.csv gains, each with a number for every period. */
  Map<String, double[]> columns() {
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (int k = 0; k < covariates.size(); k++) {
      for (String test : List.of(InferenceRows.P_VARIES, InferenceRows.P_JUMPS)) {
        int covariate = k;
        double[] p =
            periods.stream()
                .map(period -> tests(period).slopes().get(covariate))
                .mapToDouble(
                    own -> test.equals(InferenceRows.P_VARIES) ? own.pVaries() : own.pJumps())
                .toArray();
        columns.put(test + covariates.get(k), p);
        columns.put("q" + test.substring(1) + covariates.get(k), rates(p));
      }
    }
    return columns;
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
        List<Map<String, String>> rows = new ArrayList<>();
        DoubleStream.Builder p = DoubleStream.builder();
        for (Period period : periods) {
          tests(period).contrasts().stream()
              .filter(own -> own.covariate().equals(name))
              .forEach(
                  own -> {
                    rows.add(new HashMap<>(InferenceRows.row(period.name(), own)));
                    p.add(own.pAdjusted());
                  });
        }
        double[] q = rates(p.build().toArray());
        for (int i = 0; i < q.length; i++) {
          Map<String, String> row = rows.get(i);
          row.put("q", GroupRecord.cell(q[i]));
          InferenceRows.CONTRAST_COLUMNS.forEach(column -> csv.text(row.getOrDefault(column, "")));
          csv.endRow();
        }
      }
    }
  }

  /** Every period was one chance of a false discovery. */
  private double[] rates(double[] p) {
    double[] q =
        Multiplicity.falseDiscoveryRates(
            Arrays.stream(p).map(own -> Double.isNaN(own) ? 1 : own).toArray(), periods.size());
    Arrays.setAll(q, i -> Double.isNaN(p[i]) ? p[i] : q[i]);
    return q;
  }

  private static Inference tests(Period period) {
    return Objects.requireNonNull(period.inference());
  }
}
