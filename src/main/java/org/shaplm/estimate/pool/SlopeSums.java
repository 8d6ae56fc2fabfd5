package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.shaplm.estimate.design.Scale;
import org.shaplm.linalg.Dense;
import org.shaplm.spline.Spline;
import org.shaplm.spline.SplineSpace;

/**
 * Each day's likelihood for its clusters' slopes and offsets, and each station's mean intercept.
 */
final class SlopeSums implements Tally<DayModel, SlopeSums> {
  private static final long serialVersionUID = 1L;

  /**
   * The likelihood is {@code exp(shift'b - b'precision b / 2)}, over the columns of a {@link
   * DayModel} but its constant, which is integrated out.
   */
  record Likelihood(int day, double[][] precision, double[] shift) implements Serializable {}

  final ArrayList<Likelihood> days = new ArrayList<>();

  /** Per station, the sum of its residuals and their number. */
  final double[] sum;

  final double[] count;

  /** Per station, the sum of its left-out errors and of their variances. */
  private final double[] leftOut;

  private final double[] variance;

  SlopeSums(int stations) {
    leftOut = new double[stations];
    variance = new double[stations];
    sum = new double[stations];
    count = new double[stations];
  }

  @Override
  public void add(int day, DayModel model) {
    LinearFit fit = model.fit();
    int size = fit.columns() - 1;
    double[][] precision = new double[size][size];
    double[] shift = new double[size];
    for (int a = 0; a < size; a++) {
      double share = fit.gram(a + 1, 0) / fit.gram(0, 0);
      shift[a] = fit.target(a + 1) - share * fit.target(0);
      for (int b = 0; b < size; b++) {
        precision[a][b] = fit.gram(a + 1, b + 1) - share * fit.gram(b + 1, 0);
      }
    }
    days.add(new Likelihood(day, precision, shift));
    DayRows rows = model.rows();
    for (int i = 0;
        rows.size() >= PoolConstants.leastStations(rows.x().length) && i < rows.size();
        i++) {
      if (fit.errors().excess()[i] == 0) {
        sum[rows.station()[i]] += fit.residual()[i];
        count[rows.station()[i]]++;
        leftOut[rows.station()[i]] += model.pull()[i] / model.precision(i);
        variance[rows.station()[i]] += 1 / model.precision(i);
      }
    }
  }

  @Override
  public void merge(SlopeSums later) {
    days.addAll(later.days);
    Dense.add(sum, 1, later.sum);
    Dense.add(count, 1, later.count);
    Dense.add(leftOut, 1, later.leftOut);
    Dense.add(variance, 1, later.variance);
  }

  @Override
  public long numbers() {
    return 4L * sum.length;
  }

  /**
   * Per station, the part of its climate that a day's map lacks when the station does not report:
   * the mean of its left-out errors, shrunk as far as chance explains those means.
   */
  double[] missed() {
    int[] seen = IntStream.range(0, sum.length).filter(s -> count[s] > 0).toArray();
    double[] missed = new double[sum.length];
    double excess = 0;
    double rows = 0;
    for (int s : seen) {
      excess += (leftOut[s] * leftOut[s] - variance[s]) / count[s];
      rows += count[s];
    }
    for (int s : seen) {
      double shared = Math.max(0, excess / rows);
      missed[s] = leftOut[s] / count[s] * shared / (shared + variance[s] / (count[s] * count[s]));
    }
    return missed;
  }

  /** The intercept's mean surface, less each day's own level. */
  Spline climate(Network network) {
    int[] seen = IntStream.range(0, sum.length).filter(s -> count[s] > 0).toArray();
    if (seen.length < PoolConstants.LEAST_MAPPED) {
      SplineSpace space = network.ground().space(network.options());
      return space.spline(new double[space.dimension()], 1, 0);
    }
    double[] weight = Arrays.stream(seen).mapToDouble(s -> count[s]).toArray();
    return network.smoothed(
        seen,
        new Scale(0, Scale.mean(weight)).apply(weight),
        Arrays.stream(seen).mapToDouble(s -> sum[s] / count[s]).toArray());
  }
}
