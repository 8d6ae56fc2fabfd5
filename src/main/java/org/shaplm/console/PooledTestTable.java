package org.shaplm.console;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.shaplm.Internal;
import org.shaplm.io.CsvWriter;
import org.shaplm.simulation.Calibration;
import org.shaplm.simulation.PooledTestScore;
import org.shaplm.simulation.ThinNetwork;

/**
 * The study's table of the intervals and tests of pooled fits.
 *
 * @param results each design's replicates
 */
@Internal
public record PooledTestTable(Map<ThinNetwork, List<PooledTestScore>> results) {
  private static final List<Double> CERTAINTIES = List.of(0.7, 0.9, 0.99);

  private static List<String> columns() {
    return Stream.concat(
            Arrays.stream(PooledTestScore.Measure.values())
                .map(own -> own.name().toLowerCase(Locale.ROOT)),
            CERTAINTIES.stream().map(own -> "right_at_certainty_" + own))
        .toList();
  }

  /** NaN where a measure does not apply. */
  private static double[] measures(List<PooledTestScore> scores) {
    Calibration all =
        scores.stream().map(PooledTestScore::certainty).reduce(Calibration::plus).orElseThrow();
    return DoubleStream.concat(
            Arrays.stream(PooledTestScore.Measure.values())
                .mapToDouble(own -> PooledTestScore.mean(scores, own)),
            CERTAINTIES.stream().mapToDouble(own -> all.around(own).shareRight()))
        .toArray();
  }

  public String markdown() {
    StringBuilder text =
        new StringBuilder("## Their tests at 5%, and their 95% intervals\n\n| Design");
    columns().forEach(column -> text.append(" | ").append(column.replace('_', ' ')));
    text.append(" |\n").append("|---".repeat(1 + columns().size())).append("|\n");
    results.forEach(
        (design, scores) -> text.append(PooledStudyTable.row(design, measures(scores))));
    return text.toString();
  }

  public void writeSummary(OutputStream out) throws IOException {
    try (CsvWriter csv =
        new CsvWriter(
            out, Stream.concat(Stream.of("design", "replicates"), columns().stream()).toList())) {
      for (Map.Entry<ThinNetwork, List<PooledTestScore>> row : results.entrySet()) {
        csv.text(row.getKey().title()).integer(row.getValue().size());
        PooledStudyTable.write(csv, measures(row.getValue()));
      }
    }
  }
}
