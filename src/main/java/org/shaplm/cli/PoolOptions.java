package org.shaplm.cli;

import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.pool.Pooling;
import org.shaplm.io.FitColumns;
import org.shaplm.model.FitOptions;
import picocli.CommandLine.Option;

/** The options of {@code fit} that pool its groups. */
final class PoolOptions {
  @Option(
      names = "--pool",
      description =
          "Fit the groups together as days of one network, with shared regions and an effect for"
              + " each station. Needs --group and --id.")
  boolean pool;

  @Option(
      names = "--pool-by",
      paramLabel = "PERIOD",
      description =
          "Pool within each month, season or value of a column. Default: find the periods.")
  @Nullable String by;

  /** As {@link FitPlan#pool} has it. */
  @Nullable String periods(FitColumns columns, FitOptions options) {
    if (!pool && by == null) {
      return null;
    }
    if (columns.group() == null || columns.id() == null) {
      throw new InputException(
          "Pooling needs the column of days and the column of stations, as in --group date --id"
              + " station.");
    }
    if (by != null && by.isBlank()) {
      throw new InputException("--pool-by takes month, season or the name of a column.");
    }
    Pooling.check(options);
    return by == null ? "" : by.strip();
  }
}
