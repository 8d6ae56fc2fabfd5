package org.shaplm.cli;

import java.util.ArrayList;
import java.util.List;
import org.shaplm.InputException;
import org.shaplm.report.Figures;
import org.shaplm.spark.SparkRuntime;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "compare", description = "Show fits of one group side by side, on shared scales.")
final class CompareCommand implements Runnable {
  @Spec CommandSpec spec;

  @Option(
      names = "--fits",
      paramLabel = "DIR",
      split = ",",
      required = true,
      description = "The --output of each fit, in the order of the columns.")
  List<String> fits;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "The .html, .png or .svg file to write. Default: ${DEFAULT-VALUE}.")
  String output = "comparison.html";

  @Option(
      names = "--names",
      paramLabel = "NAME",
      split = ",",
      description = "A heading for each fit. Default: its method.")
  List<String> names = new ArrayList<>();

  @Mixin FigureOptions options;

  @Override
  public void run() {
    Figures.Choice choice = options.choice();
    if (fits.size() < 2) {
      throw new InputException("--fits needs at least two folders; 'shaplm map' draws one.");
    }
    if (!names.isEmpty() && names.size() != fits.size()) {
      throw new InputException("--names needs a name for each of the " + fits.size() + " fits.");
    }
    // A stale DISPLAY would stop Java from drawing, though nothing is shown.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    try (SparkRuntime runtime = new SparkRuntime("shaplm compare", null)) {
      options.checkOutput(runtime.storage(), output, ".html", ".png", ".svg");
      Figures figures = Figures.open(runtime.storage(), fits, options.group);
      figures.writeComparison(output, choice, names);
      figures.notes().forEach(spec.commandLine().getOut()::println);
      spec.commandLine().getOut().println("Wrote " + output);
    }
  }
}
