package org.shaplm.model;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The result of fitting one group.
 *
 * @param clusters by covariate, then id
 * @param tuning those that apply of {@code lambda}, {@code rho}, {@code bandwidth}, {@code
 *     spline_df}, {@code triangles}, {@code cluster_weight} and {@code forest_weight}
 * @param seconds the time of each stage, in the order that they ran
 * @param kinds for each covariate, under the auto preset; else empty
 * @param inference absent unless the fit was tested
 */
public record Fit(
    FittedModel model,
    Estimates estimates,
    List<Cluster> clusters,
    Diagnostics diagnostics,
    Map<String, Double> tuning,
    List<TuningCurve> curves,
    Map<String, Double> seconds,
    List<String> warnings,
    List<CoefficientKind> kinds,
    @Nullable Inference inference)
    implements Serializable {

  /** Untested. */
  public Fit(
      FittedModel model,
      Estimates estimates,
      List<Cluster> clusters,
      Diagnostics diagnostics,
      Map<String, Double> tuning,
      List<TuningCurve> curves,
      Map<String, Double> seconds,
      List<String> warnings,
      List<CoefficientKind> kinds) {
    this(model, estimates, clusters, diagnostics, tuning, curves, seconds, warnings, kinds, null);
  }

  /** Without the coefficients' kinds. */
  public Fit(
      FittedModel model,
      Estimates estimates,
      List<Cluster> clusters,
      Diagnostics diagnostics,
      Map<String, Double> tuning,
      List<TuningCurve> curves,
      Map<String, Double> seconds,
      List<String> warnings) {
    this(model, estimates, clusters, diagnostics, tuning, curves, seconds, warnings, List.of());
  }

  /**
   * The same fit with other estimates and warnings.
   *
   * @since 1.1
   */
  public Fit with(Estimates otherEstimates, List<String> otherWarnings) {
    return new Fit(
        model,
        otherEstimates,
        clusters,
        diagnostics,
        tuning,
        curves,
        seconds,
        otherWarnings,
        kinds,
        inference);
  }

  /**
   * The same fit with the results of its tests.
   *
   * @since 1.1
   */
  public Fit with(Inference tests) {
    return new Fit(
        model, estimates, clusters, diagnostics, tuning, curves, seconds, warnings, kinds, tests);
  }
}
