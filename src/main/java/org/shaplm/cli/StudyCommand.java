package org.shaplm.cli;

import java.util.List;
import org.shaplm.simulation.StudyPart;
import org.shaplm.spark.SparkRuntime;
import org.shaplm.spark.StudyJob;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the simulation study. */
@Command(name = "study", description = "Compare the methods on simulated data with a known truth.")
final class StudyCommand implements Runnable {
  @Spec CommandSpec spec;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the tables and box plots.")
  String output;

  @Option(
      names = "--parts",
      split = ",",
      paramLabel = "PART",
      description = {
        "Which experiments to run. Default: all.",
        "  default   the default estimator on the paper's design",
        "  table1    the paper's Table 1, with the later estimators",
        "  graph     graph lasso against forest lasso",
        "  criteria  mBIC, BIC and AIC in the paper's trials",
        "  layouts   curved, nested and horseshoe clusters",
        "  none      no clusters; Gaussian and Student-t noise",
        "  drift     smooth slopes, with and without a jump",
        "  correlated the same, with correlated covariates",
        "  intercept an intercept with regions of its own",
        "  kelvin    273.15 added to a covariate",
        "  pooled    many days of 150 stations, under fit --pool",
        "  inference the sites' intervals and certainty, and the tests",
        "  intervals the same without the tests, which take far longer",
        "  tests     the tests of fit --test alone"
      })
  List<StudyPart> parts = List.of(StudyPart.values());

  @Option(names = "--replicates", paramLabel = "N", description = "Per scenario. Default: 100.")
  int replicates = 100;

  @Option(names = "--sites", paramLabel = "N", description = "Per replicate. Default: 1000.")
  int sites = 1000;

  @Option(
      names = "--ranges",
      split = ",",
      paramLabel = "R",
      description = "The intercept's ranges. Default: 1,10, or 10 for some parts.")
  List<Double> ranges = List.of();

  @Option(
      names = "--methods",
      split = ",",
      paramLabel = "NAME",
      description = "Run only these beside GWR, such as auto,refined. Default: all.")
  List<String> methods = List.of();

  @Option(names = "--seed", paramLabel = "N", description = "For all replicates. Default: 1.")
  long seed = 1;

  @Option(names = "--overwrite", description = "Replace all of an earlier study in the folder.")
  boolean overwrite;

  @Mixin SparkOptions spark = new SparkOptions();

  @Override
  public void run() {
    StudyJob.Settings settings =
        new StudyJob.Settings(parts, replicates, sites, ranges, seed, methods);
    try (SparkRuntime runtime = spark.runtime("study")) {
      new StudyJob(runtime, settings)
          .run(output, overwrite, spec.commandLine().getOut(), spec.commandLine().getErr());
    }
  }
}
