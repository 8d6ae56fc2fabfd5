package org.shaplm.console;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.shaplm.Internal;
import org.shaplm.io.CsvWriter;
import org.shaplm.report.BoxPlots;
import org.shaplm.simulation.Accuracy;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.StudyPart;

/** The results of one part of the study, as CSV, as text and as box plots. */
@Internal
public record StudyTable(String title, List<Row> rows) {
  private static final String RATIO = "mse_beta_over_gwr";
  private static final String RATIO_G = "mse_g_over_gwr";
  private static final List<String> SCORES = Accuracy.names(StudyPart.COVARIATES);
  private static final List<String> KEYS = List.of("layout", "noise", "range", "sites", "method");

  /** One method in one scenario, beside GWR on the same replicates. */
  public record Row(
      Scenario scenario, String method, List<Accuracy> replicates, List<Accuracy> gwr) {
    /** Empty if the method has no such score. */
    double[] values(String score) {
      return switch (score) {
        case RATIO -> linearisedRatio(Accuracy.MSE_BETA);
        case RATIO_G -> linearisedRatio(Accuracy.MSE_G);
        default -> column(replicates, score);
      };
    }

    /** Values whose mean is the ratio of two means, and whose spread gives its standard error. */
    private double[] linearisedRatio(String score) {
      double[] own = column(replicates, score);
      double[] base = column(gwr, score);
      double scale = StatUtils.mean(base);
      double ratio = StatUtils.mean(own) / scale;
      return IntStream.range(0, own.length)
          .mapToDouble(i -> ratio + (own[i] - ratio * base[i]) / scale)
          .toArray();
    }

    private static double[] column(List<Accuracy> replicates, String score) {
      return replicates.stream()
          .flatMap(one -> Stream.ofNullable(one.scores().get(score)))
          .mapToDouble(Double::doubleValue)
          .toArray();
    }
  }

  public static String describe(Scenario scenario) {
    return String.format(
            "%s layout, %s noise, r = %s",
            word(scenario.layout()), word(scenario.noise()), CsvWriter.format(scenario.range()))
        + (scenario.white() ? ", white covariates" : "");
  }

  public void writeSummary(OutputStream out) throws IOException {
    List<String> scores = Stream.concat(SCORES.stream(), Stream.of(RATIO, RATIO_G)).toList();
    List<String> header = new ArrayList<>(KEYS);
    header.add("replicates");
    scores.forEach(score -> header.addAll(List.of(score, score + "_se")));
    try (CsvWriter csv = new CsvWriter(out, header)) {
      for (Row row : rows) {
        keys(csv, row).integer(row.replicates().size());
        for (String score : scores) {
          double[] values = row.values(score);
          if (values.length == 0) {
            csv.missing().missing();
          } else {
            csv.number(StatUtils.mean(values)).number(standardError(values));
          }
        }
        csv.endRow();
      }
    }
  }

  public void writeReplicates(OutputStream out) throws IOException {
    List<String> header = new ArrayList<>(KEYS);
    header.add("replicate");
    header.addAll(SCORES);
    try (CsvWriter csv = new CsvWriter(out, header)) {
      for (Row row : rows) {
        for (int index = 0; index < row.replicates().size(); index++) {
          keys(csv, row).integer(index + 1L);
          for (String score : SCORES) {
            Double value = row.replicates().get(index).scores().get(score);
            if (value == null) {
              csv.missing();
            } else {
              csv.number(value);
            }
          }
          csv.endRow();
        }
      }
    }
  }

  public String boxPlots() {
    Map<String, List<BoxPlots.Series>> panels = new LinkedHashMap<>();
    for (Row row : rows) {
      List<double[]> columns =
          Stream.of(Accuracy.MSE_BETA, Accuracy.MSE_G, Accuracy.SECONDS).map(row::values).toList();
      panels
          .computeIfAbsent(describe(row.scenario()), unused -> new ArrayList<>())
          .add(new BoxPlots.Series(row.method(), columns));
    }
    return BoxPlots.svg(
        title + " (" + rows.get(0).replicates().size() + " replicates)",
        List.of("MSE(beta), mean per covariate", "MSE(g)", "processor seconds per fit"),
        panels);
  }

  /** A table per scenario, aligned for a terminal. */
  public String markdown() {
    StringBuilder text = new StringBuilder("\n## " + title + "\n\n");
    text.append("Means over " + rows.get(0).replicates().size() + " replicates")
        .append(", with standard errors in brackets. Pairs are for x1 and x2.\n");
    for (Scenario scenario : rows.stream().map(Row::scenario).distinct().toList()) {
      List<List<String>> lines = new ArrayList<>();
      lines.add(
          List.of(
              "method",
              "MSE(beta)",
              "/ GWR",
              "MSE(g)",
              "Rand",
              "adj. Rand",
              "clusters",
              "right counts",
              "right kinds",
              "coverage",
              "seconds"));
      rows.stream()
          .filter(row -> row.scenario().equals(scenario))
          .map(StudyTable::cells)
          .forEach(lines::add);
      text.append('\n').append(describe(scenario)).append("\n\n").append(aligned(lines));
    }
    return text.toString();
  }

  private static List<String> cells(Row row) {
    return List.of(
        row.method(),
        withError(row.values(Accuracy.MSE_BETA)),
        mean(row, "%.2f", RATIO),
        withError(row.values(Accuracy.MSE_G)),
        mean(row, "%.3f, %.3f", Accuracy.RAND + 1, Accuracy.RAND + 2),
        mean(row, "%.2f, %.2f", Accuracy.ADJUSTED_RAND + 1, Accuracy.ADJUSTED_RAND + 2),
        mean(row, "%.2f, %.2f", Accuracy.CLUSTERS + 1, Accuracy.CLUSTERS + 2),
        mean(row, "%.2f", Accuracy.RIGHT_COUNTS),
        mean(row, "%.2f", Accuracy.RIGHT_KINDS),
        mean(row, "%.2f", Accuracy.CLUSTER_COVERAGE),
        mean(row, "%.2f", Accuracy.SECONDS));
  }

  private static String mean(Row row, String format, String... scores) {
    Object[] means = Arrays.stream(scores).map(row::values).map(StatUtils::mean).toArray();
    return row.values(scores[0]).length == 0 ? "" : String.format(Locale.ROOT, format, means);
  }

  private static String withError(double[] values) {
    return String.format(Locale.ROOT, "%.4f (%.4f)", StatUtils.mean(values), standardError(values));
  }

  static String aligned(List<List<String>> lines) {
    int[] width = new int[lines.get(0).size()];
    lines.forEach(line -> Arrays.setAll(width, c -> Math.max(width[c], line.get(c).length())));
    lines.add(1, Arrays.stream(width).mapToObj("-"::repeat).toList());
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      for (int c = 0; c < width.length; c++) {
        text.append("| ")
            .append(line.get(c))
            .append(" ".repeat(width[c] - line.get(c).length() + 1));
      }
      text.append("|\n");
    }
    return text.toString();
  }

  private static CsvWriter keys(CsvWriter csv, Row row) {
    return keys(csv, row.scenario()).text(row.method());
  }

  static CsvWriter keys(CsvWriter csv, Scenario scenario) {
    csv.text(word(scenario.layout()) + (scenario.white() ? "-white" : ""))
        .text(word(scenario.noise()));
    return csv.number(scenario.range()).integer(scenario.sites());
  }

  static double standardError(double[] values) {
    return Math.sqrt(StatUtils.variance(values) / values.length);
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
