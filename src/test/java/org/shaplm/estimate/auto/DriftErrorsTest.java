package org.shaplm.estimate.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shaplm.DenseAnswers;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.SplineChoice;
import org.shaplm.field.Conditioning;
import org.shaplm.field.Covariance;
import org.shaplm.field.Field;
import org.shaplm.field.Matern;
import org.shaplm.fusion.Partition;
import org.shaplm.model.FitOptions;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;

/** The knots' answer against the exact posterior, for two correlated covariates that both drift. */
class DriftErrorsTest {
  private static final int N = 500;
  private static final double NOISE = 0.05;

  private final Design design =
      new Design(
          new Scenario(Layout.NONE, N, 2, 1, Noise.GAUSSIAN)
              .draw(3)
              .observations()
              .withWeights(new Random(1).doubles(N, 0.3, 3).toArray()),
          null,
          FitOptions.defaults(),
          SplineChoice.BROAD,
          false);
  private final Terms terms = Terms.of(design);

  @ParameterizedTest
  @CsvSource({
    "0.002, 0.25, 0.1, 0, 0",
    "0.3, 0.25, 0.1, 0, 0",
    "0.1, 0.08, 0.1, 0, 0",
    "0.01, 0.15, 0.0001, 3, 0",
    "0.01, 0.15, 0.0001, -2, 0.5",
    "0.05, 0.02, 0.1, 0, 0"
  })
  void agreesWithTheDensePosterior(
      double variance, double range, double intercept, double pivot, double offsets) {
    // With a pivot, the first slope has a small cluster in the west.
    int[] west =
        Arrays.stream(design.sites().x()).mapToInt(x -> x < 0.1 && pivot != 0 ? 1 : 0).toArray();
    Partition partition = Partition.of(terms.graph(), new int[][] {west, new int[N], new int[N]});
    FieldModel model =
        new FieldModel(
            Conditioning.of(terms.space(), terms.problem().siteOfRow(), 12),
            new Covariance(
                NOISE,
                List.of(
                    new Field(0, Matern.ROUGH, intercept, 0.2, 0),
                    new Field(2, Matern.SMOOTH, variance, range, pivot),
                    new Field(3, Matern.SMOOTH, variance, range, 0))),
            NoiseModel.start(terms),
            List.of(new Hinge(pivot, offsets), Hinge.CENTRAL),
            List.of(0.5, 0.5, 0.1));
    double[] found = DriftErrors.of(new FieldMetric(terms, model).fit(partition))[0];
    double[] exact = exact(model, partition.label()[0]);
    double[] ratios =
        IntStream.range(0, N).mapToDouble(i -> Math.sqrt(found[i] / exact[i])).sorted().toArray();
    // The widest come from the last range, which is below the sites' spacing.
    assertThat(ratios[N / 2]).isBetween(0.95, 1.2);
    assertThat(ratios[N / 20]).isGreaterThan(0.8);
    assertThat(ratios[N - N / 20]).isLessThan(1.45);
  }

  private double[] exact(FieldModel model, int[] label) {
    double[][][] trends = {trend(model, 0), trend(model, 1), trend(model, 2)};
    double[][][] fields = {field(model, 1), field(model, 2), field(model, 0)};
    Hinge hinge = model.hinges().get(0);
    double[] x = terms.covariate(0);
    double[][] whole = new double[N][N];
    double[][] withSlope = new double[N][N];
    double[] variance = new double[N];
    for (int i = 0; i < N; i++) {
      whole[i][i] = NOISE / terms.problem().weight()[i];
      for (int j = 0; j < N; j++) {
        double same = label[i] == label[j] ? 1 : 0;
        double hinged =
            fields[0][i][j] + 100 + same * AutoConstants.LEVEL_VARIANCE * terms.spread();
        withSlope[i][j] = trends[0][i][j] * x[j] + hinged * (x[j] - hinge.pivot());
        variance[i] = i == j ? trends[0][i][j] + hinged : variance[i];
        whole[i][j] +=
            x[i] * x[j] * trends[0][i][j]
                + (x[i] - hinge.pivot()) * (x[j] - hinge.pivot()) * hinged
                + same * hinge.variance();
        for (int k = 1; k < 3; k++) {
          double loads = terms.covariate(k)[i] * terms.covariate(k)[j];
          whole[i][j] += loads * (100 + trends[k][i][j] + fields[k][i][j]);
        }
      }
    }
    double[][] inverse = DenseAnswers.inverse(whole);
    for (int i = 0; i < N; i++) {
      for (int j = 0; j < N; j++) {
        variance[i] -= withSlope[i][j] * DenseAnswers.dot(inverse[j], withSlope[i]);
      }
    }
    return variance;
  }

  private double[][] trend(FieldModel model, int k) {
    double[][] weights =
        DenseAnswers.inverse(
            terms.trend().precision(model.stiffness().get(k), k < 2, terms.spread()));
    double[][] shapes = new double[N][];
    Arrays.setAll(
        shapes, i -> Arrays.stream(terms.trend().columns()).mapToDouble(own -> own[i]).toArray());
    double[][] covariance = new double[N][N];
    for (int i = 0; i < N; i++) {
      double[] spread = DenseAnswers.times(weights, shapes[i]);
      Arrays.setAll(covariance[i], j -> DenseAnswers.dot(spread, shapes[j]));
    }
    return covariance;
  }

  private double[][] field(FieldModel model, int index) {
    Field field = model.covariance().fields().get(index);
    double[] x = design.sites().x();
    double[] y = design.sites().y();
    double[][] covariance = new double[N][N];
    for (int i = 0; i < N; i++) {
      for (int j = 0; j < N; j++) {
        double t = Math.hypot(x[i] - x[j], y[i] - y[j]) / field.range();
        covariance[i][j] = field.variance() * (index > 0 ? 1 + t : 1) * Math.exp(-t);
      }
    }
    return covariance;
  }
}
