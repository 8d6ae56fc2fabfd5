package org.shaplm.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Range;

/** Compares the covariates that one group's model is given with those that it was fitted on. */
final class RangeWatch {
  /** Kilometres for metres, or a share for a percentage, stay in range and span less than this. */
  private static final double NARROW = 0.02;

  /** A flat spot is narrow too, so the rows must reach across this share of the domain. */
  private static final double WIDESPREAD = 0.5;

  private static final int LEAST_ROWS = 10;

  private final FittedModel model;
  private final List<String> names;
  private final DoubleSummaryStatistics[] given;
  private final long[] far;
  private final DoubleSummaryStatistics east = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics north = new DoubleSummaryStatistics();

  RangeWatch(FittedModel model, List<String> names) {
    this.model = model;
    this.names = names;
    far = new long[names.size()];
    given = new DoubleSummaryStatistics[names.size()];
    Arrays.setAll(given, k -> new DoubleSummaryStatistics());
  }

  /** Takes note of a row, and says which of its covariates are far; empty if none is. */
  String add(double x, double y, double[] covariates) {
    east.accept(x);
    north.accept(y);
    List<String> notes = new ArrayList<>();
    for (int k = 0; k < covariates.length; k++) {
      if (Double.isNaN(covariates[k])) {
        continue;
      }
      given[k].accept(covariates[k]);
      Range range = model.range(k);
      if (range != null && range.isFar(covariates[k])) {
        far[k]++;
        notes.add(
            names.get(k)
                + " is "
                + Words.number(covariates[k])
                + " but was fitted on "
                + RangeMismatch.span(range));
      }
    }
    return String.join("; ", notes);
  }

  Map<String, RangeMismatch> mismatches(String group) {
    Map<String, RangeMismatch> found = new TreeMap<>();
    for (int k = 0; k < far.length; k++) {
      Range fitted = model.range(k);
      if (fitted != null && (far[k] > 0 || isNarrow(given[k], fitted))) {
        Range seen = new Range(given[k].getMin(), given[k].getMax());
        found.put(
            names.get(k),
            new RangeMismatch(far[k], new RangeMismatch.Example(group, far[k], fitted, seen)));
      }
    }
    return found;
  }

  /** One value everywhere is meant, as in a reduction to sea level. */
  private boolean isNarrow(DoubleSummaryStatistics values, Range fitted) {
    double width = values.getMax() - values.getMin();
    if (values.getCount() < LEAST_ROWS
        || width == 0
        || width > NARROW * (fitted.max() - fitted.min())) {
      return false;
    }
    double[] from = model.plane().forward(east.getMin(), north.getMin());
    double[] to = model.plane().forward(east.getMax(), north.getMax());
    return Math.hypot(to[0] - from[0], to[1] - from[1]) > WIDESPREAD;
  }
}
