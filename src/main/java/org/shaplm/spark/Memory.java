package org.shaplm.spark;

import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.shaplm.InputException;
import org.shaplm.estimate.Estimators;
import org.shaplm.output.Group;
import org.shaplm.output.Words;

/** Keeps the groups that one process fits at a time within its heap. */
final class Memory {
  static final String REMEDY =
      "Give it more with SHAPLM_JAVA_OPTS=-Xmx<size>, or with spark-submit's --driver-memory and"
          + " --executor-memory.";

  private static final int MEGABYTE_BITS = 20;
  private static final long SPARK_BYTES = 200L << MEGABYTE_BITS;
  private static final long ID_BYTES = 100;
  private static final int BUDGET =
      (int) Math.max(1, (Runtime.getRuntime().maxMemory() - SPARK_BYTES) >> MEGABYTE_BITS);
  private static final Semaphore FREE = new Semaphore(BUDGET, true);

  /** For the tests' searches. Their group waits for them, so they cannot wait for its bytes. */
  private static final Semaphore FREE_FOR_SEARCHES = new Semaphore(BUDGET, true);

  private Memory() {}

  /** The bytes that a group takes while it is fitted: its rows, and the estimator's work. */
  static long needed(Group group, FitPlan plan) {
    long rowBytes =
        ID_BYTES + 2L * Double.BYTES * (plan.columns().numeric().size() + group.slopes());
    // The fallback and the pilot wait beside the fit that is being made.
    int fits = plan.columns().terms().optional().isEmpty() ? 1 : 2;
    // So do a test's null models beside its search.
    fits += plan.splits() > 0 ? 1 : 0;
    return group.rows() * rowBytes + fits * ofOneFit(group, plan);
  }

  static long ofOneFit(Group group, FitPlan plan) {
    int slopes = Math.max(group.slopes(), plan.columns().covariates().size());
    return Estimators.bytesNeeded(group.rows(), slopes, plan.options());
  }

  static boolean fits(Group group, FitPlan plan, long heap) {
    return needed(group, plan) + SPARK_BYTES <= heap;
  }

  /** Refuses a group that could not be fitted even alone. */
  static void require(Group group, FitPlan plan, long heap, String process) {
    if (!fits(group, plan, heap)) {
      // The JVM keeps part of -Xmx for its collector.
      long gigabytes = (long) Math.ceil(1.15 * (needed(group, plan) + SPARK_BYTES) / 0x1p30);
      throw new InputException(
          "Fitting the "
              + Words.count(group.rows(), "row")
              + " of "
              + group.name()
              + " needs a heap of about "
              + Words.bytes(needed(group, plan) + SPARK_BYTES)
              + ", but "
              + process
              + " has "
              + Words.bytes(heap)
              + ". "
              + REMEDY.replace("<size>", gigabytes + "g"));
    }
  }

  /** Waits until the bytes are free in this process, and holds them while the work runs. */
  static void reserving(long bytes, Runnable work) {
    holding(
        FREE,
        bytes,
        () -> {
          work.run();
          return true;
        });
  }

  /** The same for a search. Those in one process keep to half of its heap, or run one by one. */
  static <T> T forSearch(long bytes, Supplier<T> search) {
    return holding(FREE_FOR_SEARCHES, 2 * bytes, search);
  }

  private static <T> T holding(Semaphore free, long bytes, Supplier<T> work) {
    int megabytes = (int) Math.min(BUDGET, bytes >> MEGABYTE_BITS);
    try {
      free.acquire(megabytes);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while waiting for memory", e);
    }
    try {
      return work.get();
    } finally {
      free.release(megabytes);
    }
  }
}
