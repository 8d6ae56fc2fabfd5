package org.shaplm.console;

import static org.shaplm.output.InferenceRows.CONTRAST_COLUMNS;
import static org.shaplm.output.InferenceRows.P_JUMPS;
import static org.shaplm.output.InferenceRows.P_VARIES;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.shaplm.io.CsvWriter;
import org.shaplm.model.Inference;
import org.shaplm.output.FitFolder;
import org.shaplm.output.Group;
import org.shaplm.output.GroupRecord;
import org.shaplm.output.InferenceRows;
import org.shaplm.output.PeriodRates;
import org.shaplm.output.PooledDays;
import org.shaplm.output.Words;

/** Puts a run's false discovery rates into its tables, and counts what they find. */
final class Discoveries {
  private final FitFolder folder;
  private final List<Group> groups;
  private final Rates rates;

  Discoveries(FitFolder folder, List<Group> groups) {
    this.folder = folder;
    this.groups = groups;
    PooledDays days = folder.pooled();
    if (folder.plan().splits() == 0) {
      rates = new GroupRates(Stream.empty());
    } else if (days == null) {
      rates = new GroupRates(groups.stream().map(folder::read));
    } else {
      rates = new PooledRates(new PeriodRates(days.pooled()));
    }
  }

  /** A group's row of the summary, with a q-value after each p-value. */
  Map<String, String> withRates(GroupRecord record) {
    Map<String, String> row = new LinkedHashMap<>();
    record
        .summary()
        .forEach(
            (column, cell) -> {
              row.put(column, cell);
              if (InferenceRows.isTest(column)) {
                row.put(InferenceRows.rateColumn(column), cell(rates.ofTest(record, column)));
              }
            });
    return row;
  }

  void writeContrasts(OutputStream out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out, CONTRAST_COLUMNS)) {
      for (Group group : groups) {
        GroupRecord record = folder.read(group);
        for (Map<String, String> contrast : record.contrasts()) {
          Map<String, String> row = new HashMap<>(contrast);
          row.put("q", cell(rates.ofContrast(record, contrast)));
          FitSummary.writeRow(csv, CONTRAST_COLUMNS, row);
        }
      }
    }
  }

  /** For each covariate that was tested several times, in how many it varies and jumps. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    Map<String, List<Double>> all = rates.all();
    all.forEach(
        (column, varies) -> {
          if (column.startsWith(P_VARIES) && varies.size() > 1) {
            String name = column.substring(P_VARIES.length());
            List<Double> jumps = all.getOrDefault(P_JUMPS + name, List.of());
            lines.add(
                "At a false discovery rate of 5%, the slope of "
                    + name
                    + " varies in "
                    + discoveries(varies)
                    + " of "
                    + Words.count(varies.size(), rates.unit())
                    + (jumps.isEmpty() ? "." : ", and jumps in " + discoveries(jumps) + "."));
          }
        });
    return lines;
  }

  private static long discoveries(List<Double> rates) {
    return rates.stream().filter(rate -> rate <= Inference.LEVEL).count();
  }

  private static String cell(double rate) {
    return Double.isNaN(rate) ? "" : CsvWriter.format(rate);
  }
}
