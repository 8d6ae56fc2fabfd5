package org.shaplm.io.station;

import java.io.Serializable;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.geometry.Extent;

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

  boolean covers(double x, double y) {
    if (boundary == null) {
      return true;
    }
    double[] point = boundary.plane().forward(x, y);
    return boundary.domain().contains(point[0], point[1]);
  }
}
