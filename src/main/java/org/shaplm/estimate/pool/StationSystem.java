package org.shaplm.estimate.pool;

import java.util.Arrays;
import org.shaplm.field.Triangle;
import org.shaplm.linalg.Dense;

/**
 * The normal equations for a correction to each station's mean, and for its own departure from some
 * slopes: the sums over days of {@code Z'QZ} and {@code Z'Qr}, where Z has a 1 and the covariates
 * in a station's columns. Q is the day's precision, so each day keeps its own intercept surface.
 *
 * <p>An entry of Q between stations that are no {@link StationPairs pair} is dropped, and its size
 * added to both their diagonals. That keeps the sum positive definite.
 */
final class StationSystem implements Tally<DayModel, StationSystem> {
  private static final long serialVersionUID = 1L;

  /** Keeps a station's terms apart when it reported only once. It shrinks nothing else. */
  private static final double PRIOR_VARIANCE = 4;

  private static final int MOST_ITERATIONS = 500;
  private static final double TOLERANCE = 1e-12;

  private final StationPairs pairs;
  private final int[] covariates;

  /** A station's terms: its mean, and then each of the covariates. */
  private final int width;

  private final double[] own;
  private final double[] shared;
  private final double[] right;

  /**
   * The estimates, per term and then station.
   *
   * @param variance given the other stations' terms; infinite where a station says next to nothing
   */
  record Solution(double[][] value, double[][] variance) {}

  StationSystem(StationPairs pairs, int[] covariates) {
    this.pairs = pairs;
    this.covariates = covariates;
    width = 1 + covariates.length;
    own = new double[pairs.stations() * width * width];
    shared = new double[Math.multiplyExact(pairs.partner().length, width * width)];
    right = new double[pairs.stations() * width];
  }

  @Override
  public void add(int day, DayModel model) {
    int[] station = model.rows().station();
    double[][] z = new double[station.length][width];
    for (int i = 0; i < z.length; i++) {
      for (int a = 0; a < width; a++) {
        z[i][a] = a == 0 ? 1 : model.rows().x()[covariates[a - 1]][i];
        right[station[i] * width + a] += z[i][a] * model.beyond()[i];
      }
    }
    double[] diagonal = new double[z.length];
    int[] slot = new int[pairs.stations()];
    Arrays.fill(slot, -1);
    PrecisionRows precision = new PrecisionRows(model.fit().errors().factor(), z.length);
    for (int i = 0; i < z.length; i++) {
      int row = i;
      int from = pairs.start()[station[i]];
      for (int q = from; q < pairs.start()[station[i] + 1]; q++) {
        slot[pairs.partner()[q]] = q;
      }
      precision.later(
          i,
          (j, value) -> {
            // A slot before this station's first was left by an earlier one.
            if (slot[station[j]] >= from) {
              addOuter(shared, slot[station[j]], value, z[row], z[j]);
            } else {
              diagonal[row] += Math.abs(value);
              diagonal[j] += Math.abs(value);
            }
          });
      addOuter(own, station[i], diagonal[i] + model.precision(i), z[i], z[i]);
    }
  }

  private void addOuter(double[] blocks, int block, double scale, double[] left, double[] top) {
    int at = block * width * width;
    for (int a = 0; a < width; a++) {
      for (int b = 0; b < width; b++) {
        blocks[at++] += scale * left[a] * top[b];
      }
    }
  }

  @Override
  public void merge(StationSystem later) {
    Dense.add(own, 1, later.own);
    Dense.add(shared, 1, later.shared);
    Dense.add(right, 1, later.right);
  }

  @Override
  public long numbers() {
    return (long) own.length + shared.length + pairs.partner().length;
  }

  StationSystem plus(StationSystem later) {
    StationSystem sum = new StationSystem(pairs, covariates);
    sum.merge(this);
    sum.merge(later);
    return sum;
  }

  /** The term of a covariate, which must be among this system's. */
  int term(int covariate) {
    return 1 + Arrays.binarySearch(covariates, covariate);
  }

  /** By conjugate gradients, with each station's own block as the preconditioner. */
  Solution solve() {
    int stations = pairs.stations();
    double[][][] roots = new double[stations][][];
    Arrays.setAll(roots, this::root);
    double[] x = new double[right.length];
    double[] left = right.clone();
    double[] direction = precondition(roots, left);
    double size = Dense.dot(left, direction);
    double enough = TOLERANCE * size;
    for (int iteration = 0; iteration < MOST_ITERATIONS && size > enough; iteration++) {
      double[] image = times(direction);
      double step = size / Dense.dot(direction, image);
      Dense.add(x, step, direction);
      Dense.add(left, -step, image);
      double[] next = precondition(roots, left);
      double smaller = Dense.dot(left, next);
      Dense.add(next, smaller / size, direction);
      direction = next;
      size = smaller;
    }
    Solution solution = new Solution(new double[width][stations], new double[width][stations]);
    for (int s = 0; s < stations; s++) {
      for (int a = 0; a < width; a++) {
        double[] unit = new double[width];
        unit[a] = 1;
        Triangle.forward(roots[s], width, unit);
        double variance = Dense.dot(unit, unit);
        solution.value()[a][s] = x[s * width + a];
        solution.variance()[a][s] =
            variance < (a == 0 ? 0.99 : 0.2) * PRIOR_VARIANCE ? variance : Double.POSITIVE_INFINITY;
      }
    }
    return solution;
  }

  private double[][] root(int station) {
    double[][] block = Triangle.of(width);
    for (int a = 0; a < width; a++) {
      System.arraycopy(own, (station * width + a) * width, block[a], 0, a + 1);
      block[a][a] += 1 / PRIOR_VARIANCE;
    }
    Triangle.factor(block, width);
    return block;
  }

  private double[] precondition(double[][][] roots, double[] values) {
    double[] solved = new double[values.length];
    double[] part = new double[width];
    for (int s = 0; s < roots.length; s++) {
      System.arraycopy(values, s * width, part, 0, width);
      Triangle.forward(roots[s], width, part);
      Triangle.backward(roots[s], width, part);
      System.arraycopy(part, 0, solved, s * width, width);
    }
    return solved;
  }

  private double[] times(double[] x) {
    double[] product = new double[x.length];
    Dense.add(product, 1 / PRIOR_VARIANCE, x);
    for (int s = 0; s < pairs.stations(); s++) {
      for (int a = s * width; a < (s + 1) * width; a++) {
        for (int b = 0; b < width; b++) {
          product[a] += own[a * width + b] * x[s * width + b];
        }
      }
      for (int q = pairs.start()[s]; q < pairs.start()[s + 1]; q++) {
        int other = pairs.partner()[q] * width;
        int at = q * width * width;
        for (int a = s * width; a < (s + 1) * width; a++) {
          for (int b = other; b < other + width; b++) {
            product[a] += shared[at] * x[b];
            product[b] += shared[at++] * x[a];
          }
        }
      }
    }
    return product;
  }
}
