package org.shaplm.spark;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.raster.MapCounts;
import org.shaplm.output.Words;

/**
 * What became of each day's map.
 *
 * @param skipped the days that lack a raster, each with the covariate's name
 */
record MapSummary(List<MapJob.Outcome> outcomes, Map<MapJob.Day, String> skipped) {
  static final String FILE = "maps.csv";
  private static final int MOST_FAILURES_SHOWN = 10;

  List<MapJob.Outcome> failures() {
    return outcomes.stream().filter(outcome -> outcome.failure() != null).toList();
  }

  void writeCsv(OutputStream out) throws IOException {
    List<String> header =
        List.of(
            "map",
            "group",
            "status",
            "cause",
            "pixels_in_domain",
            "pixels_predicted",
            "min",
            "max");
    try (CsvWriter csv = new CsvWriter(out, header)) {
      for (MapJob.Outcome outcome : outcomes) {
        String failure = outcome.failure();
        row(
            csv,
            outcome.day(),
            failure == null ? "ok" : "failed",
            failure == null ? "" : failure,
            outcome.counts());
      }
      for (Map.Entry<MapJob.Day, String> day : skipped.entrySet()) {
        row(
            csv,
            day.getKey(),
            "skipped",
            day.getValue() + " has no raster for the date",
            MapCounts.NONE);
      }
    }
  }

  private static void row(
      CsvWriter csv, MapJob.Day day, String status, String cause, MapCounts counts)
      throws IOException {
    csv.text(day.name()).text(day.group()).text(status).text(cause);
    csv.integer(counts.inside())
        .integer(counts.predicted())
        .optional(counts.min())
        .optional(counts.max())
        .endRow();
  }

  void print(Terminal terminal, String output) {
    MapCounts total =
        outcomes.stream().map(MapJob.Outcome::counts).reduce(MapCounts.NONE, MapCounts::plus);
    terminal.result(
        "Wrote "
            + Words.count(outcomes.size() - failures().size(), "map")
            + " to "
            + output
            + "; "
            + FILE
            + " lists them.");
    if (total.predicted() > 0) {
      terminal.result(
          String.format(
              Locale.ROOT,
              "  Predictions run from %s to %s, and cover %.1f%% of the pixels in the domain.",
              Words.number(total.min()),
              Words.number(total.max()),
              100.0 * total.predicted() / total.inside()));
    }
    long empty =
        outcomes.stream()
            .filter(day -> day.failure() == null && day.counts().predicted() == 0)
            .count();
    if (empty > 0) {
      terminal.warning("No pixel has all covariates in " + Words.count(empty, "map") + ".");
    }
    if (!skipped.isEmpty()) {
      Map.Entry<MapJob.Day, String> first = skipped.entrySet().iterator().next();
      terminal.warning(
          "Skipped "
              + Words.count(skipped.size(), "day")
              + " without a raster, the first being "
              + first.getKey().name()
              + " ("
              + first.getValue()
              + "). For composites, give --valid-days.");
    }
    failures().stream()
        .limit(MOST_FAILURES_SHOWN)
        .forEach(day -> terminal.failure(day.day().name() + " failed: " + day.failure()));
  }
}
