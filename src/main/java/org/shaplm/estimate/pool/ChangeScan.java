package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.linalg.Dense;

/**
 * Proposes days on which the regions may have changed, by binary segmentation of each day's scores
 * for the slopes in compact cells of stations. It proposes too many, and {@link PeriodSearch}
 * judges them.
 */
final class ChangeScan implements Tally<DayModel, ChangeScan> {
  private static final long serialVersionUID = 1L;
  private static final int MOST_CELLS = 128;

  /** Each coarser scale joins so many cells. */
  private static final int COARSENING = 4;

  private final int stations;
  private final int cells;
  private final int[] covariates;
  private final ArrayList<Scores> days = new ArrayList<>();

  /** Per covariate, then cell: the score for the cell's slope, and its information. */
  private record Scores(int day, double[][] score, double[][] information)
      implements Serializable {}

  /** The best place to cut the scores from one up to another. */
  private record Cut(int from, int at, int to, double strength) {}

  ChangeScan(Network network) {
    stations = network.size();
    cells = Math.max(2, Math.min(MOST_CELLS, Integer.highestOneBit(stations / 4)));
    covariates =
        IntStream.range(0, network.slopes())
            .filter(k -> network.covariates().get(k).allowed().jumps())
            .toArray();
  }

  @Override
  public void add(int day, DayModel model) {
    double[][] score = new double[covariates.length][cells];
    double[][] information = new double[covariates.length][cells];
    for (int j = 0; j < covariates.length; j++) {
      double[] x = model.rows().x()[covariates[j]];
      for (int i = 0; i < x.length; i++) {
        int cell = (int) ((long) model.rows().station()[i] * cells / stations);
        score[j][cell] += x[i] * model.pull()[i];
        information[j][cell] += x[i] * x[i] * model.precision(i);
      }
    }
    days.add(new Scores(day, score, information));
  }

  @Override
  public void merge(ChangeScan later) {
    days.addAll(later.days);
  }

  @Override
  public long numbers() {
    return 1 + 2L * cells * covariates.length * days.size();
  }

  /** The days that would start a new period, in the order in which they were found. */
  int[] cuts() {
    List<Cut> open = new ArrayList<>(List.of(best(0, days.size())));
    IntStream.Builder found = IntStream.builder();
    while (open.size() < PoolConstants.mostSpans(days.size())) {
      Cut cut = Collections.max(open, Comparator.comparingDouble(Cut::strength));
      if (cut.strength() < PoolConstants.SCAN_THRESHOLD) {
        break;
      }
      open.remove(cut);
      open.addAll(List.of(best(cut.from(), cut.at()), best(cut.at(), cut.to())));
      found.add(days.get(cut.at()).day());
    }
    return found.build().toArray();
  }

  private Cut best(int from, int to) {
    Cut best = new Cut(from, from, to, 0);
    int least = PoolConstants.LEAST_DAYS;
    for (int j = 0; j < covariates.length && to - from >= 2 * least; j++) {
      for (int joined = 1; cells / joined >= 2; joined *= COARSENING) {
        double[] strength = strengths(j, joined, from, to);
        for (int at = from + least; at <= to - least; at++) {
          best =
              strength[at - from] > best.strength()
                  ? new Cut(from, at, to, strength[at - from])
                  : best;
        }
      }
    }
    return best;
  }

  /**
   * For each cut, the cells' sum of squared CUSUM statistics, as deviations from its mean under no
   * change. The scores' own scatter sets their scale.
   */
  private double[] strengths(int covariate, int joined, int from, int to) {
    double[] sum = new double[to - from];
    double scatter = 0;
    int counted = 0;
    for (int cell = 0; cell < cells; cell += joined) {
      double[] score = new double[sum.length];
      double[] information = new double[sum.length];
      for (int t = 0; t < sum.length; t++) {
        for (int part = cell; part < cell + joined; part++) {
          score[t] += days.get(from + t).score()[covariate][part];
          information[t] += days.get(from + t).information()[covariate][part];
        }
      }
      double total = Arrays.stream(information).sum();
      if (total > 0) {
        Dense.add(score, -Arrays.stream(score).sum() / total, information);
        scatter += Dense.dot(score, score) / total;
        counted++;
        Dense.add(sum, 1, squaredCusum(score, information));
      }
    }
    double unit = scatter / counted;
    int df = counted;
    return Arrays.stream(sum).map(each -> (each / unit - df) / Math.sqrt(2.0 * df)).toArray();
  }

  /** For each cut, the squared sum of the centred scores before it, over that sum's variance. */
  static double[] squaredCusum(double[] score, double[] information) {
    double total = Arrays.stream(information).sum();
    double[] squares = new double[score.length];
    double before = 0;
    double weight = 0;
    for (int t = 0; t < score.length; t++) {
      double variance = weight * (total - weight) / total;
      squares[t] = variance > 1e-9 * total ? before * before / variance : 0;
      before += score[t];
      weight += information[t];
    }
    return squares;
  }
}
