package org.shaplm.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.shaplm.estimate.TrialRunner;

/** Runs trials on a pool of threads. Several fits may share it. */
final class ThreadRunner implements TrialRunner, AutoCloseable {
  private final int count;
  private final ExecutorService pool;

  ThreadRunner(int count) {
    this.count = count;
    pool = Executors.newFixedThreadPool(count);
  }

  int count() {
    return count;
  }

  boolean isClosed() {
    return pool.isShutdown();
  }

  @Override
  public <D extends Serializable> Session<D> open(D design) {
    return new Session<>() {
      @Override
      public <R extends Serializable> List<R> run(Trial<D, R> trial, int trials) {
        return results(
            IntStream.range(0, trials)
                .mapToObj(index -> pool.submit(() -> trial.fit(design, index)))
                .toList());
      }
    };
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }

  /** Throws what the first trial that failed threw, as a sequential run would. */
  private static <R> List<R> results(List<Future<R>> trials) {
    try {
      List<R> results = new ArrayList<>();
      for (Future<R> trial : trials) {
        results.add(trial.get());
      }
      return results;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while waiting for trials", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      trials.forEach(trial -> trial.cancel(true));
    }
  }
}
