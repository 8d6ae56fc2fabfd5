package org.shaplm.io.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.shaplm.io.CalendarTime;

class RowBatchesTest {
  @Test
  void anyRowsComeBackWholeAndEachBatchIsOfOnePeriod() {
    Random random = new Random(4);
    List<String> times =
        List.of("", "2006-04", "1899-12-31", "2006-04-01T14:00:00.25", "2006-04-01T23:00-03:30");
    List<StationRow> rows = new ArrayList<>();
    for (int order = 0; order < 600; order++) {
      CalendarTime time = CalendarTime.parse(times.get(random.nextInt(times.size())));
      // So long that the rows fill several rounds of batches.
      Object[] cells = {random.nextGaussian(), null, "", "\u010d".repeat(random.nextInt(60_000))};
      rows.add(
          new StationRow(
              time == null ? null : time.date(), order, -order, "k" + order, order, cells, time));
    }
    Iterator<StationRow> source = rows.iterator();
    RowBatches batches = new RowBatches(() -> source.hasNext() ? source.next() : null);
    List<StationRow> back = new ArrayList<>();
    int count = 0;
    for (RowBatches.Batch batch = batches.next(); batch != null; batch = batches.next(), count++) {
      int before = back.size();
      RowBatches.unpack(batch.rows(), back);
      assertThat(back.subList(before, back.size()))
          .map(StationRow::period)
          .containsOnly(batch.period());
    }
    assertThat(count).isGreaterThan(times.size());
    back.sort(Comparator.comparingLong(StationRow::order));
    assertThat(back).usingRecursiveComparison().isEqualTo(rows);
  }
}
