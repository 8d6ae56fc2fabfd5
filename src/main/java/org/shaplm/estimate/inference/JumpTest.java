package org.shaplm.estimate.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shaplm.Internal;
import org.shaplm.field.Triangle;
import org.shaplm.linalg.Dense;

/**
 * Tests a slope's jumps against a drift, by data fission (Leiner, Duan, Wasserman and Ramdas,
 * 2023). The search sees {@code y + w}, where w is noise of our own with the variances D. Under the
 * null {@code t = Py - w/D} is independent of that, with the covariance {@code P + 1/D}, and so can
 * test whatever the search proposed.
 *
 * <p>Unseen sites would not serve. Only the sites beside a boundary tell a jump from a steep drift,
 * and a search that has not seen them puts many on the wrong side.
 */
@Internal
public final class JumpTest {
  /** In deviations of the covariate. Farther out, a few rows would decide their own variance. */
  private static final double REACH = 3;

  private static final double RIDGE = 1e-6;

  private final NullModel drifting;
  private final int[] siteOfRow;
  private final double[] x;
  private final double[] score;
  private final double[] inflation;

  /**
   * For a standardised covariate.
   *
   * @param fitted the model with the fit's clusters, whose residuals show the noise
   */
  public JumpTest(NullModel drifting, NullModel fitted, int[] siteOfRow, double[] x) {
    this.drifting = drifting;
    this.siteOfRow = siteOfRow;
    this.x = x;
    score = drifting.scores(drifting.residual());
    inflation = inflation(fitted, x);
  }

  /**
   * By how much each row's variance exceeds the model's, as a quadratic in the covariate. The rows
   * far out in it place the boundaries, and were their noise understated, the search's overfit
   * would leak into the test.
   */
  private static double[] inflation(NullModel fitted, double[] x) {
    double[] score = fitted.scores(fitted.residual());
    double[] squares = new double[x.length];
    Arrays.setAll(squares, i -> score[i] * score[i] / fitted.precision(i));
    double[][] powers = new double[3][x.length];
    Arrays.fill(powers[0], 1);
    Arrays.setAll(powers[1], i -> Math.max(-REACH, Math.min(REACH, x[i])));
    Arrays.setAll(powers[2], i -> powers[1][i] * powers[1][i]);
    double[][] gram = Triangle.of(powers.length);
    double[] weight = new double[powers.length];
    for (int a = 0; a < powers.length; a++) {
      for (int b = 0; b <= a; b++) {
        gram[a][b] = Dense.dot(powers[a], powers[b]) + (a == b ? RIDGE * x.length : 0);
      }
      weight[a] = Dense.dot(powers[a], squares);
    }
    Triangle.factor(gram, weight.length);
    Triangle.forward(gram, weight.length, weight);
    Triangle.backward(gram, weight.length, weight);
    return IntStream.range(0, x.length)
        .mapToDouble(i -> weight[0] + weight[1] * powers[1][i] + weight[2] * powers[2][i])
        .map(value -> Math.max(1, value))
        .toArray();
  }

  /**
   * The one-sided p-value of all of a proposal's jumps together. The intercept is free to jump
   * along the same boundaries, so that only a change of slope counts.
   *
   * @param noise per row, what was added for that search
   * @param variance per row, of that noise
   */
  public double p(Proposal proposal, double[] noise, double[] variance) {
    if (proposal.clusters() == 1) {
      return 1;
    }
    int[] rows = IntStream.range(0, x.length).toArray();
    double[] held = new double[x.length];
    double[] weight = new double[x.length];
    double[] steps = new double[x.length];
    for (int i : rows) {
      held[i] = score[i] / inflation[i] - noise[i] / variance[i];
      weight[i] = 1 / (drifting.precision(i) + inflation[i] / variance[i]);
      steps[i] = x[i] * proposal.slope()[siteOfRow[i]];
    }
    Stream<double[]> columns =
        Stream.concat(
            Stream.of(steps),
            IntStream.range(1, drifting.hasIntercept() ? proposal.clusters() : 1)
                .mapToObj(c -> indicator(proposal, c)));
    double[] a = new HeldBack(drifting, columns, rows, held, weight).estimator(1);
    double[] scaled =
        Arrays.stream(rows).mapToDouble(i -> a[i] / Math.sqrt(inflation[i])).toArray();
    double total =
        drifting.variance(scaled)
            + Arrays.stream(rows).mapToDouble(i -> a[i] * a[i] / variance[i]).sum();
    return total > 0 ? Tails.normal(Dense.dot(a, held) / Math.sqrt(total)) : 1;
  }

  private double[] indicator(Proposal proposal, int cluster) {
    return Arrays.stream(siteOfRow)
        .mapToDouble(site -> proposal.label()[site] == cluster ? 1 : 0)
        .toArray();
  }
}
