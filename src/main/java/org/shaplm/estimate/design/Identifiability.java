package org.shaplm.estimate.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Cholesky;
import org.shaplm.linalg.Dense;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;

/** Refuses data whose slopes cannot be told apart, and warns where they barely can. */
final class Identifiability {
  /** Three for the intercept's plane, and three to estimate the noise. */
  private static final int SPARE_ROWS = 6;

  private static final double EXACT_INFLATION = 1e10;
  private static final double HIGH_INFLATION = 10;
  private static final double DWARFING_MEAN = 10;

  /** In standard deviations. */
  private static final double FAR_OUT = 5;

  private Identifiability() {}

  static void checkSize(Observations data, FitOptions options) {
    if (!data.optionalCovariates().isEmpty()) {
      throw new IllegalArgumentException("A design has no place for optional covariates");
    }
    checkNames(data, "global", options.globalCovariates());
    checkNames(data, "smooth", withoutIntercept(options.smoothCovariates()));
    checkNames(data, "clustered", withoutIntercept(options.clusteredCovariates()));
    int needed = data.covariateCount() + SPARE_ROWS;
    if (data.size() < needed) {
      throw new InputException(
          "Too few rows: %d are usable, and %d covariate(s) need at least %d. Add rows or drop a covariate."
              .formatted(data.size(), data.covariateCount(), needed));
    }
  }

  private static List<String> withoutIntercept(List<String> names) {
    return names.stream().filter(name -> !name.equals(FitOptions.INTERCEPT)).toList();
  }

  private static void checkNames(Observations data, String kind, List<String> names) {
    for (String name : names) {
      if (!data.covariateNames().contains(name)) {
        throw new InputException(
            "The %s covariate '%s' is not among the covariates %s. Add it to them."
                .formatted(kind, name, data.covariateNames()));
      }
    }
  }

  static void checkResponse(Observations data, Journal journal) {
    double median = Scale.median(data.response());
    long tied = Arrays.stream(data.response()).filter(value -> value == median).count();
    if (2 * tied > data.size()) {
      journal.warn(
          "The response is "
              + median
              + " in "
              + tied
              + " of "
              + data.size()
              + " rows. The model is for a continuous response, so do not trust its clusters,"
              + " standard errors or R squared.");
    }
  }

  /** Where {@code places} is given, the intercept can take the form of any plane over them. */
  static void checkCovariates(
      Observations data, @Nullable Points places, boolean uncentred, Journal journal) {
    if (data.covariateCount() == 0) {
      return;
    }
    List<String> names = new ArrayList<>();
    List<double[]> columns = new ArrayList<>();
    for (int k = 0; k < data.covariateCount(); k++) {
      names.add("'" + data.covariateNames().get(k) + "'");
      Scale scale = Scale.of(data.covariate(k), true);
      columns.add(scale.apply(data.covariate(k)));
      checkSpread(names.get(k), scale, columns.get(k), uncentred, journal);
    }
    double[] inflation = inflation(columns);
    List<String> exact = above(names, inflation, EXACT_INFLATION);
    if (!exact.isEmpty()) {
      throw new InputException(
          "The covariates "
              + String.join(", ", exact)
              + " are exactly collinear, so their slopes cannot be told apart. Drop one of them.");
    }
    List<String> high = above(names, inflation, HIGH_INFLATION);
    if (!high.isEmpty()) {
      journal.warn(
          "The covariates "
              + String.join(", ", high)
              + " are nearly collinear (variance inflation above 10), so their separate slopes and"
              + " clusters are uncertain.");
    }
    if (places != null) {
      columns.add(Scale.of(places.x(), true).apply(places.x()));
      columns.add(Scale.of(places.y(), true).apply(places.y()));
      List<String> planar = above(names, inflation(columns), EXACT_INFLATION);
      if (!planar.isEmpty()) {
        throw new InputException(
            "The covariate(s) "
                + String.join(", ", planar)
                + " are exactly collinear with the coordinates, which the intercept already covers."
                + " Drop one of them.");
      }
    }
  }

  private static void checkSpread(
      String name, Scale scale, double[] centred, boolean uncentred, Journal journal) {
    double ratio = Math.abs(scale.shift()) / scale.unit();
    if (Dense.dot(centred, centred) == 0 || ratio > 1e12) {
      throw new InputException(
          "The covariate " + name + " is constant, so the intercept already covers it. Drop it.");
    }
    double farthest = Arrays.stream(centred).map(Math::abs).max().orElse(0);
    if (farthest > FAR_OUT && farthest * farthest > centred.length / 2.0) {
      journal.warn(
          "One value of "
              + name
              + " holds over half of its variance, and may decide its slope alone. Check that row,"
              + " or transform the covariate.");
    }
    if (ratio > DWARFING_MEAN && uncentred) {
      journal.warn(
          String.format(
              Locale.ROOT,
              "The mean of %s is %.0f times its spread, so a jump in its slope acts mostly as a"
                  + " jump in the intercept. Consider --center.",
              name,
              ratio));
    }
  }

  /** The diagonal of the inverse correlation matrix. */
  private static double[] inflation(List<double[]> columns) {
    Cholesky factor = Cholesky.dense(Dense.gram(columns.toArray(double[][]::new)));
    double[] inflation = new double[columns.size()];
    for (int k = 0; k < inflation.length; k++) {
      double[] unit = new double[inflation.length];
      unit[k] = columns.get(k).length;
      factor.solve(unit);
      inflation[k] = unit[k];
    }
    return inflation;
  }

  private static List<String> above(List<String> names, double[] inflation, double limit) {
    List<String> found = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      if (inflation[k] > limit) {
        found.add(names.get(k));
      }
    }
    return found;
  }
}
