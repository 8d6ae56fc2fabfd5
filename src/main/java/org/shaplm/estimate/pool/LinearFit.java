package org.shaplm.estimate.pool;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.field.Prior;
import org.shaplm.field.Triangle;
import org.shaplm.field.Vecchia;
import org.shaplm.linalg.Dense;

/** Generalised least squares under normal priors, with the fields integrated out. Immutable. */
final class LinearFit {
  private final RowCovariance errors;
  private final double[] response;
  private final List<Factor> factors;

  /** Each factor's first column, and then the number of columns. */
  private final int[] first;

  /** {@code X'QX}, as a lower triangle. */
  private final double[][] gram;

  private final double[] target;
  private final double[][] root;
  private final double[] mean;
  private final double[] residual;
  private final double evidence;

  LinearFit(RowCovariance errors, double[] response, List<Factor> factors) {
    this.errors = errors;
    this.response = response;
    this.factors = factors;
    first = new int[factors.size() + 1];
    for (int f = 0; f < factors.size(); f++) {
      first[f + 1] = first[f] + factors.get(f).levels();
    }
    int size = first[factors.size()];
    gram = Triangle.of(size);
    target = new double[size];
    double[] white = errors.factor().whiten(response);
    accumulate(white);
    root = Arrays.stream(gram).map(double[]::clone).toArray(double[][]::new);
    double logs = errors.factor().logDeterminant();
    for (int f = 0; f < factors.size(); f++) {
      for (int a = first[f]; a < first[f + 1]; a++) {
        root[a][a] += 1 / factors.get(f).variance();
      }
      logs -= factors.get(f).levels() * FastMath.log(factors.get(f).variance());
    }
    Triangle.factor(root, size);
    for (int a = 0; a < size; a++) {
      logs += 2 * FastMath.log(root[a][a]);
    }
    mean = target.clone();
    Triangle.forward(root, size, mean);
    evidence = (logs + Dense.dot(mean, mean) - Dense.dot(white, white)) / 2;
    Triangle.backward(root, size, mean);
    residual = response.clone();
    for (int f = 0; f < factors.size(); f++) {
      Factor factor = factors.get(f);
      for (int i = 0; i < residual.length; i++) {
        residual[i] -= factor.load()[i] * mean[first[f] + factor.level()[i]];
      }
    }
  }

  /** A whitened row has few columns, however many levels there are. */
  private void accumulate(double[] white) {
    Vecchia factor = errors.factor();
    double[] value = new double[target.length];
    int[] seen = new int[target.length];
    int[] used = new int[target.length];
    for (int row = 0; row < white.length; row++) {
      int count = 0;
      for (int f = 0; f < factors.size(); f++) {
        int[] level = factors.get(f).level();
        double[] load = factors.get(f).load();
        for (int q = factor.start(row); q < factor.start(row + 1); q++) {
          int a = first[f] + level[factor.column(q)];
          if (seen[a] <= row) {
            seen[a] = row + 1;
            used[count++] = a;
            value[a] = 0;
          }
          value[a] += factor.value(q) * load[factor.column(q)];
        }
      }
      for (int j = 0; j < count; j++) {
        int a = used[j];
        target[a] += value[a] * white[row];
        for (int l = 0; l <= j; l++) {
          gram[Math.max(a, used[l])][Math.min(a, used[l])] += value[a] * value[used[l]];
        }
      }
    }
  }

  LinearFit under(RowCovariance other) {
    return other.equals(errors) ? this : new LinearFit(other, response, factors);
  }

  /** The same model of another response. */
  LinearFit of(double[] other) {
    return new LinearFit(errors, other, factors);
  }

  LinearFit learnt(List<Prior> priors, int steps) {
    return under(errors.learnt(residual, priors, steps));
  }

  LinearFit withOutliers() {
    return under(errors.withOutliers(residual));
  }

  RowCovariance errors() {
    return errors;
  }

  /** The response less the mean: fields and noise. */
  double[] residual() {
    return residual;
  }

  /** The log marginal likelihood, less a constant. */
  double evidence() {
    return evidence;
  }

  int columns() {
    return mean.length;
  }

  int column(int factor, int level) {
    return first[factor] + level;
  }

  double mean(int column) {
    return mean[column];
  }

  /** The posterior covariance of one coefficient with each. */
  double[] covariance(int column) {
    double[] unit = new double[mean.length];
    unit[column] = 1;
    Triangle.forward(root, unit.length, unit);
    Triangle.backward(root, unit.length, unit);
    return unit;
  }

  /** The posterior variance of a sum of the coefficients, each times its factor. */
  double variance(double[] factor) {
    double[] solved = factor.clone();
    Triangle.forward(root, solved.length, solved);
    return Dense.dot(solved, solved);
  }

  /** An entry of {@code X'QX}. */
  double gram(int a, int b) {
    return gram[Math.max(a, b)][Math.min(a, b)];
  }

  /** An entry of {@code X'Qy}. */
  double target(int column) {
    return target[column];
  }
}
