package org.shaplm.estimate.fill;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.estimate.Estimator;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.geometry.Outline;
import org.shaplm.model.Fallback;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Observations;

/**
 * Fits rows of which some lack an optional covariate. A fallback is fitted to all rows without
 * those covariates, and a pilot to the complete rows. The main model then takes in the other rows
 * too, if that leaves the pilot's findings standing and predicts the complete rows better.
 */
@Internal
public final class Filling {
  /** The tuning value that is 1 if the main model took in the incomplete rows, and 0 if not. */
  public static final String JOINED = "fill_joined";

  /** Fewer complete rows than this, if they are also the minority, give a slope that is noise. */
  private static final int LEAST_ROWS = 20;

  private final Observations data;
  private final @Nullable Outline outline;
  private final FitOptions options;
  private final TrialRunner runner;
  private final List<String> required;
  private final Fit fallback;
  private final List<String> warnings = new ArrayList<>();
  private final Map<String, Double> seconds = new LinkedHashMap<>();

  /** Fits the fallback. */
  public Filling(
      Observations data, @Nullable Outline outline, FitOptions options, TrialRunner runner) {
    requireFields(options);
    this.data = data;
    this.outline = outline;
    this.options = options;
    this.runner = runner;
    required = required(data);
    Fit without = fit(data.withOnly(required), options);
    // What the missing covariates would explain makes for heavy tails, as on a summit.
    double shortfall = new LeftOutErrors(without.model()).shortfall();
    fallback = Imputation.rescaled(without, 1, shortfall, without.tuning());
  }

  /** With a fallback that was fitted elsewhere, for {@link #around} and {@link #alone}. */
  public Filling(Observations data, FitOptions options, Fit fallback) {
    this.data = data;
    this.options = options;
    this.fallback = fallback;
    outline = null;
    runner = TrialRunner.sequential();
    required = required(data);
    seconds.putAll(fallback.seconds());
  }

  /** The covariates that no row may lack. */
  public static List<String> required(Observations data) {
    return data.covariateNames().stream()
        .filter(name -> !data.optionalCovariates().contains(name))
        .toList();
  }

  /** Whether so many of the rows are complete that a fit of them is worth having. */
  public static boolean suffice(int[] complete, Observations data) {
    return complete.length >= LEAST_ROWS || 2 * complete.length > data.size();
  }

  /** Refuses the estimators that have no prediction errors, and no fit without covariates. */
  public static void requireFields(FitOptions options) {
    if (!Estimators.of(options).traits().contains(Estimator.Trait.FIELDS)) {
      throw new InputException(
          "Only the preset auto of the method shaplm can fill a missing covariate. Choose it, or"
              + " leave those rows out.");
    }
  }

  /** The rows that have all of these covariates. */
  public static int[] completeRows(Observations data, List<String> names) {
    List<double[]> columns =
        names.stream().map(name -> data.covariate(data.covariateNames().indexOf(name))).toList();
    return IntStream.range(0, data.size())
        .filter(row -> columns.stream().noneMatch(column -> Double.isNaN(column[row])))
        .toArray();
  }

  /** The whole fit, with as many of the optional covariates as the rows can support. */
  public Fit fit() {
    List<String> names = new ArrayList<>(data.covariateNames());
    while (names.size() > required.size()) {
      int[] complete = completeRows(data, names);
      if (complete.length == data.size()) {
        return around(fit(data.withOnly(names), options), complete);
      }
      String why =
          complete.length == 0
              ? "No row has it."
              : "Only " + complete.length + " rows are complete.";
      if (suffice(complete, data)) {
        try {
          return withGaps(names, complete);
        } catch (InputException e) {
          why = "Among the complete rows: " + e.getMessage();
        }
      }
      List<String> scarcest = scarcest(names);
      names.removeAll(scarcest);
      warnings.add(
          "The fit and all its predictions do without " + String.join(", ", scarcest) + ". " + why);
    }
    return alone();
  }

  private List<String> scarcest(List<String> names) {
    List<String> optional = names.stream().filter(name -> !required.contains(name)).toList();
    int least = optional.stream().mapToInt(this::rowsWith).min().orElseThrow();
    return optional.stream().filter(name -> rowsWith(name) == least).toList();
  }

  private int rowsWith(String name) {
    return completeRows(data, List.of(name)).length;
  }

  private Fit withGaps(List<String> names, int[] complete) {
    Observations rows = data.select(complete);
    // A rare class may lie wholly under cloud.
    List<String> known = Imputation.distinct(rows, required);
    List<String> piloted =
        names.stream().filter(name -> known.contains(name) || !required.contains(name)).toList();
    Fit pilot = fit(rows.withOnly(piloted), options);
    long start = System.nanoTime();
    Imputation imputed = Imputation.of(data, names, pilot, options);
    seconds.merge("fill", (System.nanoTime() - start) / 1e9, Double::sum);
    Findings findings = new Findings(pilot, fallback, complete);
    Fit joint = fit(imputed.data(), findings.limit(options, names));

    boolean lacking = piloted.size() < names.size();
    if (findings.standIn(joint) && (lacking || imputed.pays(rows.points(), pilot, joint))) {
      return around(imputed.forCompleteRows(joint), IntStream.range(0, data.size()).toArray());
    }
    if (lacking) {
      throw new InputException("not every other covariate can be fitted.");
    }

    return around(pilot, complete);
  }

  /** The fallback as the whole fit, where no optional covariate can be used. */
  public Fit alone() {
    return finish(
        fallback, new Fallback(data.covariateNames(), data.optionalCovariates(), null), true);
  }

  /**
   * Gives a main fit, however it was made, the fallback and estimates for all rows.
   *
   * @param rows those of the data that the main fit has, in its order
   */
  public Fit around(Fit main, int[] rows) {
    return finish(
        main.with(FilledEstimates.of(data, main, rows, fallback.estimates()), main.warnings()),
        new Fallback(data.covariateNames(), data.optionalCovariates(), fallback.model()),
        rows.length == data.size());
  }

  private Fit finish(Fit main, Fallback spare, boolean joined) {
    FittedModel model = main.model();
    List<String> all = new ArrayList<>(warnings);
    all.addAll(main.warnings());
    // Only the fallback may have seen a faulty row, but most of its warnings differ in a count.
    List<String> said = all.stream().map(Filling::withoutCounts).toList();
    fallback.warnings().stream()
        .filter(text -> !joined && !said.contains(withoutCounts(text)))
        .forEach(all::add);
    Map<String, Double> stages = new LinkedHashMap<>(main.seconds());
    stages.putAll(seconds);
    Map<String, Double> tuning = new LinkedHashMap<>(main.tuning());
    tuning.put(JOINED, joined ? 1.0 : 0.0);
    return new Fit(
        new FittedModel(
            options.describe(),
            model.covariates(),
            model.plane(),
            model.domain(),
            model.surface(),
            model.provenance(),
            null,
            spare),
        main.estimates(),
        main.clusters(),
        main.diagnostics(),
        tuning,
        main.curves(),
        stages,
        all,
        main.kinds());
  }

  private Fit fit(Observations rows, FitOptions settings) {
    List<String> absent = new ArrayList<>(data.covariateNames());
    absent.removeAll(rows.covariateNames());
    Fit fit = Estimators.fit(rows, outline, lacking(settings, absent), runner);
    fit.seconds().forEach((stage, time) -> seconds.merge(stage, time, Double::sum));
    return fit;
  }

  /** The options for a fit that lacks these covariates. */
  public static FitOptions lacking(FitOptions settings, List<String> absent) {
    return settings.toBuilder()
        .globalCovariates(without(settings.globalCovariates(), absent))
        .smoothCovariates(without(settings.smoothCovariates(), absent))
        .clusteredCovariates(without(settings.clusteredCovariates(), absent))
        .build();
  }

  private static List<String> without(List<String> names, List<String> absent) {
    return names.stream().filter(name -> !absent.contains(name)).toList();
  }

  private static String withoutCounts(String text) {
    return text.replaceAll("\\d+ (of|rows|sites)", "");
  }
}
