package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.model.Observations;

/**
 * Goes through days as tasks. Runs of days are summed in the tasks and those sums in the driver, in
 * an order that the data alone decide, so the numbers do not depend on the runner.
 */
final class Passes implements AutoCloseable {
  /**
   * The tasks of one wave return at most so many numbers in all, which bounds the driver's heap.
   */
  private static final long NUMBERS_PER_WAVE = 4_000_000;

  /** A task with fewer rows costs less than starting it. */
  private static final int ROWS_PER_TASK = 8_000;

  private static final int MOST_TASKS = 512;
  private static final int SURVEYED_PER_TASK = 16;

  /** What a task makes of a day's rows before it tallies them; null to skip the day. */
  @FunctionalInterface
  interface Reader<D> extends Serializable {
    @Nullable D read(int day, Observations rows);
  }

  private final TrialRunner.Session<DaySource> session;
  private final Timeline timeline;

  Passes(TrialRunner runner, DaySource source, Timeline timeline) {
    this.timeline = timeline;
    session = runner.open(source);
  }

  Survey survey() {
    int[] all = IntStream.range(0, timeline.size()).toArray();
    return sum(all, SURVEYED_PER_TASK, (day, rows) -> rows, Survey::new);
  }

  /** Tallies a fit of each of these days that has at least so many stations. */
  <T extends Tally<DayModel, T>> T fit(
      int[] days, Knowledge known, int least, Tally.Maker<T> maker) {
    Reader<DayModel> reader =
        (day, data) -> {
          DayRows rows = DayRows.of(known.network(), data);
          return rows.size() < least ? null : DayModel.of(known, day, rows);
        };
    int perTask = Math.max(2, ROWS_PER_TASK / known.network().rowsPerDay());
    return sum(days, perTask, reader, maker);
  }

  /** Tallies what is read of these days, with at least so many to a task. */
  <D, T extends Tally<D, T>> T sum(
      int[] days, int perTask, Reader<D> reader, Tally.Maker<T> maker) {
    T total = maker.make();
    int length = Math.max(perTask, days.length / MOST_TASKS + 1);
    int[] source = timeline.source();
    for (int from = 0; from < days.length; ) {
      // A survey's size is not known before its first wave.
      long wave = Math.max(2, Math.min(MOST_TASKS, NUMBERS_PER_WAVE / total.numbers()));
      int[] own = Arrays.copyOfRange(days, from, (int) Math.min(days.length, from + wave * length));
      TrialRunner.Trial<DaySource, T> task =
          (record, index) -> {
            T tally = maker.make();
            for (int i = index * length; i < Math.min(own.length, (index + 1) * length); i++) {
              D contents = reader.read(own[i], record.rows(source[own[i]]));
              if (contents != null) {
                tally.add(own[i], contents);
              }
            }
            return tally;
          };
      session.run(task, (own.length + length - 1) / length).forEach(total::merge);
      from += own.length;
    }
    return total;
  }

  @Override
  public void close() {
    session.close();
  }
}
