package org.shaplm.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.console.FitProgress;
import org.shaplm.console.FitSummary;
import org.shaplm.estimate.inference.Significance;
import org.shaplm.io.OutputFolder;
import org.shaplm.io.Storage;
import org.shaplm.io.Superseded;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.io.vector.LayerPath;
import org.shaplm.output.FitFolder;
import org.shaplm.output.FitSettings;
import org.shaplm.output.Group;
import org.shaplm.output.PoolTables;
import org.shaplm.output.PooledDays;
import org.shaplm.output.Words;
import org.shaplm.report.Labels;
import org.shaplm.report.Reports;

/** Fits every group of a table and writes the results. */
@Internal
public final class FitJob {
  private static final String COMMAND = "fit";
  private static final String INPUT = "input";

  /** Starting an embedded Spark would be much of the time of fewer rows. */
  private static final long ROWS_WORTH_SPARK = 50_000;

  /** A file of this size is taken to have that many, so that Spark starts while it is read. */
  private static final long BYTES_WORTH_SPARK = 4 << 20;

  /** What to do about results that are already in the output folder. */
  public enum Existing {
    REFUSE,
    OVERWRITE,
    /** Keep the finished groups and fit the others. */
    RESUME
  }

  private final SparkRuntime runtime;
  private final Storage storage;
  private final FitPlan plan;
  private final Terminal terminal;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable RowPlaces places;

  public FitJob(SparkRuntime runtime, FitPlan plan, Terminal terminal) {
    this.runtime = runtime;
    this.storage = runtime.storage();
    this.plan = plan;
    this.terminal = terminal;
  }

  /** Prints a warning about the run, and keeps it for the reports. */
  public void warn(String warning) {
    terminal.warning(warning);
    warnings.add(warning);
  }

  /** Has the run note which row of the input each row of the estimates is. */
  public void trace(@Nullable RowPlaces into) {
    places = into;
  }

  /**
   * Runs to the end, whatever happens to single groups.
   *
   * @return the number of groups that could not be fitted
   */
  public int run(
      String input, TableDialect dialect, String output, Schedule schedule, Existing existing) {
    FitProgress progress = new FitProgress(terminal);
    OutputFolder begun = existing == Existing.RESUME ? FitFolder.begun(storage, output) : null;
    boolean resuming = begun != null;
    OutputFolder claim = begun != null ? begun : claim(output, existing);
    try (Scratch scratch = new Scratch(storage, claim.destination(), COMMAND)) {
      FitInput.Contents contents = read(input, dialect, FitFolder.spool(scratch.path()), schedule);
      FitFolder folder =
          new FitFolder(storage, claim.path(), scratch.path(), plan, List.copyOf(warnings));
      List<Group> groups = contents.groups();
      FitSettings settings =
          resuming ? settings(contents).resuming(storage, claim.path()) : settings(contents);
      // A pooled day has no trees of its own to hand out.
      Schedule asked =
          plan.pool() != null && schedule == Schedule.AUTO ? Schedule.GROUPS : schedule;
      Schedule chosen = new Scheduler(runtime, folder, progress).choose(asked, groups);
      reserve(claim, folder, groups, settings);
      if (plan.pool() != null) {
        PooledDays pooled = new PoolJob(runtime, folder, terminal).run(contents, this::warn);
        folder =
            new FitFolder(
                storage, claim.path(), scratch.path(), plan, List.copyOf(warnings), pooled);
      }
      List<Group> pending = resuming ? unfinished(folder, groups) : groups;
      announce(groups, pending, chosen);
      progress.expect(pending.size());
      watchTests(folder, pending, progress);
      if (!pending.isEmpty()) {
        new Scheduler(runtime, folder, progress).run(chosen, pending);
      }
      return finish(claim, folder, groups, output, progress);
    }
  }

  private void watchTests(FitFolder folder, List<Group> pending, FitProgress progress) {
    if (plan.splits() > 0 && plan.pool() == null && !pending.isEmpty()) {
      int slopes = pending.stream().mapToInt(Group::slopes).max().orElse(0);
      slopes = Math.max(slopes, plan.columns().covariates().size());
      int each = plan.splits() + Significance.noisySearches(plan.splits(), slopes);
      terminal.progress("Testing repeats a group's search up to " + each + " times.");
      progress.watchSearches(() -> SearchRunner.ended(folder), each * pending.size());
    }
  }

  private OutputFolder claim(String output, Existing existing) {
    return FitFolder.hasResults(storage, output)
        ? OutputFolder.stage(storage, output, COMMAND, existing != Existing.REFUSE)
        : OutputFolder.claim(storage, output, COMMAND, true);
  }

  private FitInput.Contents read(
      String input, TableDialect dialect, String spool, Schedule schedule) {
    try (Table table = Table.open(storage, input, dialect, plan.columns().all())) {
      plan.columns().check(table);
      boolean tasks =
          plan.columns().group() != null || schedule == Schedule.GROUPS || plan.hasTrials();
      String file = LayerPath.of(input).file();
      boolean large = storage.exists(file) && storage.size(file) > BYTES_WORTH_SPARK;
      if (!runtime.isLocal() || (tasks && (large || schedule != Schedule.AUTO))) {
        runtime.warmUp();
      }
      FitInput.Contents contents = FitInput.read(table, plan, storage, spool, places);
      contents.warnings().forEach(this::warn);
      if (contents.groups().isEmpty()) {
        throw new InputException(input + " has no rows to fit.");
      }
      if (!runtime.isLocal()) {
        // A cluster that is not there is reported, even if this fit has no task for it.
        runtime.context();
      } else if (contents.groups().stream().mapToLong(Group::rows).sum() < ROWS_WORTH_SPARK) {
        runtime.preferThreads();
      }
      if (places != null) {
        places.sort(storage, spool, contents.groups(), plan.columns());
      }
      return contents;
    }
  }

  private FitSettings settings(FitInput.Contents contents) {
    Map<String, String> settings = plan.describe();
    long rows = contents.groups().stream().mapToLong(Group::rows).sum();
    settings.put(INPUT, rows + " usable rows with checksum " + Long.toHexString(contents.digest()));
    return FitSettings.of(settings);
  }

  private void reserve(
      OutputFolder claim, FitFolder folder, List<Group> groups, FitSettings settings) {
    List<String> names =
        new ArrayList<>(
            List.of(FitFolder.SETTINGS, FitFolder.SUMMARY, FitFolder.CLUSTERS, FitFolder.RECORDS));
    groups.forEach(group -> names.addAll(folder.outputs(group)));
    if (plan.report() != null) {
      names.add(Reports.INDEX);
    }
    if (plan.pool() != null) {
      names.addAll(PoolJob.outputs(plan));
    }
    if (plan.splits() > 0) {
      names.add(FitFolder.CONTRASTS);
    }
    claim.reserve(names);
    settings.write(storage, claim.path());
  }

  private List<Group> unfinished(FitFolder folder, List<Group> groups) {
    List<Group> pending = groups.stream().filter(group -> !folder.isComplete(group)).toList();
    pending.forEach(folder::clear);
    return pending;
  }

  private void announce(List<Group> groups, List<Group> pending, Schedule schedule) {
    if (pending.size() < groups.size()) {
      terminal.result(
          "Resuming: "
              + (groups.size() - pending.size())
              + " of "
              + Words.count(groups.size(), "group")
              + " already fitted.");
    }
    if (!pending.isEmpty()) {
      terminal.progress(
          "Fitting "
              + Words.count(pending.stream().mapToLong(Group::rows).sum(), "row")
              + " in "
              + Words.count(pending.size(), "group")
              + " (schedule: "
              + schedule.name().toLowerCase(Locale.ROOT)
              + ").");
    }
  }

  private int finish(
      OutputFolder claim,
      FitFolder folder,
      List<Group> groups,
      String output,
      FitProgress progress) {
    FitSummary summary = FitSummary.write(folder, groups);
    String cause = folder.read(groups.get(0)).cause();
    boolean kept = summary.failed() == groups.size() && claim.abandon();
    if (groups.size() == 1 && summary.failed() == 1) {
      throw new InputException(cause);
    }
    summary.print(terminal);
    if (kept) {
      terminal.failure("Nothing was fitted, so the earlier results in " + output + " stay.");
      return summary.failed();
    }
    PooledDays pooled = folder.pooled();
    PoolTables tables = pooled == null ? null : new PoolTables(folder, pooled.pooled(), groups);
    if (tables != null) {
      tables.write();
    }
    Labels labels = plan.report();
    if (labels != null) {
      List<Reports.Day> days = groups.stream().map(summary::day).toList();
      String page =
          new Reports(storage, folder.root(), labels, warnings)
              .writeIndex(days, tables == null ? null : tables.section());
      terminal.detail("Report: " + Storage.join(output, page));
    }
    Set<String> failed =
        groups.stream()
            .filter(group -> summary.failed() > 0 && !folder.read(group).isFitted())
            .map(Group::stem)
            .collect(Collectors.toSet());
    report(claim.publish(failed), output);
    terminal.result(
        "Fitted "
            + (groups.size() - summary.failed())
            + " of "
            + Words.count(groups.size(), "group")
            + " in "
            + Words.duration(progress.elapsed())
            + ". Results are in "
            + output);
    return summary.failed();
  }

  private void report(Superseded old, String output) {
    String aside = Storage.join(output, old.folder());
    if (old.ofFailures()) {
      terminal.warning(
          "The earlier results of the groups that failed were moved to " + aside + ".");
    }
    if (old.predictions() == Superseded.Fate.REMOVED) {
      terminal.result(
          "Removed the predictions that the replaced models had made. Run predict again.");
    } else if (old.predictions() == Superseded.Fate.SET_ASIDE) {
      terminal.result(
          "Moved the predictions from before this fit to " + aside + ". Run predict again.");
    }
  }
}
