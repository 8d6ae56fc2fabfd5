package org.shaplm.model;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * The result of fitting one group.
 *
 * @param clusters by covariate, then id
 * @param tuning those that apply of {@code lambda}, {@code rho}, {@code bandwidth}, {@code
 *     spline_df}, {@code triangles}, {@code cluster_weight} and {@code forest_weight}
 * @param seconds the time of each stage, in the order that they ran
 */
public record Fit(
    FittedModel model,
    Estimates estimates,
    List<Cluster> clusters,
    Diagnostics diagnostics,
    Map<String, Double> tuning,
    List<TuningCurve> curves,
    Map<String, Double> seconds,
    List<String> warnings)
    implements Serializable {}
