package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shaplm.linalg.Dense;

/**
 * Dates a change between two known sets of regions. Each day is scored along the difference of
 * their slopes, and the change lies where that score's mean steps.
 */
final class Dating implements Tally<DayModel, Dating> {
  private static final long serialVersionUID = 1L;

  /** How the earlier regions differ from the later, per covariate and then station. */
  record Difference(double[][] slope, double[][] offset) implements Serializable {
    static Difference of(Network network, Span earlier, Span later) {
      int p = network.slopes();
      Difference sum = new Difference(new double[p][network.size()], new double[p][network.size()]);
      earlier
          .slopes()
          .forEach((k, own) -> sum.add(network, k, own.fit(), own.fit().fits().size() - 1, 1));
      later.slopes().forEach((k, own) -> sum.add(network, k, own.fit(), 0, -1));
      return sum;
    }

    private void add(Network network, int covariate, MapFit fit, int map, double sign) {
      double[] levels = fit.levels(map);
      double[] offsets = fit.offsets(map);
      double[] drift = MapDrift.atSites(network, fit);
      for (int s = 0; s < network.size(); s++) {
        int site = network.site()[s];
        int cluster = fit.partition().label()[0][site];
        slope[covariate][s] += sign * (levels[cluster] + drift[site]);
        offset[covariate][s] += sign * offsets[cluster];
      }
    }
  }

  private record Score(int day, double score, double information) implements Serializable {}

  private final Difference difference;
  private final ArrayList<Score> days = new ArrayList<>();

  Dating(Difference difference) {
    this.difference = difference;
  }

  @Override
  public void add(int day, DayModel model) {
    DayRows rows = model.rows();
    double[] change = new double[rows.size()];
    for (int k = 0; k < rows.x().length; k++) {
      for (int i = 0; i < change.length; i++) {
        int s = rows.station()[i];
        change[i] += rows.x()[k][i] * difference.slope()[k][s] + difference.offset()[k][s];
      }
    }
    // The day's own overall slopes take their part of the difference first.
    double[] left = model.fit().of(change).residual();
    double information = Dense.dot(left, model.fit().errors().pull(left));
    days.add(new Score(day, Dense.dot(left, model.pull()), information));
  }

  @Override
  public void merge(Dating later) {
    days.addAll(later.days);
  }

  @Override
  public long numbers() {
    return 1 + 2L * Arrays.stream(difference.slope()).mapToLong(own -> own.length).sum();
  }

  /** The log Bayes factor for a step on this day, against scores that merely wander. */
  double abruptness(int day) {
    List<Score> before = days.stream().filter(own -> own.day() < day).toList();
    if (before.isEmpty() || before.size() == days.size()) {
      return 0;
    }
    return evidence(before) + evidence(days.subList(before.size(), days.size())) - evidence(days);
  }

  /** The level is the share of the difference that a day has, so its scale is 1. */
  private static double evidence(List<Score> run) {
    return new LocalLevel(
            run.stream().mapToDouble(Score::day).toArray(),
            run.stream().mapToDouble(Score::information).toArray(),
            run.stream().mapToDouble(Score::score).toArray(),
            1)
        .evidence();
  }

  /** The first day of the later regions; the present one if no other is better. */
  int firstDay(int present) {
    double[] score = days.stream().mapToDouble(Score::score).toArray();
    double[] information = days.stream().mapToDouble(Score::information).toArray();
    Dense.add(score, -Arrays.stream(score).sum() / Arrays.stream(information).sum(), information);
    double[] squares = ChangeScan.squaredCusum(score, information);
    int best = present;
    double highest = 0;
    double before = 0;
    for (int t = 0; t < score.length; t++) {
      boolean room = Math.min(t, score.length - t) >= PoolConstants.LEAST_DAYS / 2;
      if (room && before > 0 && squares[t] > highest) {
        best = days.get(t).day();
        highest = squares[t];
      }
      before += score[t];
    }
    return best;
  }
}
