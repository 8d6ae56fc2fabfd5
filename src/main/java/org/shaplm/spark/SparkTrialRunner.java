package org.shaplm.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.shaplm.estimate.TrialRunner;

/** Runs each trial as a Spark task over a broadcast design. Threads may share one runner. */
public final class SparkTrialRunner implements TrialRunner {
  private final JavaSparkContext spark;

  public SparkTrialRunner(JavaSparkContext spark) {
    this.spark = spark;
  }

  @Override
  public <D extends Serializable> Session<D> open(D design) {
    Broadcast<D> shared = spark.broadcast(design);
    return new Session<>() {
      @Override
      public <R extends Serializable> List<R> run(Trial<D, R> trial, int count) {
        return count == 0 ? List.of() : runTasks(spark, shared, trial, count);
      }

      @Override
      public void close() {
        release(spark, shared);
      }
    };
  }

  /** Frees a broadcast on the driver and the executors, unless Spark has stopped and done so. */
  static void release(JavaSparkContext spark, Broadcast<?> broadcast) {
    if (!spark.sc().isStopped()) {
      broadcast.destroy();
    }
  }

  private static <D, R extends Serializable> List<R> runTasks(
      JavaSparkContext spark, Broadcast<D> design, Trial<D, R> trial, int count) {
    // A trial holds arrays as long as the data, which should not travel once per task.
    Broadcast<Trial<D, R>> round = spark.broadcast(trial);
    try {
      List<Integer> indexes = IntStream.range(0, count).boxed().toList();
      return new ArrayList<>(
          spark
              .parallelize(indexes, count)
              .map(index -> round.value().fit(design.value(), index))
              .collect());
    } finally {
      release(spark, round);
    }
  }
}
