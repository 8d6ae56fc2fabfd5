package org.shaplm.estimate.pool;

import java.util.ArrayList;
import org.shaplm.linalg.Dense;

/** One pass's evidence on the stations' effects and noise, and on the days' covariances. */
final class EffectSums implements Tally<DayModel, EffectSums> {
  private static final long serialVersionUID = 1L;

  /** A squared left-out error counts up to this, so that one slip does not make a station noisy. */
  private static final double LARGEST_SQUARE = 16;

  final StationSystem system;

  /** Per station, twice the score and twice the information for the log of its noise. */
  final double[] score;

  final double[] information;

  /** Per station, the sum of its residuals and their number, outliers apart. */
  final double[] residual;

  final double[] count;

  /** Each day's {@link DayPriors#logs}. */
  final ArrayList<double[]> covariances = new ArrayList<>();

  final ChangeScan scan;

  EffectSums(Network network, StationPairs pairs) {
    system = new StationSystem(pairs, new int[0]);
    score = new double[network.size()];
    information = new double[network.size()];
    residual = new double[network.size()];
    count = new double[network.size()];
    scan = new ChangeScan(network);
  }

  @Override
  public void add(int day, DayModel model) {
    system.add(day, model);
    scan.add(day, model);
    RowCovariance errors = model.fit().errors();
    covariances.add(DayPriors.logs(errors.covariance()));
    for (int i = 0; i < model.rows().size(); i++) {
      double error = model.pull()[i] / model.precision(i);
      double variance = errors.leftOutVariance(i);
      double share = Math.min(1, errors.covariance().noise() * errors.rows().share()[i] / variance);
      int station = model.rows().station()[i];
      if (errors.excess()[i] == 0) {
        residual[station] += model.fit().residual()[i];
        count[station]++;
      }
      score[station] += share * (Math.min(LARGEST_SQUARE, error * error / variance) - 1);
      information[station] += share * share;
    }
  }

  @Override
  public void merge(EffectSums later) {
    system.merge(later.system);
    scan.merge(later.scan);
    Dense.add(score, 1, later.score);
    Dense.add(information, 1, later.information);
    Dense.add(residual, 1, later.residual);
    Dense.add(count, 1, later.count);
    covariances.addAll(later.covariances);
  }

  @Override
  public long numbers() {
    return system.numbers() + 4L * score.length;
  }
}
