package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.LEVEL_VARIANCE;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.field.Triangle;
import org.shaplm.field.Vecchia;
import org.shaplm.fusion.Partition;
import org.shaplm.linalg.Dense;

/**
 * The normal equations {@code X'QX} and {@code X'Qy} of the mean, for one partition. The columns
 * are each trend's shapes, then a level for each cluster, then the offsets of those slopes that
 * have them. Any prior can be tried on them without another pass over the rows.
 */
final class LevelSystem {
  /**
   * The posterior under one prior.
   *
   * @param factor of the precision
   * @param evidence the log marginal likelihood, less a constant
   */
  record Posterior(double[] mean, double[][] factor, double evidence) {
    double[] covariance(int column) {
      return Triangle.inverseColumn(factor, column);
    }
  }

  private final Terms terms;
  private final Partition partition;
  private final int[] trends;
  private final int shapes;
  private final double[] pivot;

  /** Per cluster, or -1. */
  private final int[] offsetColumn;

  private final double[][] gram;
  private final double[] target;
  private final double constant;

  LevelSystem(
      Terms terms,
      FieldModel model,
      Partition partition,
      boolean offsets,
      Vecchia factor,
      Whitened whitened) {
    double[][] trendGram = whitened.gram();
    this.terms = terms;
    this.partition = partition;
    trends = model.trends();
    shapes = trends.length * terms.trend().size();
    pivot = new double[terms.intercept() + 1];
    offsetColumn = new int[partition.count()];
    int size = shapes + partition.count();
    for (int k = 0; k < pivot.length; k++) {
      Hinge hinge = model.hinge(partition, k);
      pivot[k] = hinge.pivot();
      boolean wanted =
          hinge.variance() > 0
              || (offsets && k < terms.intercept() && Terms.clusters(partition, k) > 1);
      for (int c = partition.first()[k]; c < partition.first()[k + 1]; c++) {
        offsetColumn[c] = wanted ? size++ : -1;
      }
    }
    gram = Triangle.of(size);
    target = new double[size];
    for (int a = 0; a < shapes; a++) {
      for (int b = 0; b <= a; b++) {
        gram[a][b] = trendGram[b][a];
      }
      target[a] = trendGram[a][shapes];
    }
    constant = (factor.logDeterminant() - trendGram[shapes][shapes]) / 2;
    accumulate(factor, whitened);
  }

  private void accumulate(Vecchia factor, Whitened whitened) {
    int[] siteOfRow = terms.problem().siteOfRow();
    int[][] labels = new int[pivot.length][siteOfRow.length];
    for (int k = 0; k < labels.length; k++) {
      for (int i = 0; i < siteOfRow.length; i++) {
        labels[k][i] = partition.label()[k][siteOfRow[i]];
      }
    }
    double[] ones = whitened.covariates()[terms.intercept()];
    SparseRow sparse = new SparseRow();
    for (int row = 0; row < siteOfRow.length; row++) {
      for (int k = 0; k < pivot.length; k++) {
        int[] label = labels[k];
        // Away from the boundaries, the row was whitened once and for all.
        if (Terms.clusters(partition, k) == 1 || factor.isWithin(row, label)) {
          sparse.add(label[row], whitened.covariates()[k][row] - pivot[k] * ones[row], ones[row]);
          continue;
        }
        double[] x = terms.covariate(k);
        for (int q = factor.start(row); q < factor.start(row + 1); q++) {
          int i = factor.column(q);
          sparse.add(label[i], factor.value(q) * (x[i] - pivot[k]), factor.value(q));
        }
      }
      sparse.flush(whitened.rows(), row * (shapes + 1));
    }
  }

  /** The levels' and offsets' part of one whitened row. */
  private final class SparseRow {
    private final double[] value = new double[target.length];
    private final boolean[] seen = new boolean[target.length];
    private final int[] used = new int[target.length];
    private int count;

    void add(int cluster, double toLevel, double toOffset) {
      add(shapes + cluster, toLevel);
      if (offsetColumn[cluster] >= 0) {
        add(offsetColumn[cluster], toOffset);
      }
    }

    private void add(int column, double amount) {
      if (!seen[column]) {
        seen[column] = true;
        used[count++] = column;
      }
      value[column] += amount;
    }

    /** Adds the row's outer product to the equations, and clears it. */
    void flush(double[] white, int at) {
      for (int j = 0; j < count; j++) {
        int a = used[j];
        double own = value[a];
        double[] sums = gram[a];
        for (int b = 0; b < shapes; b++) {
          sums[b] += own * white[at + b];
        }
        target[a] += own * white[at + shapes];
        for (int l = j; l < count; l++) {
          gram[Math.max(a, used[l])][Math.min(a, used[l])] += own * value[used[l]];
        }
        value[a] = 0;
        seen[a] = false;
      }
      count = 0;
    }
  }

  Partition partition() {
    return partition;
  }

  /** Where a term's trend starts; negative if it has none. */
  int trendColumn(int term) {
    for (int j = 0; j < trends.length; j++) {
      if (trends[j] == term) {
        return j * terms.trend().size();
      }
    }
    return -1;
  }

  int levelColumn(int cluster) {
    return shapes + cluster;
  }

  /** Negative if the cluster has none. */
  int offsetColumn(int cluster) {
    return offsetColumn[cluster];
  }

  /** The model's pivots may differ from those of the columns only where there are offsets. */
  Posterior solve(FieldModel model) {
    int size = target.length;
    double[][] precision = Arrays.stream(gram).map(double[]::clone).toArray(double[][]::new);
    double logPrior = addPrior(precision, model);
    Triangle.factor(precision, size);
    double[] mean = target.clone();
    Triangle.forward(precision, size, mean);
    double evidence = constant + (Dense.dot(mean, mean) + logPrior) / 2 + logDiagonal(precision);
    Triangle.backward(precision, size, mean);
    return new Posterior(mean, precision, evidence);
  }

  int columns() {
    return target.length;
  }

  /**
   * Adds the prior's precision to the first rows of a triangle, and returns its log determinant.
   */
  double addPrior(double[][] precision, FieldModel model) {
    double logPrior = 0;
    for (int term : trends) {
      logPrior += addTrendPrior(precision, term, model.stiffness().get(term));
    }
    for (int k = 0; k < pivot.length; k++) {
      logPrior += addLevelPrior(precision, k) + addOffsetPrior(precision, k, model);
    }
    return logPrior;
  }

  /** The degrees of freedom that the first so many columns take. */
  double df(Posterior posterior, int columns) {
    double df = 0;
    for (int a = 0; a < columns; a++) {
      double[] covariance = posterior.covariance(a);
      for (int b = 0; b < covariance.length; b++) {
        df += covariance[b] * gram[Math.max(a, b)][Math.min(a, b)];
      }
    }
    return df;
  }

  /** Each of these returns the log determinant of what it adds. */
  private double addTrendPrior(double[][] precision, int term, double stiffness) {
    int from = trendColumn(term);
    double[][] prior = terms.trend().precision(stiffness, term < terms.intercept(), terms.spread());
    for (int a = 0; a < prior.length; a++) {
      for (int b = 0; b <= a; b++) {
        precision[from + a][from + b] += prior[a][b];
      }
    }
    Triangle.factor(prior, prior.length);
    return -2 * logDiagonal(prior);
  }

  /** The levels vary about a common one, which is all but free. */
  private double addLevelPrior(double[][] precision, int term) {
    int count = Terms.clusters(partition, term);
    double apart = LEVEL_VARIANCE * terms.spread();
    double common = terms.levelVariance()[term];
    int from = levelColumn(partition.first()[term]);
    for (int a = from; a < from + count; a++) {
      for (int b = from; b <= a; b++) {
        precision[a][b] += ((a == b ? 1 : 0) - common / (apart + count * common)) / apart;
      }
    }
    return -(count - 1) * StrictMath.log(apart) - StrictMath.log(apart + count * common);
  }

  /** Moving the pivot by d puts the offsets about {@code -d} times the levels. */
  private double addOffsetPrior(double[][] precision, int term, FieldModel model) {
    if (offsetColumn[partition.first()[term]] < 0) {
      return 0;
    }
    Hinge hinge = model.hinge(partition, term);
    double variance = Math.max(hinge.variance(), 1e-5 * model.covariance().noise());
    double moved = hinge.pivot() - pivot[term];
    for (int c = partition.first()[term]; c < partition.first()[term + 1]; c++) {
      precision[offsetColumn[c]][offsetColumn[c]] += 1 / variance;
      precision[offsetColumn[c]][levelColumn(c)] += moved / variance;
      precision[levelColumn(c)][levelColumn(c)] += moved * moved / variance;
    }
    return -Terms.clusters(partition, term) * StrictMath.log(variance);
  }

  private static double logDiagonal(double[][] factor) {
    double sum = 0;
    for (int a = 0; a < factor.length; a++) {
      sum += FastMath.log(factor[a][a]);
    }
    return sum;
  }

  /** {@code values -= X coefficients}. */
  void subtract(double[] coefficients, double[] values) {
    int size = terms.trend().size();
    for (int term : trends) {
      double[] trend = new double[values.length];
      double[] own = Arrays.copyOfRange(coefficients, trendColumn(term), trendColumn(term) + size);
      Dense.subtract(trend, terms.trend().columns(), 0, size, own, 0, trend.length);
      double[] x = terms.covariate(term);
      for (int i = 0; i < values.length; i++) {
        values[i] += x[i] * trend[i];
      }
    }
    int[] siteOfRow = terms.problem().siteOfRow();
    for (int k = 0; k < pivot.length; k++) {
      double[] x = terms.covariate(k);
      int[] label = partition.label()[k];
      for (int i = 0; i < values.length; i++) {
        int c = label[siteOfRow[i]];
        values[i] -= (x[i] - pivot[k]) * coefficients[shapes + c];
        values[i] -= offsetColumn[c] < 0 ? 0 : coefficients[offsetColumn[c]];
      }
    }
  }
}
