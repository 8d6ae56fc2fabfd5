package org.shaplm.spark;

import java.net.URI;
import java.net.URL;
import java.util.Objects;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;

/** Keeps Spark's log out of the way of a command's own messages, unless the user configures it. */
final class QuietLogging {
  private QuietLogging() {}

  static void install() {
    boolean configured =
        System.getProperty("log4j2.configurationFile") != null
            || System.getProperty("log4j.configurationFile") != null
            || System.getProperty("log4j.configuration") != null
            || ClassLoader.getSystemResource("log4j2.properties") != null
            || ClassLoader.getSystemResource("log4j2.xml") != null;
    if (configured) {
      return;
    }
    URL quiet = Objects.requireNonNull(QuietLogging.class.getResource("log4j2.properties"));
    if (System.getProperty("spark.submit.deployMode") != null) {
      // Spark 4 puts back its talkative defaults when it first logs, so let it do that first.
      new SparkConf(false).log();
    }
    Configurator.reconfigure(URI.create(quiet.toString()));
  }
}
