package org.shaplm.spark;

import org.apache.spark.Partitioner;
import org.shaplm.io.CalendarTime;

/** Deals runs of consecutive days, or months, to the tasks in turn. */
final class DayPartitioner extends Partitioner {
  private static final long serialVersionUID = 1L;

  private final int partitions;
  private final int run;

  DayPartitioner(int partitions, int run) {
    this.partitions = partitions;
    this.run = run;
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(Object period) {
    CalendarTime time = CalendarTime.parse(period.toString());
    if (time == null) {
      return 0;
    }
    long step =
        time.isMonth()
            ? 12L * time.date().getYear() + time.date().getMonthValue()
            : time.date().toEpochDay();
    return Math.floorMod(Math.floorDiv(step, run), partitions);
  }
}
