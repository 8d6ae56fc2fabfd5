package org.shaplm.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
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
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Make a few days of data on a domain with a hole, and fit them.",
    customSynopsis = "shaplm demo [--output DIR]")
final class DemoCommand implements Callable<Integer> {
  private static final String INPUT = "input";
  private static final int DAYS = 4;
  private static final int SITES = 1500;

  @Spec CommandSpec spec;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description =
          "The folder for data and results. An earlier demo in it is replaced. Default:"
              + " ${DEFAULT-VALUE}.")
  String output = "shaplm-demo";

  @Option(names = "--overwrite", description = "Also replace the results of another fit.")
  boolean overwrite;

  @Mixin SparkOptions spark = new SparkOptions();

  @Override
  public Integer call() {
    SimulationFiles files =
        new SimulationFiles(
            new Scenario(Layout.HOLE, SITES, 2, 10, Noise.GAUSSIAN), DAYS, 1, TableFormat.CSV);
    String input = Storage.join(output, INPUT);
    try (SparkRuntime runtime = spark.runtime("demo")) {
      Storage storage = runtime.storage();
      if (!overwrite
          && OutputFolder.reopen(storage, output, "demo").isNew()
          && !OutputFolder.reopen(storage, output, "fit").isNew()) {
        throw new InputException(
            output + " holds the results of another fit. Choose another --output.");
      }
      OutputFolder folder = OutputFolder.stage(storage, output, "demo", true);
      folder.reserve(
          Stream.of(files.data(), files.truth(), SimulationFiles.BOUNDARY)
              .map(name -> INPUT + "/" + name)
              .toList());
      files.write(storage, folder.path(INPUT));
      folder.publish();
    }
    List<String> fit = new ArrayList<>(SimulateCommand.fitArguments(files, input, output));
    fit.add("--overwrite");
    if (spark.master != null) {
      fit.addAll(List.of("--master", spark.master));
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "Simulated %d days at %d sites around a hole. The true slopes are 1, -1 and 0 for x1, and"
            + " 0.5 and -1 for x2. Running:%n",
        DAYS, SITES);
    out.println(SimulateCommand.typed(fit));
    out.flush();
    return Main.run(out, spec.commandLine().getErr(), fit.toArray(String[]::new));
  }
}
