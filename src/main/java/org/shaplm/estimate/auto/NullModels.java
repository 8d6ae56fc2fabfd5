package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.ROUNDS_BEFORE_SEARCH;

import java.util.Arrays;
import org.shaplm.Internal;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.inference.NullModel;
import org.shaplm.field.Triangle;
import org.shaplm.fusion.Partition;
import org.shaplm.linalg.Dense;
import org.shaplm.model.CoefficientKind;

/**
 * The auto preset's model with one slope's clusters taken away. The other terms keep theirs, and
 * every slope that is not global drifts, so that no slope is blamed for another's weak drift.
 */
@Internal
public final class NullModels {
  /** A drift has far to climb from where a staircase left it, and must not stop short. */
  private static final int ROUNDS_FOR_DRIFT = 6;

  private static final int ROUNDS_FOR_CONSTANT = 2;

  private final Terms terms;
  private final Learner learner;
  private final FieldFit fitted;

  /** Learns the fields beside a fit's clusters, of which the intercept's come last. */
  public NullModels(Design design, Partition partition) {
    terms = Terms.of(design);
    learner = new Learner(terms, design.options().rho());
    FieldFit fields =
        new AutoFit(design, terms)
            .fields(
                partition,
                k -> terms.allowed().get(k) != CoefficientKind.CONSTANT,
                ROUNDS_BEFORE_SEARCH);
    fitted = learner.tuneHinges(fields, true);
  }

  /** With all the clusters. */
  public NullModel fitted() {
    return new Projection(fitted);
  }

  /** With the fields learnt again beside a constant slope. */
  public NullModel constant(int slope) {
    return new Projection(
        learner.learn(fitted.model().withoutDrift(slope), without(slope), ROUNDS_FOR_CONSTANT));
  }

  /** With the slope's drift learnt again, so that it imitates the clusters as well as it can. */
  public NullModel drifting(int slope) {
    return new Projection(learner.learn(fitted.model(), without(slope), ROUNDS_FOR_DRIFT));
  }

  /** With the fields that were learnt beside the slope's clusters. */
  public NullModel merged(int slope) {
    return new Projection(fitted.metric().fit(without(slope)));
  }

  /** The standard error of the difference between two clusters' levels, given the clusters. */
  public double differenceError(int first, int second) {
    int a = fitted.system().levelColumn(first);
    int b = fitted.system().levelColumn(second);
    double[] withFirst = fitted.posterior().covariance(a);
    return Math.sqrt(withFirst[a] - 2 * withFirst[b] + fitted.posterior().covariance(b)[b]);
  }

  private Partition without(int slope) {
    return terms.without(fitted.partition(), slope);
  }

  private record Projection(FieldFit fit) implements NullModel {
    @Override
    public int rows() {
      return fit.residual().length;
    }

    @Override
    public double[] innovations(double[] column) {
      double[] coefficients = products(scores(fit.metric().factor().whiten(column)));
      Triangle.forward(fit.posterior().factor(), coefficients.length, coefficients);
      Triangle.backward(fit.posterior().factor(), coefficients.length, coefficients);
      double[] left = column.clone();
      fit.system().subtract(coefficients, left);
      return fit.metric().factor().whiten(left);
    }

    @Override
    public double[] residual() {
      return fit.metric().factor().whiten(fit.residual());
    }

    @Override
    public double[] scores(double[] innovations) {
      double[] scores = new double[innovations.length];
      Arrays.setAll(scores, row -> fit.metric().factor().pull(row, innovations));
      return scores;
    }

    @Override
    public double precision(int row) {
      return fit.metric().factor().precision(row);
    }

    /** {@code X'v}, for the columns of the {@link LevelSystem}. */
    private double[] products(double[] values) {
      Terms terms = fit.metric().terms();
      LevelSystem system = fit.system();
      double[] sums = new double[fit.posterior().mean().length];
      for (int term : fit.model().trends()) {
        for (int a = 0; a < terms.trend().size(); a++) {
          sums[system.trendColumn(term) + a] =
              Dense.dot(terms.covariate(term), terms.trend().columns()[a], values);
        }
      }
      int[] siteOfRow = fit.metric().siteOfRow();
      for (int k = 0; k <= terms.intercept(); k++) {
        double[] x = terms.covariate(k);
        double pivot = fit.model().hinge(fit.partition(), k).pivot();
        for (int i = 0; i < values.length; i++) {
          int cluster = fit.partition().label()[k][siteOfRow[i]];
          sums[system.levelColumn(cluster)] += (x[i] - pivot) * values[i];
          if (system.offsetColumn(cluster) >= 0) {
            sums[system.offsetColumn(cluster)] += values[i];
          }
        }
      }
      return sums;
    }
  }
}
