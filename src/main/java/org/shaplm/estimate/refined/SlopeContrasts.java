package org.shaplm.estimate.refined;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.linalg.Dense;

/** Differences between clusters' slopes, over their variance, under Student-t errors. */
final class SlopeContrasts implements Contrasts {
  private final ErrorModel errors;
  private final double[] slope;
  private final double[] mass;
  private final double @Nullable [][] covariance;

  private SlopeContrasts(
      FusionProblem problem,
      ErrorModel errors,
      Partition partition,
      double[] slope,
      double @Nullable [][] covariance) {
    this.errors = errors;
    this.slope = slope;
    this.covariance = covariance;
    mass = new double[slope.length];
    Arrays.fill(mass, 1e-9);
    for (int k = 0; k < problem.covariateCount(); k++) {
      double[] x = problem.covariates()[k];
      for (int i = 0; i < x.length; i++) {
        mass[partition.label()[k][problem.siteOfRow()[i]]] += problem.weight()[i] * x[i] * x[i];
      }
    }
  }

  /** Holds the intercept and all other slopes fixed. That overstates gains, but is very cheap. */
  static Contrasts rough(
      FusionProblem problem, ErrorModel errors, Partition partition, double[][] beta) {
    double[] residual = problem.residual(beta);
    double[] slope = new double[partition.count()];
    SlopeContrasts contrasts = new SlopeContrasts(problem, errors, partition, slope, null);
    for (int k = 0; k < beta.length; k++) {
      double[] x = problem.covariates()[k];
      for (int i = 0; i < x.length; i++) {
        int site = problem.siteOfRow()[i];
        int c = partition.label()[k][site];
        slope[c] +=
            problem.weight()[i] * x[i] * (residual[i] + x[i] * beta[k][site]) / contrasts.mass[c];
      }
    }
    return contrasts;
  }

  /** Lets the intercept and all other slopes adjust to each merge. */
  static Contrasts exact(FusionProblem problem, ErrorModel errors, PartitionFit fit) {
    double[][] covariance = new double[fit.slope().length][];
    Arrays.setAll(covariance, fit::covariance);
    return new SlopeContrasts(problem, errors, fit.partition(), fit.slope().clone(), covariance);
  }

  @Override
  public double gain(int a, int b, int rows) {
    double difference = slope[a] - slope[b];
    return errors.loss(difference * difference / variance(a, b) / errors.inflation(), rows);
  }

  @Override
  public void merge(int a, int b) {
    if (covariance == null) {
      slope[a] = (mass[a] * slope[a] + mass[b] * slope[b]) / (mass[a] + mass[b]);
    } else {
      double variance = variance(a, b);
      double[] contrast = covariance[a].clone();
      Dense.add(contrast, -1, covariance[b]);
      Dense.add(slope, (slope[b] - slope[a]) / variance, contrast);
      for (int c = 0; c < contrast.length; c++) {
        Dense.add(covariance[c], -contrast[c] / variance, contrast);
      }
    }
    mass[a] += mass[b];
  }

  private double variance(int a, int b) {
    double apart = 1 / mass[a] + 1 / mass[b];
    return covariance == null
        ? apart
        : Math.max(1e-6 * apart, covariance[a][a] + covariance[b][b] - 2 * covariance[a][b]);
  }
}
