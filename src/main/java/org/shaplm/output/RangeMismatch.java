package org.shaplm.output;

import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.shaplm.Internal;
import org.shaplm.model.Range;

/**
 * A covariate whose values at prediction are unlike those that were fitted.
 *
 * @param farRows how many lie far outside the fitted range; at 0, they span too little of it
 * @param worst the group that has most of them
 */
@Internal
public record RangeMismatch(long farRows, Example worst) implements Serializable {
  /** One group, with the range of all the values that it was given, far or not. */
  public record Example(String group, long farRows, Range fitted, Range given)
      implements Serializable {}

  RangeMismatch plus(RangeMismatch other) {
    Comparator<Example> order =
        Comparator.comparingLong(Example::farRows)
            .thenComparing(Example::group, Comparator.reverseOrder());
    return new RangeMismatch(
        farRows + other.farRows, Collections.max(List.of(worst, other.worst), order));
  }

  public String warning(String column, boolean grouped) {
    return column
        + (farRows == 0
            ? " hardly varies across the domain"
            : " is far outside its fitted range in "
                + Words.count(farRows, "row")
                + ", marked in outside_range")
        + ". The model"
        + (grouped ? " of " + worst.group() : "")
        + " was fitted on "
        + span(worst.fitted())
        + ", and is given "
        + span(worst.given())
        + ". Check the unit: if that differs, every prediction is wrong.";
  }

  static String span(Range range) {
    return Words.number(range.min()) + " to " + Words.number(range.max());
  }
}
