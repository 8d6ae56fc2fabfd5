package org.shaplm.output;

import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.shaplm.Internal;
import org.shaplm.model.Range;

/**
 * The values of one covariate that lie far outside the range that their model was fitted on.
 *
 * @param rows how many there are
 * @param worst the group that has most of them
 */
@Internal
public record FarValues(long rows, Example worst) implements Serializable {
  /** One group, with the range of all the values that it was given, far or not. */
  public record Example(String group, long rows, Range fitted, Range given)
      implements Serializable {}

  FarValues plus(FarValues other) {
    Comparator<Example> order =
        Comparator.comparingLong(Example::rows)
            .thenComparing(Example::group, Comparator.reverseOrder());
    return new FarValues(rows + other.rows, Collections.max(List.of(worst, other.worst), order));
  }

  public String warning(String column, boolean grouped) {
    return column
        + " is far outside its fitted range in "
        + Words.count(rows, "row")
        + ". The model"
        + (grouped ? " of " + worst.group() : "")
        + " was fitted on "
        + span(worst.fitted())
        + ", and is given "
        + span(worst.given())
        + ". Check the unit: if that differs, every prediction is wrong. The column outside_range"
        + " marks the far rows.";
  }

  static String span(Range range) {
    return Words.number(range.min()) + " to " + Words.number(range.max());
  }
}
