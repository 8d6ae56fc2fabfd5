package org.shaplm.io.station;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.YearMonth;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.geometry.Extent;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;

/** The dates, both included, and the area to keep. */
@Internal
public record Selection(LocalDate from, LocalDate to, @Nullable Extent boundary)
    implements Serializable {
  public static final Selection ALL = new Selection(LocalDate.MIN, LocalDate.MAX, null);

  static final String OTHER_DATE = "outside the dates";
  static final String OTHER_PLACE = "outside the boundary";

  public boolean limitsDates() {
    return !from.equals(LocalDate.MIN) || !to.equals(LocalDate.MAX);
  }

  public boolean covers(LocalDate date) {
    return !date.isBefore(from) && !date.isAfter(to);
  }

  /** A month counts if any of its days does. */
  public boolean includes(CalendarTime time) {
    LocalDate last = time.isMonth() ? YearMonth.from(time.date()).atEndOfMonth() : time.date();
    return !last.isBefore(from) && !time.date().isAfter(to);
  }

  /** Whether any row of the source, on whatever date, lies inside an area. */
  public static boolean findsARow(StationSource source, Extent area, Storage storage) {
    Selection inside = new Selection(LocalDate.MIN, LocalDate.MAX, area);
    for (int part = 0; part < source.parts(); part++) {
      try (StationSource.Cursor rows = source.open(part, storage, inside, new Dropped())) {
        if (rows.next() != null) {
          return true;
        }
      }
    }
    return false;
  }

  boolean covers(double x, double y) {
    if (boundary == null) {
      return true;
    }
    double[] point = boundary.plane().forward(x, y);
    return boundary.domain().contains(point[0], point[1]);
  }
}
