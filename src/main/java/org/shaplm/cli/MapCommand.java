package org.shaplm.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Storage;
import org.shaplm.report.Figures;
import org.shaplm.spark.SparkRuntime;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "map", description = "Draw a fit's maps as a PNG or SVG figure.")
final class MapCommand implements Runnable {
  @Spec CommandSpec spec;

  @Option(
      names = {"--fit", "--model"},
      paramLabel = "DIR",
      required = true,
      description = "The --output of a fit.")
  String fit;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      required = true,
      description = "The .png or .svg file to write.")
  String output;

  @Option(names = "--columns", paramLabel = "N", description = "Maps in a row. Default: up to 3.")
  @Nullable Integer columns;

  @Mixin FigureOptions options;

  @Override
  public void run() {
    try (SparkRuntime runtime = new SparkRuntime("shaplm map", null)) {
      draw(runtime.storage());
    }
  }

  void draw(Storage storage) {
    Figures.Choice choice = options.choice();
    if (columns != null && columns < 1) {
      throw new InputException("--columns must be at least 1.");
    }
    // A stale DISPLAY would stop Java from drawing, though nothing is shown.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    options.checkOutput(storage, output, ".png", ".svg");
    Figures figures = Figures.open(storage, List.of(fit), options.group);
    figures.writeMaps(output, choice, columns);
    figures.notes().forEach(spec.commandLine().getOut()::println);
    spec.commandLine().getOut().println("Wrote " + output);
  }
}
