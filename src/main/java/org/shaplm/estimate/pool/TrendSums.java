package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.stream.IntStream;
import org.shaplm.estimate.auto.StiffnessPrior;

/** How stiff the trends of some days came out, which becomes the prior of every day's. */
final class TrendSums implements Tally<double[], TrendSums> {
  private static final long serialVersionUID = 1L;
  private static final int DAYS_PER_TASK = 12;

  private final ArrayList<double[]> days = new ArrayList<>();

  /** The model with that prior, learnt from evenly spaced days. */
  static PooledModel learnt(PooledModel model, Passes passes, int length) {
    if (model.network().rowsPerDay() >= PoolConstants.DENSE || length < PoolConstants.LEAST_DAYS) {
      return model;
    }
    int count = Math.min(length, PoolConstants.DAYS_FOR_TRENDS);
    int[] sample = IntStream.range(0, count).map(j -> (int) ((j + 0.5) * length / count)).toArray();
    StiffnessPrior prior = StiffnessPrior.vague(model.network().slopes());
    for (int round = 0; round < PoolConstants.TREND_ROUNDS; round++) {
      PooledModel given = model.with(prior);
      TrendSums sums = passes.sum(sample, DAYS_PER_TASK, given::stiffness, TrendSums::new);
      if (sums.days.size() < PoolConstants.LEAST_DAYS) {
        return model;
      }
      prior = prior.centredOn(sums.days);
    }
    return model.with(prior.withSpread(PoolConstants.STIFFNESS_SPREAD));
  }

  @Override
  public void add(int day, double[] stiffness) {
    days.add(stiffness);
  }

  @Override
  public void merge(TrendSums later) {
    days.addAll(later.days);
  }

  @Override
  public long numbers() {
    return 1L + days.stream().mapToLong(day -> day.length).sum();
  }
}
