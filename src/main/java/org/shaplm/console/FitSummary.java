package org.shaplm.console;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.shaplm.Internal;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.Storage;
import org.shaplm.output.FitFolder;
import org.shaplm.output.Group;
import org.shaplm.output.GroupRecord;
import org.shaplm.output.InferenceRows;
import org.shaplm.output.Words;
import org.shaplm.report.Reports;
import org.shaplm.spark.Terminal;

/** Writes the tables that span all groups, with one group's record in memory at a time. */
@Internal
public final class FitSummary {
  private static final int MOST_FAILURES_SHOWN = 20;

  private final FitFolder folder;
  private final List<Group> groups;
  private final List<String> columns = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();
  private final Discoveries discoveries;
  private int failed;
  private int scored;
  private double sumOfRmse;
  private double sumOfMae;
  private double sumOfCoverage;
  private double sumOfCrps;

  private FitSummary(FitFolder folder, List<Group> groups) {
    this.folder = folder;
    this.groups = groups;
    discoveries = new Discoveries(folder, groups);
  }

  public static FitSummary write(FitFolder folder, List<Group> groups) {
    FitSummary summary = new FitSummary(folder, groups);
    folder.storage().write(Storage.join(folder.root(), FitFolder.CLUSTERS), summary::writeClusters);
    folder.storage().write(Storage.join(folder.root(), FitFolder.SUMMARY), summary::writeSummary);
    if (folder.plan().splits() > 0) {
      String contrasts = Storage.join(folder.root(), FitFolder.CONTRASTS);
      folder.storage().write(contrasts, summary.discoveries::writeContrasts);
    }
    return summary;
  }

  /** A group's row of summary.csv, with what depends on the other groups. */
  public Map<String, String> row(GroupRecord record) {
    return discoveries.withRates(record);
  }

  /** A group as the report's index lists it. */
  public Reports.Day day(Group group) {
    GroupRecord record = folder.read(group);
    Map<String, Double> rates = new HashMap<>();
    row(record)
        .forEach(
            (column, cell) -> {
              if (column.startsWith("q_") && !cell.isEmpty()) {
                rates.put(column, Double.valueOf(cell));
              }
            });
    return new Reports.Day(
        group.name(), group.stem(), record.isFitted() ? null : record.cause(), rates);
  }

  public int failed() {
    return failed;
  }

  public void print(Terminal terminal) {
    if (scored > 1) {
      terminal.result(
          "Held out, mean over "
              + scored
              + " groups: RMSE "
              + Words.number(sumOfRmse / scored)
              + ", MAE "
              + Words.number(sumOfMae / scored)
              + Words.intervals(sumOfCoverage / scored, sumOfCrps / scored)
              + ".");
    }
    discoveries.lines().forEach(terminal::result);
    if (failed > 0) {
      terminal.failure(
          failed + " of " + Words.count(groups.size(), "group") + " could not be fitted:");
      failures.forEach(line -> terminal.failure("  " + line));
    }
    if (failed > failures.size()) {
      terminal.failure(
          "  and " + (failed - failures.size()) + " more, listed in " + FitFolder.SUMMARY);
    }
  }

  private void writeClusters(OutputStream out) throws IOException {
    List<String> header = new ArrayList<>(GroupRecord.CLUSTER_COLUMNS);
    if (folder.plan().splits() > 0) {
      header.addAll(InferenceRows.CLUSTER_COLUMNS);
    }
    try (CsvWriter csv = new CsvWriter(out, header)) {
      for (Group group : groups) {
        GroupRecord record = folder.read(group);
        tally(group, record);
        for (Map<String, String> cluster : record.clusters()) {
          writeRow(csv, header, cluster);
        }
      }
    }
  }

  private void writeSummary(OutputStream out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out, columns)) {
      for (Group group : groups) {
        writeRow(csv, columns, row(folder.read(group)));
      }
    }
  }

  private void tally(Group group, GroupRecord record) {
    // A column that only some groups have goes after the one that precedes it there.
    int after = -1;
    for (String column : row(record).keySet()) {
      if (!columns.contains(column)) {
        columns.add(after + 1, column);
      }
      after = columns.indexOf(column);
    }
    if (!Double.isNaN(record.number("cv_rmse"))) {
      scored++;
      sumOfRmse += record.number("cv_rmse");
      sumOfMae += record.number("cv_mae");
      sumOfCoverage += record.number("cv_coverage");
      sumOfCrps += record.number("cv_crps");
    } else if (!record.isFitted() && failed++ < MOST_FAILURES_SHOWN) {
      failures.add(group.name() + ": " + record.cause());
    }
  }

  static void writeRow(CsvWriter csv, List<String> columns, Map<String, String> row)
      throws IOException {
    columns.forEach(column -> csv.text(row.getOrDefault(column, "")));
    csv.endRow();
  }
}
