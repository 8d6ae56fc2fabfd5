package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.fill.Filling;
import org.shaplm.estimate.inference.Significance;
import org.shaplm.geometry.Outline;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Inference;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import org.shaplm.model.Preset;
import org.shaplm.spline.Spline;

/**
 * Fits many days of one network together, under the auto preset. Days share their regions within a
 * period, each region's slope moves from day to day, and each station has a lasting effect and a
 * noise of its own. The result depends on the rows, the options and the seed, and not on the order
 * of the rows or the runner.
 *
 * @since 1.1
 */
public final class Pooling {
  /** The trees of a smaller network take less time than sending them to a task. */
  private static final int SITES_FOR_TREE_TASKS = 2000;

  /** What is known before the regions are, and the days on which they may change. */
  private record Effects(Knowledge known, int[] cuts) implements Serializable {}

  /** Some of the covariates, and the rows that have them all. */
  private record Complete(DaySource source, List<String> covariates) implements DaySource {
    @Override
    public List<String> names() {
      return source.names();
    }

    @Override
    public List<String> periods() {
      return source.periods();
    }

    @Override
    public Observations rows(int day) {
      Observations all = source.rows(day);
      if (!all.covariateNames().containsAll(covariates)) {
        throw Survey.disagreement();
      }
      return all.select(Filling.completeRows(all, covariates)).withOnly(covariates);
    }
  }

  private final Timeline timeline;
  private final Passes passes;
  private final Network network;
  private final StationPairs pairs;

  private Pooling(Timeline timeline, Passes passes, Network network) {
    this.timeline = timeline;
    this.passes = passes;
    this.network = network;
    pairs = StationPairs.of(network);
  }

  /** Pools on the calling thread, over the hull of the stations. */
  public static PooledFit fit(List<Day> days, FitOptions options) {
    return fit(days, null, options, TrialRunner.sequential());
  }

  /**
   * Pools these days.
   *
   * @param outline the domain, in the coordinates of the data; without it, the hull of the stations
   * @param runner gets runs of days as tasks, and on a large network the trees too
   * @throws InputException if the days cannot be pooled, saying why
   */
  public static PooledFit fit(
      List<Day> days, @Nullable Outline outline, FitOptions options, TrialRunner runner) {
    return fit(DaySource.of(days), outline, options, runner, Stages.none());
  }

  /** Pools and tests on the calling thread, over the hull of the stations. */
  public static PooledFit fitAndTest(List<Day> days, FitOptions options) {
    return fitAndTest(days, null, options, Significance.SPLITS, TrialRunner.sequential());
  }

  /**
   * Pools these days, and tests each period's slopes in ways that allow for the search for its
   * regions. The results are each {@link Period#inference}, and the inference of each day's fit.
   *
   * @param splits how often a period's search is repeated on two thirds of the stations, as a trial
   *     of the runner
   */
  public static PooledFit fitAndTest(
      List<Day> days,
      @Nullable Outline outline,
      FitOptions options,
      int splits,
      TrialRunner runner) {
    Significance.check(options, splits);
    return fit(DaySource.of(days), outline, options, splits, runner, Stages.none());
  }

  /** Pools days that only the tasks read; for SHAPLM's own use. */
  public static PooledFit fit(
      DaySource source,
      @Nullable Outline outline,
      FitOptions options,
      TrialRunner runner,
      Stages stages) {
    return fit(source, outline, options, 0, runner, stages);
  }

  /** The same, with tests unless there are no splits; for SHAPLM's own use. */
  public static PooledFit fit(
      DaySource source,
      @Nullable Outline outline,
      FitOptions options,
      int splits,
      TrialRunner runner,
      Stages stages) {
    check(options);
    if (source.names().isEmpty()) {
      throw new InputException("There are no days to pool.");
    }
    Observations first = source.rows(0);
    List<String> optional = first.optionalCovariates();
    if (optional.isEmpty()) {
      return new PooledFit(pool(source, outline, options, splits, runner, stages), null);
    }
    return new PooledFit(
        pool(
            new Complete(source, first.covariateNames()), outline, options, splits, runner, stages),
        pool(
            new Complete(source, Filling.required(first)),
            outline,
            Filling.lacking(options, optional),
            0,
            runner,
            stages.within("fallback")));
  }

  private static PooledModel pool(
      DaySource source,
      @Nullable Outline outline,
      FitOptions options,
      int splits,
      TrialRunner runner,
      Stages stages) {
    Timeline timeline = Timeline.of(source.names());
    List<String> labels =
        source.periods().isEmpty()
            ? List.of()
            : Arrays.stream(timeline.source()).mapToObj(source.periods()::get).toList();
    try (Passes passes = new Passes(runner, source, timeline)) {
      Network network =
          stages.result(
              "stations", Network.class, () -> Network.of(passes.survey(), outline, options));
      Pooling pooling = new Pooling(timeline, passes, network);
      Effects effects = stages.result("effects", Effects.class, pooling::effects);
      TrialRunner trees = network.size() < SITES_FOR_TREE_TASKS ? TrialRunner.sequential() : runner;
      PeriodSearch.Found found =
          stages.result(
              "regions", PeriodSearch.Found.class, () -> pooling.regions(effects, labels, trees));
      PooledModel model =
          stages.result("slopes", PooledModel.class, () -> pooling.slopes(found.known(), labels));
      return splits == 0
          ? model
          : new PooledModel(
              model,
              IntStream.range(0, found.maps().size())
                  .mapToObj(
                      period ->
                          stages.result(
                              "test" + (period + 1),
                              Inference.class,
                              () ->
                                  PeriodTests.of(
                                      model, period, found.maps().get(period), splits, runner)))
                  .toList());
    }
  }

  /** Refuses options that have no pooled fit; for SHAPLM's own use. */
  public static void check(FitOptions options) {
    if (options.method() != Method.SHAPLM || options.preset() != Preset.AUTO) {
      throw new InputException("Only the preset auto of the method shaplm can pool days.");
    }
    if (options.clusteredCovariates().contains(FitOptions.INTERCEPT)) {
      throw new InputException(
          "A pooled fit gives the intercept no clusters of its own. Do not name it as clustered.");
    }
  }

  /** The first pass gives rough effects, without which a station's bias would pass for noise. */
  private Effects effects() {
    Knowledge none = Knowledge.none(network);
    EffectSums first = effectSums(none);
    Knowledge rough =
        none.with(
            none.priors().after(first.covariances),
            none.effects().updated(none, first).startedFrom(first));
    EffectSums second = effectSums(rough);
    return new Effects(refined(rough, second), second.scan.cuts());
  }

  private EffectSums effectSums(Knowledge known) {
    Network stations = network;
    StationPairs kept = pairs;
    return passes.fit(
        IntStream.range(0, timeline.size()).toArray(),
        known,
        PoolConstants.leastStations(network.slopes()),
        () -> new EffectSums(stations, kept));
  }

  private static Knowledge refined(Knowledge known, EffectSums sums) {
    return known.with(
        DayPriors.vague(known.network().spacing()).after(sums.covariances),
        known.effects().updated(known, sums).withNoise(sums));
  }

  private PeriodSearch.Found regions(Effects effects, List<String> labels, TrialRunner trees) {
    PeriodSearch search = new PeriodSearch(effects.known(), passes, pairs, trees, timeline.size());
    if (labels.isEmpty()) {
      return search.found(effects.cuts());
    }
    Map<String, Integer> numbers = new HashMap<>();
    return search.fixed(
        labels.stream()
            .mapToInt(label -> numbers.computeIfAbsent(label, unused -> numbers.size()))
            .toArray());
  }

  /** The effects are learnt once more, now that the regions can claim their part. */
  private PooledModel slopes(Knowledge given, List<String> labels) {
    Knowledge known = refined(given, effectSums(given));
    int stations = network.size();
    List<SlopeSums.Likelihood> days = new ArrayList<>();
    List<Spline> climates = new ArrayList<>();
    List<double[]> missed = new ArrayList<>();
    for (int period = 0; period < known.regions().size(); period++) {
      SlopeSums sums = passes.fit(known.days(period), known, 1, () -> new SlopeSums(stations));
      days.addAll(sums.days);
      climates.add(sums.climate(network));
      missed.add(sums.missed());
    }
    List<String> names =
        labels.isEmpty()
            ? IntStream.rangeClosed(1, climates.size()).mapToObj(Integer::toString).toList()
            : labels.stream().distinct().toList();
    DaySlope[][] slopes = SlopePaths.of(known, timeline.time(), days);
    return TrendSums.learnt(
        new PooledModel(known, timeline, names, slopes, climates, missed), passes, timeline.size());
  }
}
