package org.shaplm.spark;

import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.spark.api.java.JavaRDD;
import org.shaplm.InputException;

/** Shows progress while a Spark job runs. */
final class Waiting {
  private static final long SECONDS = 10;

  private Waiting() {}

  static <T> List<T> collect(JavaRDD<T> results, Runnable progress) {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    Future<?> ticks = timer.scheduleWithFixedDelay(progress, SECONDS, SECONDS, TimeUnit.SECONDS);
    try {
      return results.collect();
    } catch (Exception e) { // Scala throws checked exceptions that Java does not see.
      if (results.context().isStopped()) {
        throw new InputException(
            "Spark stopped before the work ended. Run it again with --overwrite.", e);
      }
      throw e;
    } finally {
      ticks.cancel(false);
      timer.shutdown();
    }
  }
}
