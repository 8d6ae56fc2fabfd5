package org.shaplm.estimate.auto;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.shaplm.estimate.partition.ClusterFit;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.estimate.partition.SiteLoss;
import org.shaplm.field.Triangle;
import org.shaplm.field.Vecchia;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

/** The trend and the clusters' levels under one {@link FieldMetric}. */
final class FieldFit implements ClusterFit {
  private final FieldMetric metric;
  private final LevelSystem system;
  private final LevelSystem.Posterior posterior;
  private final double[] residual;

  FieldFit(FieldMetric metric, LevelSystem system) {
    this.metric = metric;
    this.system = system;
    posterior = system.solve(metric.model());
    residual = metric.terms().problem().response().clone();
    system.subtract(posterior.mean(), residual);
  }

  FieldMetric metric() {
    return metric;
  }

  FieldModel model() {
    return metric.model();
  }

  LevelSystem system() {
    return system;
  }

  LevelSystem.Posterior posterior() {
    return posterior;
  }

  /** The response less the trend and the levels: fields and noise. */
  double[] residual() {
    return residual;
  }

  @Override
  public Partition partition() {
    return system.partition();
  }

  @Override
  public double[] slope() {
    return Arrays.copyOfRange(
        posterior.mean(), system.levelColumn(0), system.levelColumn(partition().count()));
  }

  /** Per site, a slope's level and trend, without its field. */
  double[] broadSlope(int term) {
    double[] level = slope();
    double[] values = Arrays.stream(partition().label()[term]).mapToDouble(c -> level[c]).toArray();
    Terms terms = metric.terms();
    int first = system.trendColumn(term);
    for (int a = 0; first >= 0 && a < terms.trend().size(); a++) {
      double[] shape = terms.trend().columns()[a];
      for (int site = 0; site < values.length; site++) {
        values[site] += posterior.mean()[first + a] * shape[terms.firstRow()[site]];
      }
    }
    return values;
  }

  /** What a cluster adds to the intercept, at a standardised covariate of 0. */
  double offset(int term, int cluster) {
    int column = system.offsetColumn(cluster);
    double level = posterior.mean()[system.levelColumn(cluster)];
    return (column < 0 ? 0 : posterior.mean()[column])
        - model().hinge(partition(), term).pivot() * level;
  }

  @Override
  public SiteLoss siteLoss() {
    return new FieldSiteLoss(this);
  }

  @Override
  public Contrasts contrasts() {
    return LevelContrasts.of(this);
  }

  /** Each row's error when predicted from all the others. */
  double[] leftOutErrors() {
    Vecchia factor = metric.factor();
    double[] innovations = factor.whiten(residual);
    double[] error = new double[residual.length];
    Arrays.setAll(error, i -> factor.pull(i, innovations) / factor.precision(i));
    return error;
  }

  /**
   * The left-out errors' weighted squares, were each site's clusters unknown, and hedged between
   * its neighbours'.
   */
  double heldOutSquares() {
    Terms terms = metric.terms();
    Graph graph = terms.graph();
    double[] error = leftOutErrors();
    double[] slope = slope();
    double sum = 0;
    for (int i = 0; i < error.length; i++) {
      int site = metric.siteOfRow()[i];
      double jumps = 0;
      double total = 0;
      for (int q = graph.start()[site]; q < graph.start()[site + 1]; q++) {
        double nearness = 1 / graph.length()[graph.edge()[q]];
        total += nearness;
        for (int k = 0; k <= terms.intercept(); k++) {
          int own = partition().label()[k][site];
          int other = partition().label()[k][graph.neighbour()[q]];
          if (other != own) {
            double jump = terms.covariate(k)[i] * (slope[other] - slope[own]);
            jumps += nearness * (jump + offset(k, other) - offset(k, own));
          }
        }
      }
      error[i] -= jumps / total;
      // An outlier would decide the comparison by its mere size.
      sum +=
          model().noise().excess()[i] > 0 ? 0 : terms.problem().weight()[i] * error[i] * error[i];
    }
    return sum;
  }

  /** The residual, then draws whose outer products add up to about the fitted mean's covariance. */
  double[][] residualAndDraws(int draws) {
    SplittableRandom random = new SplittableRandom(0);
    double[][] vectors = new double[1 + draws][];
    vectors[0] = residual;
    for (int draw = 1; draw <= draws; draw++) {
      double[] error = new double[posterior.mean().length];
      SplittableRandom own = random.split();
      Arrays.setAll(error, a -> (own.nextBoolean() ? 1 : -1) / Math.sqrt(draws));
      Triangle.backward(posterior.factor(), error.length, error);
      vectors[draw] = new double[residual.length];
      system.subtract(error, vectors[draw]);
    }
    return vectors;
  }

  boolean hasClusters() {
    return partition().count() > partition().label().length;
  }

  /** The log marginal likelihood. */
  double evidence() {
    return posterior.evidence();
  }
}
