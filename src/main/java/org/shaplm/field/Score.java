package org.shaplm.field;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * The Vecchia log likelihood over a weighted sample of rows, with its gradient and expected
 * information (Guinness 2021). Parameter 0 is the log of a factor on {@code scalable}, the part of
 * the noise that is learnt. Then come each field's log variance, log range and pivot.
 *
 * <p>Let b be a row's weights, so that its innovation is {@code e = b'r}, and L the factor of its
 * neighbours' covariance. For a change A of the block, put {@code a = b'Ab} and {@code u = L^-1
 * (Ab)}. The gradient is {@code a (e^2 - 1) / 2 + e u'L^-1 r}, and the information of two
 * parameters is {@code a a' / 2 + u'u'}.
 */
final class Score {
  static final int PER_FIELD = 3;
  private static final double ROOT_HALF = Math.sqrt(0.5);

  final double[] gradient;

  /** A lower triangle. */
  final double[][] information;

  private final List<Field> fields;
  private final Blocks blocks;
  private final int[] free;

  /** Per parameter, {@code A b} and then u, whose last member holds a. All are negated. */
  private final double[][][] change;

  private final double[][] moment;
  private final double[][] loaded;
  private final double[] squares;
  private final double[] scratch;
  private final double[] rootCount;
  private final double[][] gradients;
  private final double[][][] products;
  private double logLikelihood;

  /**
   * Sums over the rows.
   *
   * @param residuals vectors whose outer products add up to the residuals' expected one
   * @param sample for each row, how many it stands for
   * @param free the parameters that are wanted, ascending
   */
  Score(
      Conditioning sets,
      FieldRows rows,
      List<Field> fields,
      double[] scalable,
      double[][] residuals,
      double[] sample,
      int[] free) {
    this.fields = fields;
    this.free = free;
    int[] chosen = IntStream.range(0, sample.length).filter(row -> sample[row] > 0).toArray();
    blocks = new Blocks(sets, rows, fields, chosen.length, free.length > 0);
    int lanes = blocks.lanes;
    change = new double[free.length > 0 ? 1 + PER_FIELD * fields.size() : 0][blocks.size][lanes];
    moment = new double[blocks.size][lanes];
    loaded = new double[blocks.size][lanes];
    squares = new double[lanes];
    scratch = new double[lanes];
    rootCount = new double[lanes];
    gradients = new double[free.length][lanes];
    products = Lanes.triangle(free.length, lanes);
    for (int from = 0; from < chosen.length; from += lanes) {
      blocks.condition(chosen, from);
      blocks.gather(blocks.size - 1, sample, 0, rootCount);
      addMoments(residuals);
      if (free.length > 0) {
        differentiate(scalable);
        addDerivatives();
      }
    }
    gradient = Arrays.stream(gradients).mapToDouble(Score::sum).toArray();
    information = Triangle.of(free.length);
    for (int j = 0; j < free.length; j++) {
      for (int l = 0; l <= j; l++) {
        information[j][l] = -sum(products[j][l]);
      }
    }
  }

  double logLikelihood() {
    return logLikelihood;
  }

  /** Leaves {@code e L^-1 r} in {@link #moment}, then {@code e^2 - 1}, all weighted like u. */
  private void addMoments(double[][] residuals) {
    int last = blocks.size - 1;
    Arrays.fill(squares, 0);
    Arrays.stream(moment).forEach(values -> Arrays.fill(values, 0));
    for (double[] residual : residuals) {
      for (int i = 0; i <= last; i++) {
        blocks.gather(i, residual, 0, loaded[i]);
      }
      Lanes.negatedProducts(scratch, blocks.weight, loaded, blocks.size);
      for (int i = 0; i < last; i++) {
        Lanes.addProduct(moment[i], -1, scratch, loaded[i]);
      }
      Lanes.addProduct(squares, 1, scratch, scratch);
    }
    Lanes.forward(blocks.factor, last, moment);
    for (int lane = 0; lane < squares.length; lane++) {
      logLikelihood +=
          rootCount[lane] * (FastMath.log(blocks.weight[last][lane]) - squares[lane] / 2);
      moment[last][lane] = (squares[lane] - 1) * ROOT_HALF;
    }
    Lanes.root(rootCount, rootCount.length);
    for (double[] values : moment) {
      Lanes.product(values, 1, values, rootCount);
    }
  }

  private void differentiate(double[] scalable) {
    for (int i = 0; i < blocks.size; i++) {
      blocks.gather(i, scalable, 0, change[0][i]);
      Lanes.product(change[0][i], -1, change[0][i], blocks.weight[i]);
    }
    for (int f = 0; f < fields.size(); f++) {
      int first = 1 + PER_FIELD * f;
      if (Arrays.stream(free).anyMatch(j -> j >= first && j < first + PER_FIELD)) {
        differentiate(f, first, Arrays.binarySearch(free, first + 2) >= 0);
      }
    }
  }

  private void differentiate(int f, int first, boolean pivot) {
    double variance = fields.get(f).variance();
    double[][] load = blocks.load[f];
    for (int i = 0; i < blocks.size; i++) {
      Lanes.product(loaded[i], variance, load[i], blocks.weight[i]);
    }
    for (int i = 0; i < blocks.size; i++) {
      Lanes.negatedProducts(scratch, blocks.correlation[f][i], loaded, blocks.size);
      Lanes.product(change[first][i], 1, scratch, load[i]);
      if (pivot) {
        double[] byPivot = change[first + 2][i];
        Lanes.negatedProducts(byPivot, blocks.correlation[f][i], blocks.weight, blocks.size);
        Lanes.product(byPivot, -variance, byPivot, load[i]);
        Lanes.addProduct(byPivot, -1, scratch, blocks.present[i]);
      }
      Lanes.negatedProducts(scratch, blocks.byLogRange[f][i], loaded, blocks.size);
      Lanes.product(change[first + 1][i], 1, scratch, load[i]);
    }
  }

  /** With {@code a / sqrt(2)} as one more entry of u, both sums are plain inner products. */
  private void addDerivatives() {
    int last = blocks.size - 1;
    for (int j = 0; j < free.length; j++) {
      double[][] u = change[free[j]];
      Lanes.negatedProducts(scratch, blocks.weight, u, blocks.size);
      Lanes.forward(blocks.factor, last, u);
      for (int i = 0; i < last; i++) {
        Lanes.product(u[i], 1, u[i], rootCount);
      }
      Lanes.product(u[last], -ROOT_HALF, scratch, rootCount);
      Lanes.subtractProducts(gradients[j], u, moment, blocks.size);
      for (int l = 0; l <= j; l++) {
        Lanes.subtractProducts(products[j][l], u, change[free[l]], blocks.size);
      }
    }
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
