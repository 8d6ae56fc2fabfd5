package org.shaplm.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.shaplm.Internal;
import org.shaplm.estimate.inference.Multiplicity;
import org.shaplm.estimate.pool.Period;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.model.Inference;

/**
 * The false discovery rates of a pooled fit. A period is tested once, so it counts once, however
 * many days repeat its result.
 */
@Internal
public final class PeriodRates {
  private record Pair(String period, String covariate, int first, int second) {}

  private final List<Period> periods;
  private final List<String> names;
  private final Map<String, double[]> columns = new LinkedHashMap<>();
  private final Map<Pair, Double> pairs = new HashMap<>();

  /** Of a record that was tested. */
  public PeriodRates(PooledFit pooled) {
    periods = pooled.periods();
    names = periods.stream().map(Period::name).toList();
    for (int k = 0; k < pooled.covariates().size(); k++) {
      String name = pooled.covariates().get(k);
      addTest(InferenceRows.P_VARIES + name, k, Inference.SlopeTest::pVaries);
      addTest(InferenceRows.P_JUMPS + name, k, Inference.SlopeTest::pJumps);
      addPairs(name);
    }
  }

  private void addTest(String column, int k, ToDoubleFunction<Inference.SlopeTest> value) {
    double[] p =
        periods.stream().map(own -> tests(own).slopes().get(k)).mapToDouble(value).toArray();
    columns.put(column, p);
    columns.put(InferenceRows.rateColumn(column), rates(p));
  }

  private void addPairs(String covariate) {
    List<Pair> all = new ArrayList<>();
    List<Double> p = new ArrayList<>();
    for (Period period : periods) {
      for (Inference.Contrast own : tests(period).contrasts()) {
        if (own.covariate().equals(covariate)) {
          all.add(new Pair(period.name(), covariate, own.first(), own.second()));
          p.add(own.pAdjusted());
        }
      }
    }
    double[] q = rates(p.stream().mapToDouble(Double::doubleValue).toArray());
    for (int i = 0; i < q.length; i++) {
      pairs.put(all.get(i), q[i]);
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

  static Inference tests(Period period) {
    return Objects.requireNonNull(period.inference());
  }

  /** The p-values and rates of periods.csv, each with a number for every period. */
  public Map<String, double[]> columns() {
    return columns;
  }

  /** One period's number in one of those columns. */
  public double value(String period, String column) {
    return Objects.requireNonNull(columns.get(column))[names.indexOf(period)];
  }

  /** The rate of the difference between two clusters' mean slopes. */
  public double ofPair(String period, String covariate, int first, int second) {
    return Objects.requireNonNull(pairs.get(new Pair(period, covariate, first, second)));
  }
}
