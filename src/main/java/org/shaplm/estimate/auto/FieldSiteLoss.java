package org.shaplm.estimate.auto;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.shaplm.estimate.design.StudentTails;
import org.shaplm.estimate.partition.SiteLoss;
import org.shaplm.field.Vecchia;

/**
 * Changing a row's mean by d changes the log likelihood by {@code d (Qr)_i - d^2 Q_ii / 2}, with
 * the fields free to adjust. A site with one row gets the t loss of its left-out error in place of
 * that quadratic: its weight as an outlier would otherwise hold it in a wrong cluster.
 */
final class FieldSiteLoss implements SiteLoss {
  private final FieldMetric metric;
  private final Vecchia factor;
  private final double[][] x;
  private final int[] firstRow;
  private final StudentTails tails;
  private final double[] level;
  private final double[] offset;
  private final double[] innovations;
  private double[] trial = new double[0];
  private int knownRow = -1;
  private double knownError;
  private double knownWeight;

  FieldSiteLoss(FieldFit fit) {
    metric = fit.metric();
    factor = metric.factor();
    x = metric.terms().problem().covariates();
    firstRow = metric.terms().firstRow();
    tails = fit.model().noise().tails();
    level = fit.slope();
    offset = new double[level.length];
    for (int k = 0; k < x.length; k++) {
      for (int c = fit.partition().first()[k]; c < fit.partition().first()[k + 1]; c++) {
        offset[c] = fit.offset(k, c);
      }
    }
    innovations = factor.whiten(fit.residual());
  }

  @Override
  public double after(int site, int k, int fromK, int toK, int l, int fromL, int toL) {
    if (fromK == toK && fromL == toL) {
      return 0;
    }
    int row = firstRow[site];
    if (firstRow[site + 1] == row + 1) {
      if (knownRow != row) {
        knownRow = row;
        knownError = factor.pull(row, innovations) / factor.precision(row);
        knownWeight = 1 / (tails.dof() * tails.variance() * metric.leftOutVariance(row));
      }
      double error = knownError - change(row, k, fromK, toK) - change(row, l, fromL, toL);
      double ratio =
          (1 + error * error * knownWeight) / (1 + knownError * knownError * knownWeight);
      return (tails.dof() + 1) / 2 * FastMath.log(ratio);
    }
    double[] change = new double[firstRow[site + 1] - row];
    Arrays.setAll(change, j -> change(row + j, k, fromK, toK) + change(row + j, l, fromL, toL));
    return stackLoss(row, change);
  }

  private double stackLoss(int first, double[] change) {
    trial = trial.length == 0 ? new double[innovations.length] : trial;
    for (int j = 0; j < change.length; j++) {
      factor.add(first + j, change[j], trial);
    }
    double loss = 0;
    for (int j = 0; j < change.length; j++) {
      loss += change[j] * (factor.pull(first + j, trial) / 2 - factor.pull(first + j, innovations));
    }
    for (int j = 0; j < change.length; j++) {
      factor.add(first + j, -change[j], trial);
    }
    return loss;
  }

  @Override
  public void move(int site, int k, int from, int to) {
    knownRow = -1;
    for (int row = firstRow[site]; row < firstRow[site + 1]; row++) {
      factor.add(row, -change(row, k, from, to), innovations);
    }
  }

  private double change(int row, int k, int from, int to) {
    return x[k][row] * (level[to] - level[from]) + offset[to] - offset[from];
  }
}
