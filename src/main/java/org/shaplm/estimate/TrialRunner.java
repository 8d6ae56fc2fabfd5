package org.shaplm.estimate;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Where the independent tree fits run. The numbers never depend on the runner. */
public interface TrialRunner {
  /** Shares a design with the workers until the session is closed. */
  <D extends Serializable> Session<D> open(D design);

  /** A pure function of the design and an index. It may hold arrays as long as the data. */
  @FunctionalInterface
  interface Trial<D, R extends Serializable> extends Serializable {
    R fit(D design, int index);
  }

  /** Rounds of trials over one design. */
  interface Session<D> extends AutoCloseable {
    /** Runs trials 0 to {@code count - 1} and returns their results in that order. */
    <R extends Serializable> List<R> run(Trial<D, R> trial, int count);

    @Override
    default void close() {}
  }

  /** Runs the trials one by one on the calling thread. */
  static TrialRunner sequential() {
    return new TrialRunner() {
      @Override
      public <D extends Serializable> Session<D> open(D design) {
        return new Session<>() {
          @Override
          public <R extends Serializable> List<R> run(Trial<D, R> trial, int count) {
            return IntStream.range(0, count).mapToObj(q -> trial.fit(design, q)).toList();
          }
        };
      }
    };
  }
}
