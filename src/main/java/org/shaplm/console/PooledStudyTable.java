package org.shaplm.console;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.shaplm.Internal;
import org.shaplm.io.CsvWriter;
import org.shaplm.simulation.PooledScore;
import org.shaplm.simulation.ThinNetwork;

/**
 * The study's table of pooled fits.
 *
 * @param results each design's replicates
 */
@Internal
public record PooledStudyTable(String title, Map<ThinNetwork, List<PooledScore>> results) {
  /** A change that is dated within so many days counts as found. */
  private static final int DATED = 3;

  private static final List<String> COLUMNS =
      List.of(
          "design",
          "replicates",
          "rand",
          "rand_se",
          "slope_mse",
          "daily_rand",
          "daily_slope_mse",
          "effect_mse",
          "one_period",
          "one_cluster_and_period",
          "dated_within_3_days");

  /** NaN where a measure does not apply. */
  private static double[] measures(ThinNetwork design, List<PooledScore> scores) {
    ToDoubleFunction<ToDoubleFunction<PooledScore>> mean =
        measure -> scores.stream().mapToDouble(measure).average().orElse(Double.NaN);
    double rand = mean.applyAsDouble(PooledScore::rand);
    double squares = mean.applyAsDouble(own -> (own.rand() - rand) * (own.rand() - rand));
    return new double[] {
      rand,
      Math.sqrt(squares / (scores.size() - 1)),
      mean.applyAsDouble(PooledScore::slopeError),
      mean.applyAsDouble(PooledScore::dailyRand),
      mean.applyAsDouble(PooledScore::dailySlopeError),
      mean.applyAsDouble(PooledScore::effectError),
      mean.applyAsDouble(own -> own.periods() == 1 ? 1 : 0),
      mean.applyAsDouble(own -> own.periods() == 1 && own.clusters() == 1 ? 1 : 0),
      design == ThinNetwork.CHANGE
          ? mean.applyAsDouble(own -> own.datingError() <= DATED ? 1 : 0)
          : Double.NaN
    };
  }

  public String markdown() {
    StringBuilder text = new StringBuilder("## " + title + "\n\n");
    text.append(
        "| Design | Rand | Its SE | MSE of slopes | Daily fits' Rand | Their MSE | MSE of effects |"
            + " One period | And one cluster | Dated within 3 days |\n");
    text.append("|---".repeat(COLUMNS.size() - 1)).append("|\n");
    results.forEach((design, scores) -> text.append(row(design, measures(design, scores))));
    return text.toString();
  }

  static String row(ThinNetwork design, double[] measures) {
    StringBuilder text = new StringBuilder("| " + design.title());
    for (double value : measures) {
      text.append(" | ")
          .append(Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%.3f", value));
    }
    return text.append(" |\n").toString();
  }

  public void writeSummary(OutputStream out) throws IOException {
    try (CsvWriter csv = new CsvWriter(out, COLUMNS)) {
      for (Map.Entry<ThinNetwork, List<PooledScore>> row : results.entrySet()) {
        csv.text(row.getKey().title()).integer(row.getValue().size());
        write(csv, measures(row.getKey(), row.getValue()));
      }
    }
  }

  public void writeReplicates(OutputStream out) throws IOException {
    List<String> header =
        List.of(
            "design",
            "replicate",
            "periods",
            "clusters",
            "rand",
            "slope_mse",
            "daily_rand",
            "daily_slope_mse",
            "effect_mse",
            "dating_error");
    try (CsvWriter csv = new CsvWriter(out, header)) {
      for (Map.Entry<ThinNetwork, List<PooledScore>> row : results.entrySet()) {
        int replicate = 0;
        for (PooledScore own : row.getValue()) {
          csv.text(row.getKey().title())
              .integer(++replicate)
              .integer(own.periods())
              .integer(own.clusters());
          write(
              csv,
              own.rand(),
              own.slopeError(),
              own.dailyRand(),
              own.dailySlopeError(),
              own.effectError(),
              own.datingError());
        }
      }
    }
  }

  static void write(CsvWriter csv, double... values) throws IOException {
    for (double value : values) {
      csv.optional(value);
    }
    csv.endRow();
  }
}
