package org.shaplm.spark;

import java.io.Serializable;
import java.util.List;
import org.shaplm.InputException;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.io.Storage;
import org.shaplm.output.FitFolder;
import org.shaplm.output.Group;

/**
 * Runs the searches of a group's test. Each leaves an empty file in scratch, which the driver
 * counts: a task that holds a whole group has no other way to tell of its progress.
 */
record SearchRunner(TrialRunner runner, FitFolder folder, Group group) implements TrialRunner {
  /** The searches that have ended in this run. */
  static int ended(FitFolder folder) {
    return folder.storage().names(marks(folder)).size();
  }

  private static String marks(FitFolder folder) {
    return Storage.join(folder.scratch(), "searches");
  }

  @Override
  public <D extends Serializable> Session<D> open(D design) {
    Session<D> session = runner.open(design);
    String stem = Storage.join(marks(folder), group.stem());
    long bytes = Memory.ofOneFit(group, folder.plan());
    return new Session<>() {
      @Override
      public <R extends Serializable> List<R> run(Trial<D, R> trial, int count) {
        return session.run(new Marked<>(trial, folder.storage(), stem, bytes), count);
      }

      @Override
      public void close() {
        session.close();
      }
    };
  }

  private record Marked<D, R extends Serializable>(
      Trial<D, R> trial, Storage storage, String stem, long bytes) implements Trial<D, R> {
    @Override
    public R fit(D design, int index) {
      R result = Memory.forSearch(bytes, () -> trial.fit(design, index));
      try {
        storage.writeText(stem + "." + index, "");
      } catch (InputException e) {
        // A twin task may hold the file, and a progress line is not worth a result.
      }
      return result;
    }
  }
}
