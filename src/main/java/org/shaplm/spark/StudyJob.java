package org.shaplm.spark;

import java.io.PrintWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.console.IntervalStudyTable;
import org.shaplm.console.PooledStudyTable;
import org.shaplm.console.PooledTestTable;
import org.shaplm.console.StudyTable;
import org.shaplm.console.TestStudyTable;
import org.shaplm.estimate.inference.Significance;
import org.shaplm.io.OutputFolder;
import org.shaplm.io.Storage;
import org.shaplm.simulation.Accuracy;
import org.shaplm.simulation.Contender;
import org.shaplm.simulation.IntervalScore;
import org.shaplm.simulation.PooledScore;
import org.shaplm.simulation.PooledTestScore;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;
import org.shaplm.simulation.StudyPart;
import org.shaplm.simulation.TestDesign;
import org.shaplm.simulation.TestScore;
import org.shaplm.simulation.ThinNetwork;

/** The simulation study. Each replicate is a task, in which every method fits the same data. */
@Internal
public final class StudyJob {
  private static final int LEAST_SITES = 50;

  private final SparkRuntime runtime;
  private final Settings settings;

  /** Parts share many fits, which are made once. */
  private final Map<Cell, List<Accuracy>> done = new HashMap<>();

  /**
   * What to run.
   *
   * @param ranges of the intercept; empty for each part's usual ones
   * @param methods the first words of the names of the methods to run beside GWR; empty for all
   */
  public record Settings(
      List<StudyPart> parts,
      int replicates,
      int sites,
      List<Double> ranges,
      long seed,
      List<String> methods) {
    public Settings {
      if (replicates < 2) {
        throw new InputException("--replicates must be at least 2, to give standard errors.");
      }
      if (sites < LEAST_SITES) {
        throw new InputException("--sites must be at least " + LEAST_SITES + ".");
      }
      boolean whole = parts.contains(StudyPart.INFERENCE);
      parts =
          parts.stream()
              .distinct()
              .filter(part -> !whole || (part != StudyPart.INTERVALS && part != StudyPart.TESTS))
              .toList();
      ranges = ranges.stream().distinct().toList();
      methods = methods.stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList();
      List<String> known =
          parts.stream()
              .flatMap(part -> part.contenders().stream())
              .map(Settings::word)
              .distinct()
              .toList();
      if (!known.containsAll(methods)) {
        throw new InputException(
            "--methods takes some of " + String.join(", ", known) + " for these parts.");
      }
    }

    /** With all methods. */
    public Settings(
        List<StudyPart> parts, int replicates, int sites, List<Double> ranges, long seed) {
      this(parts, replicates, sites, ranges, seed, List.of());
    }

    private List<Contender> contenders(StudyPart part) {
      return part.contenders().stream()
          .filter(
              one -> methods.isEmpty() || one.equals(Contender.GWR) || methods.contains(word(one)))
          .toList();
    }

    private static String word(Contender contender) {
      return contender.name().toLowerCase(Locale.ROOT).replaceFirst(" .*", "");
    }
  }

  public StudyJob(SparkRuntime runtime, Settings settings) {
    this.runtime = runtime;
    this.settings = settings;
  }

  /** Prints and writes each part as soon as it ends. */
  public void run(String folder, boolean overwrite, PrintWriter out, PrintWriter progress) {
    Storage storage = runtime.storage();
    OutputFolder output = OutputFolder.stage(storage, folder, "study", overwrite);
    for (StudyPart part : settings.parts()) {
      if (part == StudyPart.POOLED) {
        pooled(part, output, out, progress);
        continue;
      }
      if (part.scoresIntervals()) {
        IntervalStudyTable table = new IntervalStudyTable(intervals(part, progress));
        storage.write(output.reserve(part.word() + ".csv"), table::writeSummary);
        storage.write(output.reserve(part.word() + "-replicates.csv"), table::writeReplicates);
        storage.write(output.reserve(part.word() + "-certainty.csv"), table::writeCertainty);
        out.println(table.markdown());
      }
      if (part.scoresTests()) {
        TestStudyTable table = new TestStudyTable(tests(part, progress));
        storage.write(output.reserve("tests.csv"), table::writeSummary);
        storage.write(output.reserve("tests-replicates.csv"), table::writeReplicates);
        out.println(table.markdown());
      }
      if (part.scoresIntervals() || part.scoresTests()) {
        continue;
      }
      List<Scenario> scenarios = part.scenarios(settings.sites(), settings.ranges());
      List<StudyTable.Row> rows = new ArrayList<>();
      for (Scenario scenario : scenarios) {
        announce(part, scenario, progress);
        rows.addAll(rows(scenario, settings.contenders(part)));
      }
      StudyTable table = new StudyTable(part.title(), rows);
      storage.write(output.reserve(part.word() + ".csv"), table::writeSummary);
      storage.write(output.reserve(part.word() + "-replicates.csv"), table::writeReplicates);
      storage.writeText(output.reserve(part.word() + ".svg"), table.boxPlots());
      out.println(table.markdown());
    }
    output.publish();
    out.println("The tables and box plots are in " + folder);
  }

  private void announce(StudyPart part, Scenario scenario, PrintWriter progress) {
    progress.printf(
        "%s: %d replicates of %s%n",
        part.word(), settings.replicates(), StudyTable.describe(scenario));
  }

  private List<Long> seeds() {
    return seeds(settings.replicates());
  }

  private List<Long> seeds(int count) {
    return IntStream.range(0, count).mapToObj(index -> (settings.seed() << 24) + index).toList();
  }

  private Map<Scenario, List<IntervalScore.Replicate>> intervals(
      StudyPart part, PrintWriter progress) {
    Map<Scenario, List<IntervalScore.Replicate>> results = new LinkedHashMap<>();
    for (Scenario scenario : part.scenarios(settings.sites(), settings.ranges())) {
      announce(part, scenario, progress);
      results.put(
          scenario,
          runtime
              .context()
              .parallelize(seeds(), settings.replicates())
              .map(seed -> IntervalScore.Replicate.of(scenario, seed))
              .collect());
    }
    return results;
  }

  private Map<TestDesign, List<TestScore>> tests(StudyPart part, PrintWriter progress) {
    Map<TestDesign, List<TestScore>> results = new LinkedHashMap<>();
    for (TestDesign design : TestDesign.all(settings.sites())) {
      List<Long> seeds = seeds(design.replicates(settings.replicates()));
      progress.printf(
          "%s: testing %d replicates of %s%n", part.word(), seeds.size(), design.title());
      List<TestScore> scores =
          runtime
              .context()
              .parallelize(seeds, seeds.size())
              .map(seed -> TestScore.of(design, seed, Significance.SPLITS))
              .collect();
      progress.println(TestStudyTable.row(design, scores));
      results.put(design, scores);
    }
    return results;
  }

  private void pooled(StudyPart part, OutputFolder output, PrintWriter out, PrintWriter progress) {
    Map<ThinNetwork, List<PooledScore>> fits = new LinkedHashMap<>();
    Map<ThinNetwork, List<PooledTestScore>> tests = new LinkedHashMap<>();
    List<Long> seeds = seeds();
    for (ThinNetwork design : ThinNetwork.values()) {
      progress.printf("pooled: %d replicates of \"%s\"%n", seeds.size(), design.title());
      List<PooledScore.Replicate> results =
          runtime
              .context()
              .parallelize(seeds, seeds.size())
              .map(seed -> PooledScore.Replicate.of(design, seed))
              .collect();
      fits.put(design, results.stream().map(PooledScore.Replicate::fit).toList());
      tests.put(design, results.stream().map(PooledScore.Replicate::tests).toList());
    }
    PooledStudyTable table = new PooledStudyTable(part.title(), fits);
    PooledTestTable tested = new PooledTestTable(tests);
    Storage storage = runtime.storage();
    storage.write(output.reserve(part.word() + ".csv"), table::writeSummary);
    storage.write(output.reserve(part.word() + "-replicates.csv"), table::writeReplicates);
    storage.write(output.reserve(part.word() + "-tests.csv"), tested::writeSummary);
    out.println(table.markdown());
    out.println(tested.markdown());
  }

  private List<StudyTable.Row> rows(Scenario scenario, List<Contender> contenders) {
    List<Contender> missing =
        contenders.stream().filter(one -> !done.containsKey(Cell.of(scenario, one))).toList();
    if (!missing.isEmpty()) {
      List<Replicate> tasks =
          seeds().stream().map(seed -> new Replicate(scenario, missing, seed)).toList();
      List<List<Accuracy>> results =
          runtime.context().parallelize(tasks, tasks.size()).map(Replicate::run).collect();
      for (int m = 0; m < missing.size(); m++) {
        int position = m;
        done.put(
            Cell.of(scenario, missing.get(m)),
            results.stream().map(scores -> scores.get(position)).toList());
      }
    }
    List<Accuracy> gwr = results(scenario, Contender.GWR);
    return contenders.stream()
        .map(one -> new StudyTable.Row(scenario, one.name(), results(scenario, one), gwr))
        .toList();
  }

  private List<Accuracy> results(Scenario scenario, Contender contender) {
    return done.getOrDefault(Cell.of(scenario, contender), List.of());
  }

  private record Cell(Scenario scenario, Map<String, String> options, double shift) {
    static Cell of(Scenario scenario, Contender contender) {
      return new Cell(scenario, contender.options().describe(), contender.shift());
    }
  }

  private record Replicate(Scenario scenario, List<Contender> contenders, long seed)
      implements Serializable {
    List<Accuracy> run() {
      Simulation truth = scenario.draw(seed);
      // The trees' random numbers must not be the ones that drew the data.
      return contenders.stream().map(contender -> contender.score(truth, ~seed)).toList();
    }
  }
}
