package org.shaplm.console;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.shaplm.Internal;
import org.shaplm.io.CsvWriter;
import org.shaplm.simulation.Calibration;
import org.shaplm.simulation.IntervalScore.Replicate;
import org.shaplm.simulation.Scenario;

/**
 * The study's tables of the sites' intervals and certainties.
 *
 * @param results each scenario's replicates
 */
@Internal
public record IntervalStudyTable(Map<Scenario, List<Replicate>> results) {
  private static final List<String> KEYS = List.of("layout", "noise", "range", "sites");
  private static final List<Double> CERTAINTIES = List.of(0.7, 0.9, 0.99);
  private static final List<Measure> MEASURES =
      List.of(
          new Measure("coverage", one -> one.own().coverage()),
          new Measure("width", one -> one.own().width()),
          new Measure("gwr_coverage", one -> one.gwr().coverage()),
          new Measure("gwr_width", one -> one.gwr().width()));

  private record Measure(String name, ToDoubleFunction<Replicate> value) {
    double mean(List<Replicate> replicates) {
      return StatUtils.mean(replicates.stream().mapToDouble(value).toArray());
    }

    double error(List<Replicate> replicates) {
      return StudyTable.standardError(replicates.stream().mapToDouble(value).toArray());
    }
  }

  public String markdown() {
    List<List<String>> intervals = new ArrayList<>();
    intervals.add(List.of("truth", "coverage", "width", "GWR's coverage", "GWR's width"));
    List<List<String>> certainty = new ArrayList<>();
    certainty.add(line("truth", CERTAINTIES.stream().map(value -> "about " + value)));
    results.forEach(
        (scenario, replicates) -> {
          String name = StudyTable.describe(scenario);
          intervals.add(line(name, MEASURES.stream().map(each -> cell(each, replicates))));
          certainty.add(line(name, cells(calibration(replicates))));
        });
    List<Replicate> all = results.values().stream().flatMap(Collection::stream).toList();
    certainty.add(line("all", cells(calibration(all))));
    return "\n## The sites' 95% intervals\n\n"
        + ("Means over " + all.size() / results.size() + " replicates")
        + ", with standard errors in brackets.\n\n"
        + StudyTable.aligned(intervals)
        + "\n"
        + "## The sites' certainty\n\n"
        + "The share of such sites that are in the right cluster, with their number in"
        + " brackets.\n\n"
        + StudyTable.aligned(certainty);
  }

  public void writeSummary(OutputStream out) throws IOException {
    Stream<String> names = MEASURES.stream().flatMap(m -> Stream.of(m.name(), m.name() + "_se"));
    try (CsvWriter csv = new CsvWriter(out, header("replicates", names))) {
      for (Map.Entry<Scenario, List<Replicate>> row : results.entrySet()) {
        StudyTable.keys(csv, row.getKey()).integer(row.getValue().size());
        for (Measure measure : MEASURES) {
          csv.optional(measure.mean(row.getValue())).optional(measure.error(row.getValue()));
        }
        csv.endRow();
      }
    }
  }

  public void writeReplicates(OutputStream out) throws IOException {
    try (CsvWriter csv =
        new CsvWriter(out, header("replicate", MEASURES.stream().map(Measure::name)))) {
      for (Map.Entry<Scenario, List<Replicate>> row : results.entrySet()) {
        int number = 0;
        for (Replicate replicate : row.getValue()) {
          StudyTable.keys(csv, row.getKey()).integer(++number);
          for (Measure measure : MEASURES) {
            csv.optional(measure.value().applyAsDouble(replicate));
          }
          csv.endRow();
        }
      }
    }
  }

  public void writeCertainty(OutputStream out) throws IOException {
    Stream<String> names = Stream.of("to", "count", "mean_certainty", "right");
    try (CsvWriter csv = new CsvWriter(out, header("from", names))) {
      for (Map.Entry<Scenario, List<Replicate>> row : results.entrySet()) {
        for (Calibration.Bin bin : calibration(row.getValue()).bins()) {
          StudyTable.keys(csv, row.getKey()).number(bin.from()).number(bin.to());
          csv.integer(bin.sites()).optional(bin.meanCertainty()).optional(bin.shareRight());
          csv.endRow();
        }
      }
    }
  }

  private static Calibration calibration(List<Replicate> replicates) {
    return replicates.stream().map(Replicate::certainty).reduce(Calibration::plus).orElseThrow();
  }

  private static Stream<String> cells(Calibration calibration) {
    return CERTAINTIES.stream()
        .map(calibration::around)
        .map(
            bin ->
                bin.sites() == 0
                    ? ""
                    : String.format(Locale.ROOT, "%.3f (%,d)", bin.shareRight(), bin.sites()));
  }

  private static String cell(Measure measure, List<Replicate> replicates) {
    double mean = measure.mean(replicates);
    return Double.isNaN(mean)
        ? ""
        : String.format(Locale.ROOT, "%.3f (%.3f)", mean, measure.error(replicates));
  }

  private static List<String> header(String next, Stream<String> rest) {
    return Stream.concat(KEYS.stream(), line(next, rest).stream()).toList();
  }

  private static List<String> line(String first, Stream<String> rest) {
    return Stream.concat(Stream.of(first), rest).toList();
  }
}
