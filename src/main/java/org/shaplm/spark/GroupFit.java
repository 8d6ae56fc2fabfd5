package org.shaplm.spark;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.shaplm.InputException;
import org.shaplm.estimate.CrossValidation;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.inference.Significance;
import org.shaplm.io.SavedModel;
import org.shaplm.io.Storage;
import org.shaplm.io.check.ValueCheck;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.Transform;
import org.shaplm.output.EstimatesTable;
import org.shaplm.output.FitFolder;
import org.shaplm.output.Group;
import org.shaplm.output.GroupRecord;
import org.shaplm.output.GroupRows;
import org.shaplm.output.PooledDays;
import org.shaplm.output.TermText;
import org.shaplm.output.Words;
import org.shaplm.report.Labels;
import org.shaplm.report.Reports;

/**
 * Takes one group from its rows to its files, on the driver or in a task. Data that cannot be
 * fitted end in a record of the cause. Any other failure is thrown, so that Spark can try again.
 */
final class GroupFit {
  /** The default preset of release 1.0 timed these, so they keep their columns even if not run. */
  private static final List<String> FORMER_STAGES = List.of("trials", "final fit", "blend");

  private final FitFolder folder;
  private final FitPlan plan;
  private final Group group;
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private long since = System.nanoTime();

  private GroupFit(FitFolder folder, Group group) {
    this.folder = folder;
    this.plan = folder.plan();
    this.group = group;
  }

  static void run(FitFolder folder, Group group, TrialRunner runner) {
    if (!folder.hasRecord(group)) {
      Memory.reserving(
          Memory.needed(group, folder.plan()), () -> new GroupFit(folder, group).fit(runner));
    }
  }

  /** The reason for a failure, in one line for a person. */
  static String cause(Throwable failure) {
    Throwable root = failure;
    while (!(root instanceof InputException) && root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof InputException) {
      return String.valueOf(root.getMessage());
    }
    if (root instanceof OutOfMemoryError) {
      return "Out of memory. " + Memory.REMEDY;
    }
    StackTraceElement[] trace = root.getStackTrace();
    return "Unexpected "
        + root.toString().lines().findFirst().orElse("")
        + (trace.length > 0 ? " at " + trace[0] : "");
  }

  static void requireSpool(Storage storage, String spool) {
    if (!storage.exists(spool)) {
      throw new InputException(
          "An executor cannot see "
              + spool
              + ". On a cluster, --output must be on a file system that all machines share.");
    }
  }

  private void fit(TrialRunner runner) {
    requireSpool(folder.storage(), folder.spool());
    PooledDays pooled = folder.pooled();
    GroupRows rows =
        pooled == null
            ? GroupRows.read(folder.storage(), folder.spool(), group, plan.columns())
            : GroupRows.readWithClasses(folder.storage(), folder.spool(), group, pooled.columns());
    lap("read");
    Fit found;
    try {
      found =
          pooled != null
              ? pooled.fit(group, rows)
              : Estimators.fit(rows.data(), plan.outline(), rows.options(plan.options()), runner);
      seconds.putAll(found.seconds());
      if (found.model().surface() instanceof FieldSurface) {
        FORMER_STAGES.forEach(stage -> seconds.putIfAbsent(stage, 0.0));
      }
      since = System.nanoTime();
    } catch (InputException e) {
      String dropped = group.dropped() > group.rows() ? " Dropped " + group.whyDropped() + "." : "";
      folder.commitFailure(group, GroupRecord.failed(group, e.getMessage() + dropped));
      return;
    }
    Fit fit = pooled == null ? tested(found, rows, runner) : found;
    Labels labels = plan.report();
    List<String> suspect =
        ValueCheck.of(
            rows.measured(),
            plan.columns().response(),
            labels == null ? Map.of() : labels.units(),
            plan.columns().terms().response() != Transform.NONE);
    GroupRecord record =
        TermText.added(validated(rows, fit, runner), rows, fit.model()).warningsFirst(suspect);
    folder.commit(
        group,
        stage -> {
          write(stage, rows, fit, record.warnings());
          return (pooled == null ? record : pooled.withPeriod(group, record)).timed(seconds);
        });
  }

  private Fit tested(Fit fit, GroupRows rows, TrialRunner runner) {
    if (plan.splits() == 0) {
      return fit;
    }
    Fit tested =
        Significance.test(
            fit,
            rows.data(),
            plan.outline(),
            rows.options(plan.options()),
            plan.splits(),
            new SearchRunner(runner, folder, group));
    lap("test");
    return tested;
  }

  /** A fold may be too small, or hold a dummy's only ones, and the whole fit is still good. */
  private GroupRecord validated(GroupRows rows, Fit fit, TrialRunner runner) {
    if (plan.folds() == 0) {
      return GroupRecord.fitted(group, fit, null);
    }
    try {
      PooledDays pooled = folder.pooled();
      if (pooled != null) {
        CrossValidation heldOut = pooled.validate(group, rows);
        lap("cv");
        return GroupRecord.fitted(group, fit, heldOut);
      }
      int[] folds = rows.keepingClasses(folds(rows));
      CrossValidation heldOut =
          CrossValidation.of(
              rows.data(), plan.outline(), rows.options(plan.options()), runner, folds);
      lap("cv");
      GroupRecord record = GroupRecord.fitted(group, fit, heldOut);
      long kept =
          Arrays.stream(folds).filter(fold -> fold == CrossValidation.NEVER_HELD_OUT).count();
      return kept == 0
          ? record
          : record.warning(
              "--cv did not score "
                  + Words.count(kept, "row")
                  + " of a class that no other fold has.");
    } catch (InputException e) {
      return GroupRecord.fitted(group, fit, null)
          .warning("The fit stands, but --cv gave no score. " + e.getMessage());
    }
  }

  private int[] folds(GroupRows rows) {
    return plan.foldsByRow()
        ? Arrays.stream(rows.position()).map(position -> position % plan.folds()).toArray()
        : CrossValidation.folds(rows.data(), plan.folds(), plan.options().seed());
  }

  private void write(String stage, GroupRows rows, Fit fit, List<String> warnings) {
    Storage storage = folder.storage();
    storage.write(
        Storage.join(stage, folder.estimates(group)),
        out -> EstimatesTable.write(out, plan, group, rows, fit));
    String crs = plan.crs();
    new SavedModel(
            group.name(), rows.columns(), crs == null ? fit.model() : fit.model().withCrs(crs))
        .write(storage, Storage.join(stage, folder.model(group)));
    lap("write");
    Labels labels = plan.report();
    if (labels != null) {
      new Reports(storage, stage, labels.against(rows.columns().terms()), folder.warnings())
          .writeDay(group.name(), group.stem(), rows.data(), fit, rows.ids(), warnings);
      lap("report");
    }
  }

  private void lap(String stage) {
    long now = System.nanoTime();
    seconds.put(stage, (now - since) / 1e9);
    since = now;
  }
}
