package org.shaplm.spark;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.raster.MapCounts;
import org.shaplm.io.raster.MapCube;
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

  List<MapCube.Step> mapped() {
    return outcomes.stream()
        .filter(outcome -> outcome.failure() == null)
        .map(MapJob.Outcome::day)
        .map(day -> new MapCube.Step(day.name(), day.group(), day.time()))
        .toList();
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
            "max",
            "pixels_far",
            "warning",
            "pixels_filled");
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
        .optional(counts.max());
    if (counts.spans().isEmpty()) {
      csv.missing();
    } else {
      csv.integer(counts.far());
    }
    csv.text(
            Stream.concat(Stream.of(farCovariates(counts)), faults(counts))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining("; ")))
        .integer(counts.filled())
        .endRow();
  }

  private static Stream<String> faults(MapCounts counts) {
    return counts.faults().entrySet().stream()
        .map(fault -> fault.getKey() + " at " + Words.count(fault.getValue(), "pixel"));
  }

  /** Empty unless so many pixels lie so far outside a fitted range that a mistake is likely. */
  private static String farCovariates(MapCounts counts) {
    return counts.spans().stream()
        .filter(span -> span.isAlarming(counts.predicted()))
        .map(
            span ->
                String.format(
                    Locale.ROOT,
                    "%s was fitted from %s to %s and here runs from %s to %s, far outside at %,d of"
                        + " %,d pixels",
                    span.name(),
                    Words.number(span.fitted().min()),
                    Words.number(span.fitted().max()),
                    Words.number(span.min()),
                    Words.number(span.max()),
                    span.far(),
                    counts.predicted()))
        .collect(Collectors.joining("; "));
  }

  private void warnOfFarCovariates(Terminal terminal) {
    List<MapJob.Outcome> far =
        outcomes.stream().filter(day -> !farCovariates(day.counts()).isEmpty()).toList();
    if (!far.isEmpty()) {
      terminal.warning(
          ("In the map "
                  + far.get(0).day().name()
                  + ", "
                  + farCovariates(far.get(0).counts())
                  + ". ")
              + (far.size() > 1 ? FILE + " flags " + (far.size() - 1) + " more. " : "")
              + "Check the units: --kelvin, --scale and --nodata must be as they were for the"
              + " fit.");
    }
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
    if (total.filled() > 0) {
      terminal.result(
          String.format(
              Locale.ROOT,
              "  %.1f%% of them lack a covariate and were filled; the maps in filled/ mark them.",
              100.0 * total.filled() / total.predicted()));
    }
    warnOfFarCovariates(terminal);
    faults(total)
        .forEach(
            fault -> terminal.warning(fault + ", left empty. " + FILE + " counts them by map."));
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
    printFailures(terminal);
  }

  void printFailures(Terminal terminal) {
    failures().stream()
        .limit(MOST_FAILURES_SHOWN)
        .forEach(day -> terminal.failure(day.day().name() + " failed: " + day.failure()));
  }
}
