package org.shaplm.estimate.inference;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.fill.Filling;
import org.shaplm.geometry.Outline;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Inference;
import org.shaplm.model.Inference.ClusterInterval;
import org.shaplm.model.Inference.SlopeTest;
import org.shaplm.model.Observations;

/**
 * Tests a fit of the auto preset in ways that allow for its search for clusters. The result depends
 * on the rows, the options and the seed, and not on the rows' order or the runner.
 *
 * @since 1.1
 */
public final class Significance {
  /** How many splits of the sites a test takes, unless it is told otherwise. */
  public static final int SPLITS = 12;

  /** With fewer, the fields are too uncertain for the p-values to hold. */
  private static final int LEAST_SITES = 50;

  private static final int MOST_SPLITS = 1000;

  /** So many slopes can share their noisy searches, and each still own the lower quartile. */
  static final int MOST_SHARING = 3;

  private Significance() {}

  /** Tests on the calling thread, a fit that had no outline. */
  public static Fit test(Fit fit, Observations data, FitOptions options) {
    return test(fit, data, null, options, SPLITS, TrialRunner.sequential());
  }

  /**
   * The fit with its {@link Fit#inference}, whose numbers are NaN if the sites are too few.
   *
   * @param data with the outline and the options, what the fit was made from
   * @param splits each takes most of a fit's time, as a trial of the runner
   * @throws InputException if the options are not the auto preset's, or the fit is of other rows
   */
  public static Fit test(
      Fit fit,
      Observations data,
      @Nullable Outline outline,
      FitOptions options,
      int splits,
      TrialRunner runner) {
    check(fit, data, options, splits);
    List<String> warnings = new ArrayList<>();
    TestedRows rows = testable(fit, data, outline, options, warnings);
    return fit.with(
        rows == null
            ? untested(fit, warnings)
            : new Examination(rows, outline).all(splits, runner, warnings));
  }

  /** The same p-values of the slopes as {@link #test} gives, without the time for the clusters. */
  public static List<SlopeTest> testSlopes(
      Fit fit,
      Observations data,
      @Nullable Outline outline,
      FitOptions options,
      int splits,
      TrialRunner runner) {
    check(fit, data, options, splits);
    TestedRows rows = testable(fit, data, outline, options, new ArrayList<>());
    return rows == null
        ? untested(fit, List.of()).slopes()
        : new Examination(rows, outline).slopes(splits, runner);
  }

  /**
   * Refuses settings that cannot be tested, before any time is spent on the fit.
   *
   * @throws InputException saying why
   */
  public static void check(FitOptions options, int splits) {
    if (!Estimators.of(options).traits().contains(Estimator.Trait.FIELDS)) {
      throw new InputException(
          "Only the preset auto of the method shaplm can be tested: the others have no model of"
              + " correlated errors or of a drift, so their p-values would be too small. Choose it,"
              + " or do without the test.");
    }
    if (splits < Resampler.PARTS || splits > MOST_SPLITS) {
      throw new InputException(
          "A test takes from %s to %s splits, not %s."
              .formatted(Resampler.PARTS, MOST_SPLITS, splits));
    }
  }

  private static void check(Fit fit, Observations data, FitOptions options, int splits) {
    check(options, splits);
    List<String> names = fit.model().covariates();
    if (fit.estimates().interceptCluster().length != data.size()
        || !data.covariateNames().containsAll(names)) {
      throw new InputException(
          "The fit was not made from these rows and options. Test it with those of its own.");
    }
  }

  /** How many searches with added noise go with so many splits, where the fit has a jump. */
  public static int noisySearches(int splits) {
    return (splits + 1) / 2;
  }

  /** The same where so many slopes jump, each of which needs some at its own level of noise. */
  public static int noisySearches(int splits, int slopes) {
    int shared = noisySearches(splits);
    return Math.max(shared, slopes * ((shared + MOST_SHARING - 1) / MOST_SHARING));
  }

  /** Null, with a warning, if nothing can be tested. */
  private static @Nullable TestedRows testable(
      Fit fit,
      Observations data,
      @Nullable Outline outline,
      FitOptions options,
      List<String> warnings) {
    List<String> names = fit.model().covariates();
    if (names.isEmpty()) {
      warnings.add("Nothing was tested, since the fit has no slope.");
      return null;
    }
    int complete = Filling.completeRows(data, names).length;
    try {
      TestedRows rows = new TestedRows(fit, data, outline, options);
      int sites = rows.design().sites().size();
      if (sites < LEAST_SITES) {
        warnings.add(
            "Nothing was tested: that takes %s sites, and there are %s."
                .formatted(LEAST_SITES, sites));
        return null;
      }
      if (complete < data.size()) {
        warnings.add("The tests rest on the " + complete + " rows that have every covariate.");
      }
      return rows;
    } catch (InputException e) {
      warnings.add("Nothing was tested. Among the complete rows: " + e.getMessage());
      return null;
    }
  }

  private static Inference untested(Fit fit, List<String> warnings) {
    double none = Double.NaN;
    return new Inference(
        fit.model().covariates().stream().map(name -> new SlopeTest(name, none, none)).toList(),
        fit.clusters().stream()
            .map(
                cluster -> new ClusterInterval(cluster.covariate(), cluster.id(), none, none, none))
            .toList(),
        List.of(),
        0,
        warnings);
  }
}
