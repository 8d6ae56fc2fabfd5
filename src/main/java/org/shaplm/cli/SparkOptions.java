package org.shaplm.cli;

import org.jspecify.annotations.Nullable;
import org.shaplm.spark.SparkRuntime;
import picocli.CommandLine.Option;

/** The options of every command that runs on Spark. */
final class SparkOptions {
  @Option(
      names = "--master",
      paramLabel = "URL",
      description =
          "The Spark master, such as local[4]. Default: spark-submit's, or else all local cores.")
  @Nullable String master;

  SparkRuntime runtime(String command) {
    return new SparkRuntime("shaplm " + command, master);
  }
}
