package org.shaplm.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.shaplm.InputException;
import org.shaplm.io.OutputFolder;
import org.shaplm.io.SimulationFiles;
import org.shaplm.io.Storage;
import org.shaplm.io.TableFormat;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.spark.SparkRuntime;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "simulate",
    description = "Make data with known clusters: a table, its truth and its outline.",
    customSynopsis = "shaplm simulate --output DIR [OPTIONS]")
final class SimulateCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the files.")
  String output;

  @Option(
      names = {"--sites", "-n", "--n"},
      paramLabel = "N",
      description = "Sites a day. Default: ${DEFAULT-VALUE}.")
  int sites = 1000;

  @Option(
      names = "--days",
      paramLabel = "N",
      description = "Days, at the same sites. Default: ${DEFAULT-VALUE}.")
  int days = 1;

  @Option(
      names = "--covariates",
      paramLabel = "P",
      description = "The number of covariates. Default: ${DEFAULT-VALUE}.")
  int covariates = 2;

  @Option(
      names = "--layout",
      paramLabel = "NAME",
      description = "paper (default), curved, nested, horseshoe, hole or none.")
  Layout layout = Layout.PAPER;

  @Option(
      names = "--range",
      paramLabel = "R",
      description = "The range of the intercept; the paper has 1 and 10. Default: 10.")
  double range = 10;

  @Option(
      names = "--noise",
      paramLabel = "NAME",
      description = "gaussian (default), or student: heavy tails and a scale that varies.")
  Noise noise = Noise.GAUSSIAN;

  @Option(names = "--seed", paramLabel = "N", description = "The seed. Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(names = "--format", paramLabel = "NAME", description = "csv (default) or parquet.")
  TableFormat format = TableFormat.CSV;

  @Option(names = "--overwrite", description = "Replace an earlier simulation.")
  boolean overwrite;

  @Override
  public Integer call() {
    if (days < 1) {
      throw new InputException("--days must be at least 1, not " + days + ".");
    }
    SimulationFiles files =
        new SimulationFiles(
            new Scenario(layout, sites, covariates, range, noise), days, seed, format.plain());
    try (SparkRuntime runtime = new SparkRuntime("shaplm simulate", null)) {
      OutputFolder folder = OutputFolder.stage(runtime.storage(), output, "simulate", overwrite);
      folder.reserve(List.of(files.data(), files.truth(), SimulationFiles.BOUNDARY));
      files.write(runtime.storage(), folder.path());
      folder.publish();
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "Wrote %s, %s and %s in %s. To fit them:%n",
        files.data(), files.truth(), SimulationFiles.BOUNDARY, output);
    out.println(typed(fitArguments(files, output, Storage.join(output, "fit"))));
    return 0;
  }

  /** The arguments that fit a simulation in {@code folder}. */
  static List<String> fitArguments(SimulationFiles files, String folder, String output) {
    return List.of(
        "fit",
        "--input",
        Storage.join(folder, files.data()),
        "--response",
        "y",
        "--covariates",
        String.join(",", files.covariates()),
        "--coords",
        "s1,s2",
        "--id",
        "site",
        "--group",
        "date",
        "--boundary",
        Storage.join(folder, SimulationFiles.BOUNDARY),
        "--output",
        output);
  }

  /** A command as a user would type it in a shell. */
  static String typed(List<String> arguments) {
    return Stream.concat(
            Stream.of(System.getProperty("shaplm.launcher", "shaplm")), arguments.stream())
        .map(word -> word.matches("[\\w./:,=-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "  ", ""));
  }
}
