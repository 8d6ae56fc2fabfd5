package org.shaplm.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.pool.DaySource;
import org.shaplm.estimate.pool.Period;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.estimate.pool.Pooling;
import org.shaplm.estimate.pool.Stages;
import org.shaplm.estimate.pool.Station;
import org.shaplm.io.FitColumns;
import org.shaplm.io.Storage;
import org.shaplm.model.Encoding;
import org.shaplm.model.Inference;
import org.shaplm.model.Observations;
import org.shaplm.output.FitFolder;
import org.shaplm.output.Group;
import org.shaplm.output.GroupRows;
import org.shaplm.output.InferenceRows;
import org.shaplm.output.PeriodTestTables;
import org.shaplm.output.PoolFolds;
import org.shaplm.output.PoolTables;
import org.shaplm.output.PooledDays;
import org.shaplm.output.StageFiles;
import org.shaplm.output.Words;

/** The stages of {@code fit --pool} that come before the days' own fits. */
final class PoolJob {
  private static final int MOST_PERIODS_SHOWN = 12;
  private static final String TEST = "test";

  private static final Map<String, String> STAGES =
      Map.of(
          "stations", "listing the stations",
          "effects", "learning each station's effect and noise",
          "regions", "finding the periods and their regions",
          "slopes", "following the slopes through time");

  private final SparkRuntime runtime;
  private final FitFolder folder;
  private final FitPlan plan;
  private final Terminal terminal;

  /**
   * The groups of a spool, which only the tasks read.
   *
   * @param folds absent unless a fold is held out
   */
  private record Spooled(
      Storage storage,
      String spool,
      FitColumns columns,
      List<Group> groups,
      List<String> periods,
      @Nullable PoolFolds folds,
      int held)
      implements DaySource {
    @Override
    public List<String> names() {
      return groups.stream().map(Group::name).toList();
    }

    @Override
    public Observations rows(int day) {
      GroupFit.requireSpool(storage, spool);
      GroupRows rows = GroupRows.readWithClasses(storage, spool, groups.get(day), columns);
      return folds == null ? rows.data() : folds.without(held, groups.get(day), rows);
    }

    Spooled without(PoolFolds all, int fold) {
      return new Spooled(storage, spool, columns, groups, periods, all, fold);
    }
  }

  PoolJob(SparkRuntime runtime, FitFolder folder, Terminal terminal) {
    this.runtime = runtime;
    this.folder = folder;
    this.terminal = terminal;
    plan = folder.plan();
  }

  /** What the job adds to the output folder. */
  static List<String> outputs(FitPlan plan) {
    List<String> names =
        new ArrayList<>(
            List.of(StageFiles.FOLDER, PoolTables.PERIODS, PoolTables.STATIONS, PoolTables.SLOPES));
    if (plan.splits() > 0) {
      names.addAll(List.of(PeriodTestTables.CLUSTERS, PeriodTestTables.CONTRASTS));
    }
    return names;
  }

  PooledDays run(FitInput.Contents contents, Consumer<String> warn) {
    List<Group> groups = contents.groups();
    List<String> periods =
        groups.stream()
            .map(group -> contents.periods().get(group.name()))
            .filter(Objects::nonNull)
            .toList();
    Spooled days =
        new Spooled(folder.storage(), folder.spool(), contents.columns(), groups, periods, null, 0);
    PooledFit pooled =
        pool(
            days,
            plan.splits(),
            stages(stage -> terminal.progress("Pooling: " + describe(stage) + ".")));
    pooled.warnings().forEach(warn);
    print(pooled);
    if (plan.folds() == 0) {
      return new PooledDays(pooled, days.columns(), null, List.of());
    }
    PoolFolds folds = PoolFolds.of(plan, pooled.allStations(), days.names());
    List<PooledFit> heldOut = new ArrayList<>();
    try {
      for (int fold = 0; fold < folds.count(); fold++) {
        terminal.progress("Pooling without fold " + (fold + 1) + " of " + folds.count() + ".");
        heldOut.add(
            pool(days.without(folds, fold), 0, stages(stage -> {}).within("fold-" + (fold + 1))));
      }
    } catch (InputException e) {
      requireSpark(e);
      warn.accept("--cv can give no score. With a fold held out: " + e.getMessage());
      return new PooledDays(pooled, days.columns(), null, List.of());
    }
    return new PooledDays(pooled, days.columns(), folds, heldOut);
  }

  private Stages stages(Consumer<String> starting) {
    return new StageFiles(folder.storage(), folder.root(), starting);
  }

  private static String describe(String stage) {
    if (stage.startsWith(TEST)) {
      return "repeating the search of period " + stage.substring(TEST.length()) + ", to test it";
    }
    String plain = stage.substring(stage.lastIndexOf('-') + 1);
    return STAGES.getOrDefault(plain, plain)
        + (plain.equals(stage) ? "" : ", without the covariates to fill");
  }

  /** Catches {@code Exception}, since Scala throws checked ones that Java does not see. */
  private PooledFit pool(Spooled days, int splits, Stages stages) {
    try {
      return Pooling.fit(
          days,
          plan.outline(),
          new Encoding(days.columns().terms()).expand(plan.options()),
          splits,
          runtime.trials(),
          stages);
    } catch (Exception e) {
      requireSpark(e);
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof InputException refusal) {
          throw refusal;
        }
      }
      throw new IllegalStateException(e);
    }
  }

  private void requireSpark(Exception failure) {
    if (runtime.isStopped()) {
      throw new InputException(
          "Spark stopped before the pooling ended. Finished stages are kept; add --resume to go"
              + " on.",
          failure);
    }
  }

  private void print(PooledFit pooled) {
    List<Period> periods = pooled.periods();
    List<Station> stations = pooled.allStations();
    terminal.detail(
        "Pooled "
            + Words.count(stations.size(), "station")
            + " into "
            + Words.count(periods.size(), "period")
            + ":");
    for (Period period : periods.subList(0, Math.min(MOST_PERIODS_SHOWN, periods.size()))) {
      List<String> days = period.days();
      StringBuilder line =
          new StringBuilder(
              "  " + period.name() + ": " + days.get(0) + " to " + days.get(days.size() - 1));
      for (int k = 0; k < period.kinds().size(); k++) {
        line.append("; ").append(pooled.covariates().get(k)).append(' ');
        line.append(period.kinds().get(k).word());
        line.append(period.clusters(k) > 1 ? ", " + period.clusters(k) + " regions" : "");
        line.append(pooled.searched(period, k) ? "" : " (not searched)");
      }
      terminal.detail(line.toString());
      Inference tests = period.inference();
      if (tests != null) {
        tests.slopes().stream()
            .filter(slope -> !Double.isNaN(slope.pVaries()))
            .forEach(slope -> terminal.detail("    " + InferenceRows.line(slope, tests)));
      }
    }
    if (periods.size() > MOST_PERIODS_SHOWN) {
      terminal.detail(
          "  and " + (periods.size() - MOST_PERIODS_SHOWN) + " more, in " + PoolTables.PERIODS);
    }
    long suspects = stations.stream().filter(station -> !station.fault().isEmpty()).count();
    if (suspects > 0) {
      terminal.detail(
          PoolTables.STATIONS
              + " marks "
              + Words.count(suspects, "station")
              + " as biased or noisy.");
    }
  }
}
