package org.shaplm.bench;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.shaplm.estimate.design.Scale;

/** Wall time of warm code. */
final class Stopwatch {
  private static final long WINDOW_NANOS = 5_000_000_000L;
  private static final int MOST_WINDOWS = 12;

  /** A run's time is the median of so many, as for the peers. */
  private static final int REPEATS = 3;

  /** On one core the compiler takes its time from the work, so it must be all but done. */
  private static final long QUIET_MILLIS = 100;

  private Stopwatch() {}

  /** The median seconds of runs 0 to {@code runs - 1}, after the JIT has had time to settle. */
  static double median(int runs, IntConsumer work) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    int warmed = 0;
    for (int window = 0; window < MOST_WINDOWS; window++) {
      long compiled = compiler.getTotalCompilationTime();
      long begin = System.nanoTime();
      while (warmed < runs || System.nanoTime() - begin < WINDOW_NANOS) {
        work.accept(warmed++ % runs);
      }
      if (compiler.getTotalCompilationTime() - compiled < QUIET_MILLIS) {
        break;
      }
    }
    double[][] seconds = new double[runs][REPEATS];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      for (int run = 0; run < runs; run++) {
        long start = System.nanoTime();
        work.accept(run);
        seconds[run][repeat] = (System.nanoTime() - start) / 1e9;
      }
    }
    return Scale.median(Arrays.stream(seconds).mapToDouble(Scale::median).toArray());
  }
}
