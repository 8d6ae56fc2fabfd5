package org.shaplm.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.model.Cluster;
import org.shaplm.model.Diagnostics;
import org.shaplm.model.Fit;
import org.shaplm.model.TuningCurve;

/**
 * What a page says about a fit beside its maps. It holds no timings, so pages are reproducible.
 *
 * @param outside rows beyond the domain
 * @param offMap sites too far beyond the domain to be drawn
 * @param tables one per covariate; none under GWR
 */
record Facts(
    String group,
    String method,
    String formula,
    int rows,
    int sites,
    int outside,
    int offMap,
    Quality quality,
    Map<String, Double> tuning,
    Map<String, String> options,
    List<Curve> curves,
    List<Table> tables,
    List<String> warnings) {
  private static final int MOST_ROWS = 200;

  record Quality(
      double r2, double rmse, double effectiveDf, @Nullable Double aicc, double moransI) {}

  record Curve(
      String parameter, String criterion, double[] values, double[] scores, double chosen) {}

  /** The largest of a covariate's {@code count} clusters. */
  record Table(String covariate, String unit, int count, List<Row> rows) {}

  record Row(
      int id,
      int sites,
      double area,
      double coefficient,
      @Nullable Double error,
      @Nullable Double lower,
      @Nullable Double upper) {}

  static Facts of(
      String group, Fit fit, Labels labels, int sites, int offMap, List<String> warnings) {
    boolean[] outside = fit.estimates().outside();
    Diagnostics d = fit.diagnostics();
    Map<String, Double> tuning = new TreeMap<>(fit.tuning());
    tuning.values().removeIf(value -> !Double.isFinite(value));
    return new Facts(
        group,
        method(fit.model().options()),
        formula(labels.response(), fit.model().covariates()),
        outside.length,
        sites,
        (int) IntStream.range(0, outside.length).filter(row -> outside[row]).count(),
        offMap,
        new Quality(d.rSquared(), d.rmse(), d.effectiveDf(), d.aicc(), d.moransI()),
        tuning,
        fit.model().options(),
        fit.curves().stream().map(Facts::curve).filter(c -> c.values.length > 0).toList(),
        fit.model().covariates().stream()
            .map(name -> table(fit, name, labels))
            .filter(table -> table.count > 0)
            .toList(),
        warnings);
  }

  /** Without the curves, the settings and the clusters' rows. */
  Facts brief() {
    List<Table> counts =
        tables.stream().map(t -> new Table(t.covariate, t.unit, t.count, List.of())).toList();
    return new Facts(
        group, method, formula, rows, sites, outside, offMap, quality, Map.of(), Map.of(),
        List.of(), counts, warnings);
  }

  static List<Cluster> clustersOf(Fit fit, String covariate) {
    return fit.clusters().stream().filter(c -> c.covariate().equals(covariate)).toList();
  }

  private static String formula(String response, List<String> covariates) {
    return covariates.isEmpty() ? response : response + " on " + String.join(", ", covariates);
  }

  private static String method(Map<String, String> options) {
    return switch (options.getOrDefault("method", "shaplm")) {
      case "gwr" -> "GWR";
      case "psccm" -> "PSCCM";
      case "graph-lasso" -> "Graph lasso";
      default -> "paper".equals(options.get("preset")) ? "SHAPLM (paper)" : "SHAPLM";
    };
  }

  private static Curve curve(TuningCurve curve) {
    int[] usable =
        IntStream.range(0, curve.values().length)
            .filter(i -> Double.isFinite(curve.values()[i]) && Double.isFinite(curve.scores()[i]))
            .toArray();
    return new Curve(
        curve.parameter(),
        curve.criterion(),
        Arrays.stream(usable).mapToDouble(i -> curve.values()[i]).toArray(),
        Arrays.stream(usable).mapToDouble(i -> curve.scores()[i]).toArray(),
        curve.chosen());
  }

  private static Table table(Fit fit, String covariate, Labels labels) {
    List<Cluster> clusters = clustersOf(fit, covariate);
    List<Row> rows = clusters.stream().limit(MOST_ROWS).map(Facts::row).toList();
    return new Table(covariate, labels.slopeUnit(covariate), clusters.size(), rows);
  }

  private static Row row(Cluster c) {
    return new Row(
        c.id(),
        c.sites(),
        c.area(),
        c.coefficient(),
        Json.finite(c.standardError()),
        Json.finite(c.lower()),
        Json.finite(c.upper()));
  }
}
