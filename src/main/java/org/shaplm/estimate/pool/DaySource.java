package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.model.Observations;

/** The days of a record, read one at a time wherever a task needs them. */
@Internal
public interface DaySource extends Serializable {
  List<String> names();

  /** One label for each day, or none at all if the periods are to be found. */
  List<String> periods();

  /** There may be no rows. */
  Observations rows(int day);

  /** Days that are all in memory. */
  static DaySource of(List<Day> days) {
    record Held(List<Day> days, List<String> periods) implements DaySource {
      @Override
      public List<String> names() {
        return days.stream().map(Day::name).toList();
      }

      @Override
      public Observations rows(int day) {
        return days.get(day).data();
      }
    }
    List<String> periods = days.stream().map(Day::period).filter(Objects::nonNull).toList();
    if (!periods.isEmpty() && periods.size() < days.size()) {
      throw new InputException(
          "Only some days have a period. Give one to all of them, or to none.");
    }
    return new Held(List.copyOf(days), periods);
  }
}
