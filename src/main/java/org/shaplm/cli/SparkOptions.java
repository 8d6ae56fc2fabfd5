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

  /** If positive, so many threads take Spark's place. */
  int threads;

  SparkRuntime runtime(String command) {
    return threads > 0
        ? SparkRuntime.withoutSpark(threads)
        : new SparkRuntime("shaplm " + command, master);
  }
}
