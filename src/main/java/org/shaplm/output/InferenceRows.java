package org.shaplm.output;

import static org.shaplm.output.GroupRecord.cell;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.shaplm.Internal;
import org.shaplm.model.Inference;
import org.shaplm.model.Inference.ClusterInterval;
import org.shaplm.model.Inference.Contrast;
import org.shaplm.model.Inference.SlopeTest;

/** What a group's tests add to its record: cells of the tables, and lines for a person. */
@Internal
public final class InferenceRows {
  public static final String P_VARIES = "p_varies_";
  public static final String P_JUMPS = "p_jumps_";
  public static final String P_ADJUSTED = "p_adjusted";

  /** Those that follow {@link GroupRecord#CLUSTER_COLUMNS}. */
  public static final List<String> CLUSTER_COLUMNS = List.of("lower_95", "upper_95", "stability");

  public static final List<String> CONTRAST_COLUMNS =
      List.of(
          "group",
          "covariate",
          "cluster_a",
          "cluster_b",
          "difference",
          "lower_95",
          "upper_95",
          P_ADJUSTED,
          "q",
          "stability");

  private static final int MOST_CLUSTERS = 6;

  private InferenceRows() {}

  /** Whether a column of the summary holds p-values. */
  public static boolean isTest(String column) {
    return column.startsWith(P_VARIES) || column.startsWith(P_JUMPS);
  }

  /** The column of their false discovery rates. */
  public static String rateColumn(String test) {
    return "q" + test.substring(1);
  }

  /** The record is that of the tested fit, so its clusters are in the same order. */
  static GroupRecord added(GroupRecord record, Group group, Inference tests) {
    Map<String, String> cells = new LinkedHashMap<>();
    List<String> lines = new ArrayList<>();
    for (SlopeTest slope : tests.slopes()) {
      cells.put(P_VARIES + slope.covariate(), cell(slope.pVaries()));
      cells.put(P_JUMPS + slope.covariate(), cell(slope.pJumps()));
      if (!Double.isNaN(slope.pVaries())) {
        lines.add(line(slope, tests));
      }
    }
    List<Map<String, String>> clusters = new ArrayList<>();
    for (ClusterInterval own : tests.clusters()) {
      Map<String, String> row = new LinkedHashMap<>(record.clusters().get(clusters.size()));
      row.putAll(
          GroupRecord.row(
              CLUSTER_COLUMNS,
              List.of(cell(own.lower()), cell(own.upper()), cell(own.stability()))));
      clusters.add(row);
    }
    List<Map<String, String>> contrasts =
        tests.contrasts().stream().map(contrast -> row(group.name(), contrast)).toList();
    GroupRecord tested =
        new GroupRecord(record.summary(), clusters, record.printed(), record.warnings(), contrasts)
            .with(cells, lines);
    for (String warning : tests.warnings()) {
      tested = tested.warning(warning);
    }
    return tested;
  }

  /** A row of contrasts.csv, whose false discovery rate waits for the other groups. */
  public static Map<String, String> row(String group, Contrast contrast) {
    return GroupRecord.row(
        CONTRAST_COLUMNS,
        List.of(
            group,
            contrast.covariate(),
            Integer.toString(contrast.first()),
            Integer.toString(contrast.second()),
            cell(contrast.difference()),
            cell(contrast.lower()),
            cell(contrast.upper()),
            cell(contrast.pAdjusted()),
            "",
            cell(contrast.stability())));
  }

  /** What is printed of one slope's tests. */
  public static String line(SlopeTest slope, Inference tests) {
    String name = slope.covariate();
    String varies = name + " tested: " + Words.p(slope.pVaries()) + " against a constant slope";
    List<ClusterInterval> clusters =
        tests.clusters().stream().filter(own -> own.covariate().equals(name)).toList();
    if (clusters.size() < 2) {
      return varies + (Double.isNaN(slope.pJumps()) ? "" : "; no jump was found");
    }
    List<Contrast> pairs =
        tests.contrasts().stream().filter(own -> own.covariate().equals(name)).toList();
    return varies
        + ", "
        + Words.p(slope.pJumps())
        + " against a drift; a firm difference in "
        + pairs.stream().filter(Contrast::isFirm).count()
        + " of "
        + Words.count(pairs.size(), "adjacent pair")
        + "; stability "
        + clusters.stream()
            .limit(MOST_CLUSTERS)
            .map(own -> Math.round(100 * own.stability()) + "%")
            .collect(Collectors.joining(", "))
        + (clusters.size() > MOST_CLUSTERS ? ", ..." : "");
  }
}
