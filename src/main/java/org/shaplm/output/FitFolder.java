package org.shaplm.output;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Fields;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.OutputFolder;
import org.shaplm.io.SavedModel;
import org.shaplm.io.Storage;
import org.shaplm.report.Reports;
import org.shaplm.spark.FitPlan;

/**
 * Where a fit's files lie, and how a group's files come to be there. They are written in scratch
 * and then renamed, and the group's record goes last: a group is done only if it has a record.
 *
 * @param warnings about the run or the table as a whole, for the reports
 * @param pooled absent unless the groups are pooled, and until that is done
 */
@Internal
public record FitFolder(
    Storage storage,
    String root,
    String scratch,
    FitPlan plan,
    List<String> warnings,
    @Nullable PooledDays pooled)
    implements Serializable {
  public static final String SUMMARY = "summary.csv";
  public static final String CLUSTERS = "clusters.csv";
  public static final String CONTRASTS = "contrasts.csv";
  public static final String SETTINGS = "settings.csv";
  public static final String RECORDS = "_groups";

  public FitFolder(
      Storage storage, String root, String scratch, FitPlan plan, List<String> warnings) {
    this(storage, root, scratch, plan, warnings, null);
  }

  /** A run that fitted nothing leaves nothing to protect, so the corrected command just runs. */
  public static boolean hasResults(Storage storage, String output) {
    return !storage.names(Storage.join(output, "estimates")).isEmpty()
        || !storage.names(Storage.join(output, ModelFolder.NAME)).isEmpty()
        || !storage.names(Storage.join(output, StageFiles.FOLDER)).isEmpty();
  }

  /**
   * The results that {@code --resume} goes on with: those of an unfinished {@code --overwrite}, or
   * else the folder's own. Absent if nothing was fitted.
   */
  public static @Nullable OutputFolder begun(Storage storage, String output) {
    OutputFolder folder = OutputFolder.reopen(storage, output, "fit");
    OutputFolder stage = folder.reopenStage();
    // A twin task that outlived its job may have left files there, but no settings.
    if (storage.exists(stage.path(SETTINGS)) && hasResults(storage, stage.path())) {
      return stage;
    }
    return hasResults(storage, output) ? folder : null;
  }

  public String spool() {
    return spool(scratch);
  }

  public static String spool(String scratch) {
    return Storage.join(scratch, "rows");
  }

  public String estimates(Group group) {
    return "estimates/" + group.stem() + plan.format().extension();
  }

  public String model(Group group) {
    return ModelFolder.NAME + "/" + group.stem() + SavedModel.EXTENSION;
  }

  /** The files and folders of a fitted group, relative to the root. */
  public List<String> outputs(Group group) {
    List<String> names = new ArrayList<>(List.of(model(group), estimates(group)));
    if (plan.report() != null) {
      names.addAll(Reports.files(group.stem(), plan.options().method()));
    }
    return names;
  }

  public boolean hasRecord(Group group) {
    return storage.exists(record(group));
  }

  /** Whether the group was fitted, and nobody has removed its files since. */
  public boolean isComplete(Group group) {
    return hasRecord(group)
        && read(group).isFitted()
        && outputs(group).stream().allMatch(name -> storage.exists(Storage.join(root, name)));
  }

  public GroupRecord read(Group group) {
    try (InputStream in = storage.stream(record(group))) {
      return GroupRecord.of(Fields.read(in));
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          record(group) + " is damaged. Remove it, and fit again with --resume.", e);
    }
  }

  /**
   * Has a group's files written under a fresh folder, and moves them into place. The first attempt
   * to finish wins, so retried and speculative tasks change nothing.
   */
  public void commit(Group group, Function<String, GroupRecord> writer) {
    String stage = Storage.join(scratch, UUID.randomUUID().toString());
    try {
      GroupRecord record = writer.apply(stage);
      List<String> files = storage.exists(stage) ? storage.files(stage) : List.of();
      String staged = Storage.join(stage, "record");
      storage.write(staged, record.fields()::write);
      if (!hasRecord(group)) {
        for (String file : files) {
          storage.moveUnlessPresent(file, root + file.substring(stage.length()));
        }
        storage.moveUnlessPresent(staged, record(group));
      }
    } finally {
      storage.delete(stage);
    }
  }

  public void commitFailure(Group group, GroupRecord record) {
    commit(group, stage -> record);
  }

  /** Removes what a failed or interrupted attempt left of a group. */
  public void clear(Group group) {
    storage.delete(record(group));
    clearOutputs(group);
  }

  public void clearOutputs(Group group) {
    outputs(group).forEach(name -> storage.delete(Storage.join(root, name)));
  }

  private String record(Group group) {
    return Storage.join(root, RECORDS + "/" + group.stem() + ".json");
  }
}
