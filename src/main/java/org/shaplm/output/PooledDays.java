package org.shaplm.output;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.estimate.CrossValidation;
import org.shaplm.estimate.pool.Day;
import org.shaplm.estimate.pool.PooledFit;
import org.shaplm.io.FitColumns;
import org.shaplm.model.Fit;

/**
 * What each day's task needs of a pooled run.
 *
 * @param columns with the classes of all days
 * @param folds absent without cross-validation
 * @param heldOut for each fold, the record pooled without it
 */
@Internal
public record PooledDays(
    PooledFit pooled, FitColumns columns, @Nullable PoolFolds folds, List<PooledFit> heldOut)
    implements Serializable {
  /** The column that the summary gains. */
  public static final String PERIOD = "period";

  public Fit fit(Group group, GroupRows rows) {
    return pooled.fit(new Day(group.name(), rows.data()));
  }

  public GroupRecord withPeriod(Group group, GroupRecord record) {
    String period = pooled.period(group.name());
    boolean tested =
        record.summary().entrySet().stream()
            .anyMatch(cell -> InferenceRows.isTest(cell.getKey()) && !cell.getValue().isEmpty());
    return record.with(
        Map.of(PERIOD, period),
        tested
            ? List.of("The p-values are those of period " + period + " as a whole.")
            : List.of());
  }

  /** A held-out reading gets its station's effect only if the other folds have that station. */
  public CrossValidation validate(Group group, GroupRows rows) {
    if (folds == null) {
      throw new InputException("The days could not be pooled with a fold held out.");
    }
    return CrossValidation.of(
        rows.data(),
        folds.of(group, rows),
        held ->
            heldOut.get(held).fit(new Day(group.name(), folds.without(held, group, rows))).model());
  }
}
