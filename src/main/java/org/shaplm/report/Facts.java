package org.shaplm.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.model.Cluster;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Diagnostics;
import org.shaplm.model.Fit;
import org.shaplm.model.Inference;
import org.shaplm.model.TuningCurve;

/**
 * What a page says about a fit beside its maps. It holds no timings, so pages are reproducible.
 *
 * @param outside rows beyond the domain
 * @param offMap sites too far beyond the domain to be drawn
 * @param tables one per covariate, and under the auto preset last for the intercept; none under GWR
 * @param statements one per covariate
 * @param borderRule which borders are solid; empty if none was judged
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
    List<String> warnings,
    List<Statement> statements,
    String borderRule) {
  private static final int MOST_ROWS = 200;

  Facts {
    // A scene before format 3 has neither.
    statements = Objects.requireNonNullElse(statements, List.of());
    borderRule = Objects.requireNonNullElse(borderRule, "");
  }

  record Quality(
      double r2, double rmse, double effectiveDf, @Nullable Double aicc, double moransI) {}

  record Curve(
      String parameter, String criterion, double[] values, double[] scores, double chosen) {}

  /**
   * The largest of a coefficient's {@code count} clusters.
   *
   * @param kind as summary.csv has it; absent unless the auto preset was fitted
   * @param low the coefficient's least value at the sites
   * @param tested absent without a test
   */
  record Table(
      String covariate,
      String unit,
      int count,
      List<Row> rows,
      boolean intercept,
      @Nullable String kind,
      double low,
      double high,
      @Nullable Tested tested) {
    private Table brief() {
      return new Table(
          covariate,
          unit,
          count,
          List.of(),
          intercept,
          kind,
          low,
          high,
          tested == null ? null : tested.brief());
    }
  }

  record Row(
      int id,
      int sites,
      double area,
      double coefficient,
      @Nullable Double error,
      @Nullable Double lower,
      @Nullable Double upper) {}

  static Facts of(
      String group,
      Fit fit,
      List<Effect> effects,
      Labels labels,
      int sites,
      int offMap,
      List<String> warnings,
      List<Statement> statements) {
    Inference inference = fit.inference();
    boolean judged =
        fit.estimates().certainty().length > 0
            && effects.stream()
                .anyMatch(effect -> !effect.intercept() && effect.clusters().size() > 1);
    boolean[] outside = fit.estimates().outside();
    Diagnostics d = fit.diagnostics();
    Map<String, Double> tuning = new TreeMap<>(fit.tuning());
    tuning.values().removeIf(value -> !Double.isFinite(value));
    return new Facts(
        group,
        method(fit.model().options()),
        formula(labels, fit.model().covariates()),
        outside.length,
        sites,
        (int) IntStream.range(0, outside.length).filter(row -> outside[row]).count(),
        offMap,
        new Quality(d.rSquared(), d.rmse(), d.effectiveDf(), d.aicc(), d.moransI()),
        tuning,
        fit.model().options(),
        fit.curves().stream().map(Facts::curve).filter(c -> c.values.length > 0).toList(),
        effects.stream().map(effect -> table(effect, labels, inference)).toList(),
        inference == null
            ? warnings
            : Stream.concat(warnings.stream(), inference.warnings().stream()).distinct().toList(),
        statements,
        judged ? Firmness.rule(inference != null) : "");
  }

  /** Without the curves, the settings, the clusters' rows and the prose. */
  Facts brief() {
    List<Table> counts = tables.stream().map(Table::brief).toList();
    return new Facts(
        group, method, formula, rows, sites, outside, offMap, quality, Map.of(), Map.of(),
        List.of(), counts, warnings, List.of(), "");
  }

  private static String formula(Labels labels, List<String> covariates) {
    return labels.response()
        + (covariates.isEmpty() ? "" : " on " + String.join(", ", covariates))
        + (labels.references().isEmpty()
            ? ""
            : " (reference: " + String.join(", ", labels.references()) + ")");
  }

  static String method(Map<String, String> options) {
    return switch (options.getOrDefault("method", "shaplm")) {
      case "gwr" -> "GWR";
      case "psccm" -> "PSCCM";
      case "graph-lasso" -> "Graph lasso";
      default -> {
        String preset = options.getOrDefault("preset", "auto");
        yield preset.equals("auto") ? "SHAPLM" : "SHAPLM (" + preset + ")";
      }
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

  private static Table table(Effect effect, Labels labels, @Nullable Inference inference) {
    CoefficientKind kind = effect.kind();
    return new Table(
        effect.name(),
        effect.intercept() ? labels.unit(labels.response()) : labels.slopeUnit(effect.name()),
        effect.clusters().size(),
        effect.clusters().stream().limit(MOST_ROWS).map(Facts::row).toList(),
        effect.intercept(),
        kind == null ? null : kind.word(),
        effect.low(),
        effect.high(),
        effect.intercept() ? null : Tested.of(inference, effect.name(), MOST_ROWS));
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
