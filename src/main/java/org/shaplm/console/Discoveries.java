package org.shaplm.console;

import static org.shaplm.output.InferenceRows.CONTRAST_COLUMNS;
import static org.shaplm.output.InferenceRows.P_ADJUSTED;
import static org.shaplm.output.InferenceRows.P_JUMPS;
import static org.shaplm.output.InferenceRows.P_VARIES;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.estimate.inference.Multiplicity;
import org.shaplm.io.CsvWriter;
import org.shaplm.model.Inference;
import org.shaplm.output.FitFolder;
import org.shaplm.output.Group;
import org.shaplm.output.GroupRecord;
import org.shaplm.output.Words;

/**
 * False discovery rates across the groups. Each test of each covariate is a family of its own, and
 * so are a covariate's contrasts.
 */
final class Discoveries {
  private static final String CONTRASTS = "contrasts of ";

  private final FitFolder folder;
  private final List<Group> groups;

  /** By a column of the summary, or by a covariate's contrasts. */
  private final Map<String, List<Double>> pValues = new LinkedHashMap<>();

  /** For the same families, the q-value of each p-value. */
  private final Map<String, Map<Double, Double>> rates = new HashMap<>();

  Discoveries(FitFolder folder, List<Group> groups) {
    this.folder = folder;
    this.groups = groups;
    if (folder.plan().splits() > 0) {
      groups.forEach(group -> collect(folder.read(group)));
      pValues.forEach(this::adjust);
    }
  }

  private void collect(GroupRecord record) {
    record.summary().keySet().stream()
        .filter(Discoveries::isTest)
        .forEach(column -> add(column, record.summary().getOrDefault(column, "")));
    for (Map<String, String> contrast : record.contrasts()) {
      add(family(contrast), contrast.getOrDefault(P_ADJUSTED, ""));
    }
  }

  private void add(String family, String cell) {
    if (!cell.isEmpty()) {
      pValues.computeIfAbsent(family, unused -> new ArrayList<>()).add(Double.valueOf(cell));
    }
  }

  private void adjust(String family, List<Double> values) {
    // A group in which the search found no pair was one more chance to find a false one.
    List<Double> tried =
        isTest(family)
            ? values
            : pValues.getOrDefault(P_JUMPS + family.substring(CONTRASTS.length()), values);
    double[] p = values.stream().mapToDouble(Double::doubleValue).toArray();
    double[] q = Multiplicity.falseDiscoveryRates(p, tried.size());
    Map<Double, Double> rate = new TreeMap<>();
    for (int i = 0; i < p.length; i++) {
      rate.put(p[i], q[i]);
    }
    rates.put(family, rate);
  }

  /** A group's row of the summary, with a q-value after each p-value. */
  Map<String, String> withRates(Map<String, String> summary) {
    Map<String, String> row = new LinkedHashMap<>();
    summary.forEach(
        (column, cell) -> {
          row.put(column, cell);
          if (isTest(column)) {
            row.put("q" + column.substring(1), rate(column, cell));
          }
        });
    return row;
  }

  void writeContrasts(OutputStream out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out, CONTRAST_COLUMNS)) {
      for (Group group : groups) {
        for (Map<String, String> contrast : folder.read(group).contrasts()) {
          Map<String, String> row = new HashMap<>(contrast);
          row.put("q", rate(family(contrast), contrast.getOrDefault(P_ADJUSTED, "")));
          FitSummary.writeRow(csv, CONTRAST_COLUMNS, row);
        }
      }
    }
  }

  /** For each covariate that was tested in several groups, in how many it varies and jumps. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    pValues.forEach(
        (family, values) -> {
          if (family.startsWith(P_VARIES) && values.size() > 1) {
            String name = family.substring(P_VARIES.length());
            boolean sought = pValues.containsKey(P_JUMPS + name);
            lines.add(
                "At a false discovery rate of 5%, the slope of "
                    + name
                    + " varies in "
                    + discoveries(family)
                    + " of "
                    + Words.count(values.size(), "group")
                    + (sought ? ", and jumps in " + discoveries(P_JUMPS + name) + "." : "."));
          }
        });
    return lines;
  }

  private long discoveries(String family) {
    Map<Double, Double> rate = rates.getOrDefault(family, Map.of());
    return pValues.getOrDefault(family, List.of()).stream()
        .filter(p -> rate.getOrDefault(p, 1.0) <= Inference.LEVEL)
        .count();
  }

  private String rate(String family, String cell) {
    Double q =
        cell.isEmpty() ? null : rates.getOrDefault(family, Map.of()).get(Double.valueOf(cell));
    return q == null ? "" : CsvWriter.format(q);
  }

  private static String family(Map<String, String> contrast) {
    return CONTRASTS + contrast.get("covariate");
  }

  private static boolean isTest(String column) {
    return column.startsWith(P_VARIES) || column.startsWith(P_JUMPS);
  }
}
