package org.shaplm.console;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.shaplm.Internal;
import org.shaplm.io.CsvWriter;
import org.shaplm.simulation.TestDesign;
import org.shaplm.simulation.TestScore;
import org.shaplm.simulation.TestScore.Measure;

/**
 * The study's table of {@code fit --test}.
 *
 * @param results each design's replicates
 */
@Internal
public record TestStudyTable(Map<TestDesign, List<TestScore>> results) {
  public String markdown() {
    StringBuilder text = new StringBuilder("## The tests at 5%, and the clusters' intervals\n\n");
    text.append(
        "| Truth | Replicates | p_varies rejects | A jump is found | p_jumps rejects | Conditional"
            + " intervals cover | Clusters' intervals cover | Times as wide | Stability |"
            + " Contrasts' intervals cover | Firm contrasts |\n");
    text.append("|---".repeat(2 + Measure.values().length)).append("|\n");
    results.forEach((design, scores) -> text.append(row(design, scores)).append('\n'));
    return text.toString();
  }

  /** One line of the table, which a long run shows as soon as it has it. */
  public static String row(TestDesign design, List<TestScore> scores) {
    StringBuilder text = new StringBuilder("| " + design.title() + " | " + scores.size());
    for (Measure measure : Measure.values()) {
      text.append(" | ").append(shown(measure, TestScore.mean(scores, measure)));
    }
    return text.append(" |").toString();
  }

  private static String shown(Measure measure, double value) {
    if (Double.isNaN(value)) {
      return "";
    }
    return measure == Measure.WIDTH_RATIO
        ? String.format(Locale.ROOT, "%.2f", value)
        : String.format(Locale.ROOT, "%.1f%%", 100 * value);
  }

  public void writeSummary(OutputStream out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out, header("replicates"))) {
      for (Map.Entry<TestDesign, List<TestScore>> row : results.entrySet()) {
        write(csv, row.getKey(), row.getValue().size(), row.getValue());
      }
    }
  }

  public void writeReplicates(OutputStream out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out, header("replicate"))) {
      for (Map.Entry<TestDesign, List<TestScore>> row : results.entrySet()) {
        for (int i = 0; i < row.getValue().size(); i++) {
          write(csv, row.getKey(), i + 1, row.getValue().subList(i, i + 1));
        }
      }
    }
  }

  private static List<String> header(String number) {
    List<String> header =
        new ArrayList<>(List.of("truth", "scale", number, "clusters", "contrasts"));
    for (Measure measure : Measure.values()) {
      header.add(measure.word());
    }
    return header;
  }

  private static void write(CsvWriter csv, TestDesign design, int number, List<TestScore> scores)
      throws IOException {
    csv.text(design.title()).number(design.scale()).integer(number);
    csv.integer(TestScore.count(scores, Measure.CONDITIONAL_COVERAGE));
    csv.optional(design.whole() ? TestScore.count(scores, Measure.CONTRAST_COVERAGE) : Double.NaN);
    for (Measure measure : Measure.values()) {
      csv.optional(TestScore.mean(scores, measure));
    }
    csv.endRow();
  }
}
