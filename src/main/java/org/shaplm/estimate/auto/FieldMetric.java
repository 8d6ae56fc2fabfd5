package org.shaplm.estimate.auto;

import java.util.Arrays;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.estimate.partition.Metric;
import org.shaplm.field.FieldRows;
import org.shaplm.field.Vecchia;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;
import org.shaplm.linalg.Dense;

/**
 * Fits levels by generalised least squares, with the fields integrated out. A jump is then judged
 * with the fields free to imitate it. Immutable.
 */
final class FieldMetric implements Metric<FieldFit> {
  private final Terms terms;
  private final FieldModel model;
  private final Vecchia factor;
  private final Whitened whitened;

  FieldMetric(Terms terms, FieldModel model) {
    this.terms = terms;
    this.model = model;
    factor = new Vecchia(model.sets(), rows(), model.covariance().fields());
    whitened = Whitened.of(terms, model.trends(), factor);
  }

  private FieldMetric(FieldMetric same, FieldModel model) {
    terms = same.terms;
    factor = same.factor;
    whitened = same.whitened;
    this.model = model;
  }

  /** For a model that differs only in its hinges and stiffness, which the factor does not hold. */
  FieldMetric withMean(FieldModel other) {
    return new FieldMetric(this, other);
  }

  Terms terms() {
    return terms;
  }

  FieldModel model() {
    return model;
  }

  Vecchia factor() {
    return factor;
  }

  /** Per term, then row. */
  double[][] whitenedCovariates() {
    return whitened.covariates();
  }

  FieldRows rows() {
    NoiseModel noise = model.noise();
    double[] variance = noise.excess().clone();
    Dense.add(variance, model.covariance().noise(), noise.share());
    return new FieldRows(siteOfRow(), terms.carriers(noise.amplitude()), variance);
  }

  /** The variance of a row given all others, were it no outlier. */
  double leftOutVariance(int row) {
    NoiseModel noise = model.noise();
    return Math.max(
        1 / factor.precision(row) - noise.excess()[row],
        model.covariance().noise() * noise.share()[row] / 2);
  }

  @Override
  public Graph graph() {
    return terms.graph();
  }

  @Override
  public int[] siteOfRow() {
    return terms.problem().siteOfRow();
  }

  @Override
  public FieldFit fit(Partition partition) {
    return new FieldFit(this, system(partition, false));
  }

  /** With {@code offsets}, every slope's clusters get a column for one, whatever its hinge. */
  LevelSystem system(Partition partition, boolean offsets) {
    return new LevelSystem(terms, model, partition, offsets, factor, whitened);
  }

  /** Takes each row as if its neighbours were right, and each cluster at the mean of its slopes. */
  @Override
  public Contrasts roughContrasts(Partition partition, double[][] beta) {
    double[] mass = new double[partition.count()];
    double[] sum = new double[mass.length];
    Arrays.fill(mass, 1e-9);
    int[] siteOfRow = siteOfRow();
    for (int k = 0; k < beta.length; k++) {
      double[] x = terms.covariate(k);
      Hinge hinge = model.hinge(partition, k);
      for (int i = 0; i < x.length; i++) {
        int c = partition.label()[k][siteOfRow[i]];
        double weight = factor.precision(i) * (x[i] - hinge.pivot()) * (x[i] - hinge.pivot());
        mass[c] += weight;
        sum[c] += weight * beta[k][siteOfRow[i]];
      }
    }
    return new Contrasts() {
      @Override
      public double gain(int a, int b, int rows) {
        double difference = sum[a] / mass[a] - sum[b] / mass[b];
        return difference * difference / (1 / mass[a] + 1 / mass[b]) / 2;
      }

      @Override
      public void merge(int a, int b) {
        mass[a] += mass[b];
        sum[a] += sum[b];
      }
    };
  }
}
