package org.shaplm.estimate.fill;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.design.Scale;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Dense;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;

/**
 * Rows whose missing values are kriged from the rows that have them, and whose weights allow for
 * the error of that. The response takes no part in it, so the error is unrelated to the value that
 * stands in, and does not flatten the slope.
 *
 * @param given the rows' weights before
 * @param variance what the kriging's error adds to a response, as a mean over the incomplete rows
 */
record Imputation(Observations data, double[] given, double variance) {
  /** The largest share of the left-out error by which a choice leans to one side beforehand. */
  private static final double LEANING = 0.15;

  /** The share of a column's variance below which the columns before it are taken to explain it. */
  private static final double ALIASED = 1e-8;

  /** All rows with these covariates, given a pilot fit to those that are complete in them. */
  static Imputation of(Observations data, List<String> names, Fit pilot, FitOptions options) {
    Points at = data.points();
    double[] error = new double[data.size()];
    LocalCoefficients[] local = new LocalCoefficients[data.size()];
    Observations filled = data.withOnly(List.of());
    for (String name : names) {
      double[] values = column(data, name).clone();
      int[] missing =
          IntStream.range(0, values.length).filter(row -> Double.isNaN(values[row])).toArray();
      if (missing.length > 0) {
        FittedModel model = modelOf(data, name, options);
        int k = pilot.model().covariates().indexOf(name);
        List<double[]> others = model.covariates().stream().map(n -> column(data, n)).toList();
        double doubt =
            Findings.clusters(pilot, name).stream()
                .mapToDouble(cluster -> cluster.standardError() * cluster.standardError())
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        for (int row : missing) {
          double[] known = others.stream().mapToDouble(column -> column[row]).toArray();
          Prediction guess = model.prediction(at.x()[row], at.y()[row], Predictor.BLENDED, known);
          if (local[row] == null) {
            local[row] = pilot.model().at(at.x()[row], at.y()[row], Predictor.BLENDED);
          }
          double slope = local[row].beta()[k];
          values[row] = guess.value();
          // Terms of one column err together, so their errors add and not their variances.
          error[row] += Math.sqrt(slope * slope + doubt) * guess.standardError();
        }
      }
      filled = filled.withCovariate(name, values);
    }
    double[] given = data.weights();
    double typical =
        mean(Arrays.stream(Filling.completeRows(data, names)).mapToDouble(i -> given[i]).toArray());
    double sd = Objects.requireNonNull(pilot.tuning().get("noise_sd"));
    double noise = Math.max(sd * sd * typical, Double.MIN_NORMAL);
    double[] weight = new double[error.length];
    Arrays.setAll(
        weight, i -> given[i] / (1 + Math.min(1e8, given[i] * error[i] * error[i] / noise)));
    return new Imputation(
        filled.withWeights(weight),
        given,
        mean(Arrays.stream(error).filter(e -> e > 0).map(e -> e * e).toArray()));
  }

  /**
   * Whether the joint fit predicts the complete rows better than the pilot. Left-out errors tell
   * that only roughly. So the joint fit has the benefit of the doubt where the kriged values add
   * little error, and must win clearly where they add much: it is alike across a cloud, and the
   * fields take it for signal.
   */
  boolean pays(Points complete, Fit pilot, Fit joint) {
    double before = new LeftOutErrors(pilot.model()).meanAt(complete);
    double own = before * before * Math.PI / 2;
    double leaning = LEANING * (own - variance) / (own + variance);
    return new LeftOutErrors(joint.model()).meanAt(complete) < (1 + leaning) * before;
  }

  /** A covariate as a smooth surface plus one slope for each covariate that is never missing. */
  private static FittedModel modelOf(Observations data, String name, FitOptions options) {
    Observations rows = data.select(Filling.completeRows(data, List.of(name)));
    List<String> required = new ArrayList<>(data.covariateNames());
    required.removeAll(data.optionalCovariates());
    List<String> others = distinct(rows, required);
    Points at = rows.points();
    Observations target =
        rows.isGeographic()
            ? Observations.geographic(at.x(), at.y(), column(rows, name))
            : Observations.planar(at.x(), at.y(), column(rows, name));
    for (String other : others) {
      target = target.withCovariate(other, column(rows, other));
    }
    return Estimators.fit(
            target, FitOptions.builder().seed(options.seed()).globalCovariates(others).build())
        .model();
  }

  /** The covariates that are neither constant nor explained by those before them. */
  static List<String> distinct(Observations rows, List<String> names) {
    List<String> kept = new ArrayList<>();
    List<double[]> basis = new ArrayList<>();
    for (String name : names) {
      double[] values = column(rows, name);
      if (Arrays.stream(values).allMatch(value -> value == values[0])) {
        continue;
      }
      double[] rest = Scale.of(values, true).apply(values);
      double whole = Dense.dot(rest, rest);
      basis.forEach(axis -> Dense.add(rest, -Dense.dot(rest, axis) / Dense.dot(axis, axis), axis));
      if (Dense.dot(rest, rest) > ALIASED * whole) {
        kept.add(name);
        basis.add(rest);
      }
    }
    return kept;
  }

  /** A fit to these rows, whose noise is that of a reading that has all its covariates. */
  Fit forCompleteRows(Fit joint) {

    double[] weight = data.weights();
    Map<String, Double> tuning = new LinkedHashMap<>(joint.tuning());
    tuning.computeIfPresent("noise_sd", (name, sd) -> sd * Math.sqrt(mean(weight) / mean(given)));
    return rescaled(joint, meanInverse(given) / meanInverse(weight), 1, tuning);
  }

  /** A fit with multiples of a new reading's noise and of its whole variance. */
  static Fit rescaled(Fit fit, double ofNoise, double ofWhole, Map<String, Double> tuning) {
    FittedModel model = fit.model();
    FieldSurface surface = ((FieldSurface) model.surface()).withErrorsTimes(ofNoise, ofWhole);
    return new Fit(
        new FittedModel(
            model.options(),
            model.covariates(),
            model.plane(),
            model.domain(),
            surface,
            model.provenance()),
        fit.estimates(),
        fit.clusters(),
        fit.diagnostics(),
        tuning,
        fit.curves(),
        fit.seconds(),
        fit.warnings(),
        fit.kinds());
  }

  private static double meanInverse(double[] values) {
    return mean(Arrays.stream(values).map(value -> 1 / value).toArray());
  }

  /** Sorted, so that the sum does not depend on the rows' order. */
  private static double mean(double[] values) {
    return Arrays.stream(values).sorted().sum() / values.length;
  }

  private static double[] column(Observations data, String name) {
    return data.covariate(data.covariateNames().indexOf(name));
  }
}
