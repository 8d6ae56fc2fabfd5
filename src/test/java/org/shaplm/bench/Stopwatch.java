package org.shaplm.bench;

import java.util.Arrays;
import java.util.function.IntConsumer;

/** Wall time of warm code. */
final class Stopwatch {
  private static final long WARM_UP_NANOS = 10_000_000_000L;

  private Stopwatch() {}

  /** The median seconds of runs 0 to {@code runs - 1}, after the JIT has had time to settle. */
  static double median(int runs, IntConsumer work) {
    long begin = System.nanoTime();
    for (int run = 0; run < runs || System.nanoTime() - begin < WARM_UP_NANOS; run++) {
      work.accept(run % runs);
    }
    double[] seconds = new double[runs];
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      work.accept(run);
      seconds[run] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds);
    return seconds[runs / 2];
  }
}
