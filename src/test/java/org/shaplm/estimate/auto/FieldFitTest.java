package org.shaplm.estimate.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.DenseAnswers;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.estimate.design.StudentTails;
import org.shaplm.estimate.partition.Contrasts;
import org.shaplm.estimate.partition.SiteLoss;
import org.shaplm.field.Conditioning;
import org.shaplm.field.Covariance;
import org.shaplm.field.Field;
import org.shaplm.field.Matern;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Points;
import org.shaplm.model.FitOptions;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.Simulation;

/** The evidence, and its changes under moves and merges, against a dense normal density. */
class FieldFitTest {
  private static final int N = 40;

  private final Simulation truth = new Scenario(Layout.HOLE, N, 1, 1, Noise.GAUSSIAN).draw(3);
  private final Design design =
      new Design(truth.observations(), null, FitOptions.defaults(), SplineChoice.BROAD, false);
  private final Terms terms = Terms.of(design);

  private FieldModel model(Hinge hinge) {
    NoiseModel even = NoiseModel.start(terms);
    NoiseModel noise =
        new NoiseModel(
            even.region(), even.share(), even.amplitude(), even.excess(), new StudentTails(1, 1e8));
    List<Field> fields =
        List.of(new Field(0, Matern.ROUGH, 0.3, 0.2, 0), new Field(2, Matern.ROUGH, 0.1, 0.3, 0.5));
    return new FieldModel(
        Conditioning.of(terms.space(), terms.problem().siteOfRow(), N),
        new Covariance(0.2, fields),
        noise,
        List.of(hinge),
        List.of(0.5, 0.1));
  }

  /** The slope is split at a value of x, and the intercept at one of y. */
  private Partition split(double x, double y) {
    Points sites = design.sites();
    return Partition.of(
        terms.graph(),
        new int[][] {
          Arrays.stream(sites.x()).mapToInt(own -> own < x ? 0 : 1).toArray(),
          Arrays.stream(sites.y()).mapToInt(own -> own < y ? 0 : 1).toArray()
        });
  }

  private double[][] fieldCovariance() {
    double[] x = terms.covariate(0);
    double[][] matrix = new double[N][N];
    for (int i = 0; i < N; i++) {
      for (int j = 0; j < N; j++) {
        double h =
            Math.hypot(
                design.sites().x()[i] - design.sites().x()[j],
                design.sites().y()[i] - design.sites().y()[j]);
        matrix[i][j] =
            (i == j ? 0.2 : 0)
                + 0.3 * Math.exp(-h / 0.2)
                + 0.1 * (x[i] - 0.5) * (x[j] - 0.5) * Math.exp(-h / 0.3);
      }
    }
    return matrix;
  }

  /** The response's density with every coefficient integrated out. */
  private double dense(FieldModel model, Partition partition) {
    double[][] matrix = fieldCovariance();
    for (int k = 0; k < 2; k++) {
      double[][] prior =
          DenseAnswers.inverse(
              terms.trend().precision(model.stiffness().get(k), k == 0, terms.spread()));
      double[] x = terms.covariate(k);
      int[] label = partition.label()[k];
      Hinge hinge = model.hinge(partition, k);
      for (int i = 0; i < N; i++) {
        double[] spread = DenseAnswers.times(prior, shapes(i));
        for (int j = 0; j < N; j++) {
          double same = label[i] == label[j] ? 1 : 0;
          double levels =
              AutoConstants.FLAT_VARIANCE + same * AutoConstants.LEVEL_VARIANCE * terms.spread();
          matrix[i][j] +=
              x[i] * x[j] * DenseAnswers.dot(spread, shapes(j))
                  + (x[i] - hinge.pivot()) * (x[j] - hinge.pivot()) * levels
                  + same * hinge.variance();
        }
      }
    }
    return DenseAnswers.logDensity(matrix, terms.problem().response());
  }

  private double[] shapes(int row) {
    return Arrays.stream(terms.trend().columns()).mapToDouble(column -> column[row]).toArray();
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "-1.5, 0", "0.7, 0.3"})
  void theEvidenceIsTheDenseMarginalLikelihood(double pivot, double variance) {
    FieldModel model = model(new Hinge(pivot, variance));
    for (Partition partition : List.of(terms.whole(), split(0.5, 0.4))) {
      assertThat(new FieldMetric(terms, model).fit(partition).evidence())
          .isCloseTo(dense(model, partition), within(1e-5));
    }
  }

  @Test
  void aPivotCanBeTriedWithoutNewColumns() {
    Partition partition = split(0.5, 0.4);
    LevelSystem system = new FieldMetric(terms, model(Hinge.CENTRAL)).system(partition, true);
    FieldModel moved = model(new Hinge(1.3, 0.05));
    assertThat(system.solve(moved).evidence()).isCloseTo(dense(moved, partition), within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void aMergesGainIsTheLogBayesFactor(double variance) {
    FieldModel model = model(new Hinge(0, variance));
    Partition partition = split(0.5, 9);
    assertThat(partition.count()).isEqualTo(3);
    Contrasts contrasts = new FieldMetric(terms, model).fit(partition).contrasts();
    assertThat(contrasts.gain(0, 1, 1) - contrasts.cost(0, 1))
        .isCloseTo(dense(model, partition) - dense(model, terms.whole()), within(1e-3));
  }

  @Test
  void aMovesLossIsTheChangeInTheDenseLikelihood() {
    FieldFit fit = new FieldMetric(terms, model(new Hinge(0.7, 0.3))).fit(split(0.5, 0.4));
    SiteLoss loss = fit.siteLoss();
    double[] residual = fit.residual().clone();
    for (int site = 0; site < 6; site++) {
      int from = fit.partition().label()[0][site];
      int to = 1 - from;
      double before = DenseAnswers.logDensity(fieldCovariance(), residual);
      residual[site] -=
          terms.covariate(0)[site] * (fit.slope()[to] - fit.slope()[from])
              + fit.offset(0, to)
              - fit.offset(0, from);
      assertThat(
              loss.after(site, 0, from, to, 0, from, from)
                  - loss.after(site, 0, from, from, 0, from, from))
          .isCloseTo(before - DenseAnswers.logDensity(fieldCovariance(), residual), within(1e-4));
      loss.move(site, 0, from, to);
    }
  }
}
