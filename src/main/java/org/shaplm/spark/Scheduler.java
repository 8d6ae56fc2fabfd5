package org.shaplm.spark;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.CollectionAccumulator;
import org.shaplm.InputException;
import org.shaplm.console.FitProgress;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.output.FitFolder;
import org.shaplm.output.Group;
import org.shaplm.output.GroupRecord;
import scala.Tuple2;

/** Runs groups under a {@link Schedule} until each has a record, of success or of failure. */
final class Scheduler {
  private static final long POLL_MILLISECONDS = 200;

  private final SparkRuntime runtime;
  private final FitFolder folder;
  private final FitProgress progress;

  Scheduler(SparkRuntime runtime, FitFolder folder, FitProgress progress) {
    this.runtime = runtime;
    this.folder = folder;
    this.progress = progress;
  }

  /** Settles {@link Schedule#AUTO}, and refuses groups that are too big for the heap. */
  Schedule choose(Schedule asked, List<Group> groups) {
    Group largest = groups.stream().max(Comparator.comparingInt(Group::rows)).orElseThrow();
    Schedule chosen = asked;
    if (asked == Schedule.AUTO) {
      // A day's serial stages take about as long as its trials, so half as many days as cores
      // already keep a cluster as busy as fanning out the trials would.
      boolean many =
          groups.size() > 1 && (!folder.plan().hasTrials() || 2L * groups.size() >= cores());
      chosen =
          many && Memory.fits(largest, folder.plan(), executorHeap())
              ? Schedule.GROUPS
              : Schedule.TREES;
    }
    if (chosen == Schedule.GROUPS && !runtime.isLocal()) {
      Memory.require(largest, folder.plan(), executorHeap(), "an executor");
    } else {
      Memory.require(largest, folder.plan(), Runtime.getRuntime().maxMemory(), "this process");
    }
    return chosen;
  }

  void run(Schedule schedule, List<Group> groups) {
    try {
      if (schedule == Schedule.GROUPS && runtime.usesSpark()) {
        runAsTasks(groups);
      } else {
        // A method without trials need not wait for Spark to start.
        TrialRunner runner =
            folder.plan().hasTrials() && schedule != Schedule.GROUPS
                ? runtime.trials()
                : TrialRunner.sequential();
        runInThreads(
            groups,
            groups.size() > 1 ? inFlight() : 1,
            group -> GroupFit.run(folder, group, runner));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw interrupted(e);
    }
  }

  private void runAsTasks(List<Group> groups) throws InterruptedException {
    JavaSparkContext spark = runtime.context();
    Broadcast<FitFolder> shared = spark.broadcast(folder);
    try {
      BitSet done = runOneJob(spark, shared, groups);
      // One group that keeps failing aborts the job, so the rest get a job each.
      List<Group> rest =
          IntStream.range(0, groups.size())
              .filter(i -> !done.get(i))
              .mapToObj(groups::get)
              .toList();
      runInThreads(
          rest,
          cores(),
          group ->
              spark
                  .parallelize(List.of(group), 1)
                  .foreach(only -> GroupFit.run(shared.value(), only, TrialRunner.sequential())));
    } finally {
      SparkTrialRunner.release(spark, shared);
    }
  }

  private BitSet runOneJob(JavaSparkContext spark, Broadcast<FitFolder> shared, List<Group> groups)
      throws InterruptedException {
    CollectionAccumulator<Integer> ended = spark.sc().collectionAccumulator();
    List<Tuple2<Integer, Group>> numbered = new ArrayList<>();
    groups.forEach(group -> numbered.add(new Tuple2<>(numbered.size(), group)));
    Future<Void> job =
        spark
            .parallelize(numbered, groups.size())
            .foreachAsync(
                task -> {
                  GroupFit.run(shared.value(), task._2(), TrialRunner.sequential());
                  ended.add(task._1());
                });
    BitSet done = new BitSet();
    boolean running = true;
    while (running) {
      running = isRunning(job);
      for (int index : ended.value()) {
        if (!done.get(index)) {
          done.set(index);
          progress.ended(groups.get(index), folder.read(groups.get(index)));
        }
      }
      progress.tick();
    }
    return done;
  }

  private static boolean isRunning(Future<Void> job) throws InterruptedException {
    try {
      job.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
      return false;
    } catch (TimeoutException e) {
      return true;
    } catch (ExecutionException e) {
      return false;
    }
  }

  private void runInThreads(List<Group> groups, int threads, Consumer<Group> work)
      throws InterruptedException {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      CompletionService<Group> ended = new ExecutorCompletionService<>(pool);
      groups.forEach(group -> ended.submit(() -> attempt(group, work)));
      for (int left = groups.size(); left > 0; progress.tick()) {
        Future<Group> next = ended.poll(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
        if (next != null) {
          progress.ended(next.get(), folder.read(next.get()));
          left--;
        }
      }
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    } finally {
      pool.shutdownNow();
    }
  }

  /** Catches {@code Exception}, since Scala throws checked ones that Java does not see. */
  private Group attempt(Group group, Consumer<Group> work) {
    try {
      work.accept(group);
    } catch (Exception | OutOfMemoryError e) {
      if (runtime.isStopped()) {
        throw interrupted(e);
      }
      if (!folder.hasRecord(group)) {
        folder.clearOutputs(group);
        folder.commitFailure(group, GroupRecord.failed(group, GroupFit.cause(e)));
      }
    }
    return group;
  }

  private static InputException interrupted(Throwable cause) {
    return new InputException(
        "Spark stopped before the fit ended. Finished groups are kept; add --resume to fit the"
            + " rest.",
        cause);
  }

  /** Enough groups to keep the driver's cores busy, and enough more to fill the cluster. */
  private int inFlight() {
    if (runtime.isLocal()) {
      return cores();
    }
    int perGroup = Math.max(1, folder.plan().options().trees());
    return Runtime.getRuntime().availableProcessors()
        + (folder.plan().hasTrials() ? (cores() + perGroup - 1) / perGroup : 0);
  }

  /** Counts the cores that were asked for, since executors may still be starting. */
  private int cores() {
    if (runtime.isLocal()) {
      return runtime.parallelism();
    }
    SparkConf conf = runtime.context().getConf();
    int asked = conf.getInt("spark.executor.instances", 1) * conf.getInt("spark.executor.cores", 1);
    return Math.max(runtime.parallelism(), conf.getInt("spark.cores.max", asked));
  }

  private long executorHeap() {
    return runtime.isLocal()
        ? Runtime.getRuntime().maxMemory()
        : runtime.context().getConf().getSizeAsMb("spark.executor.memory", "1g") << 20;
  }
}
