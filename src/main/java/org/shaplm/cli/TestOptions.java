package org.shaplm.cli;

import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.inference.Significance;
import org.shaplm.spark.FitPlan;
import picocli.CommandLine.Option;

/** The options of {@code fit} that test what it finds. */
final class TestOptions {
  @Option(
      names = "--test",
      description =
          "Also test whether each slope varies and jumps, and give the clusters intervals that"
              + " allow for the search. Takes about 15 more fits.")
  boolean test;

  @Option(
      names = "--splits",
      paramLabel = "N",
      description =
          "For --test: how often to search two thirds of the sites. Default: "
              + Significance.SPLITS
              + ".")
  @Nullable Integer splits;

  FitPlan applied(FitPlan plan) {
    if (!test) {
      if (splits != null) {
        throw new InputException("--splits belongs to --test. Give both, or neither.");
      }
      return plan;
    }

    if (plan.columns().covariates().isEmpty()) {
      throw new InputException("--test is about slopes. Give --covariates, or drop --test.");
    }
    int count = splits == null ? Significance.SPLITS : splits;
    Significance.check(plan.options(), count);
    return plan.tested(count);
  }
}
