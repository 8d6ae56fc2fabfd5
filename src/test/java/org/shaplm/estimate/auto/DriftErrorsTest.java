package org.shaplm.estimate.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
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
          new Scenario(Layout.NONE, N, 2, 1, Noise.GAUSSIAN).draw(3).observations(),
          null,
          FitOptions.defaults(),
          SplineChoice.BROAD,
          false);
  private final Terms terms = Terms.of(design);

  @ParameterizedTest
  @CsvSource({"0.002, 0.25", "0.3, 0.25", "0.1, 0.08", "0.05, 0.02"})
  void agreesWithTheDensePosterior(double variance, double range) {
    FieldModel model =
        new FieldModel(
            Conditioning.of(terms.space(), terms.problem().siteOfRow(), 12),
            new Covariance(
                NOISE,
                List.of(
                    new Field(0, Matern.ROUGH, 0.1, 0.2, 0),
                    new Field(2, Matern.SMOOTH, variance, range, 0),
                    new Field(3, Matern.SMOOTH, variance, range, 0))),
            NoiseModel.start(terms),
            List.of(Hinge.CENTRAL, Hinge.CENTRAL),
            List.of(0.5, 0.5, 0.1));
    double[] found = DriftErrors.of(new FieldMetric(terms, model).fit(terms.whole()))[0];
    double[] exact = exact(model);
    double[] ratios =
        IntStream.range(0, N).mapToDouble(i -> Math.sqrt(found[i] / exact[i])).sorted().toArray();
    // The widest come from the last range, which is below the sites' spacing.
    assertThat(ratios[N / 2]).isBetween(0.95, 1.2);
    assertThat(ratios[N / 20]).isGreaterThan(0.8);
    assertThat(ratios[N - N / 20]).isLessThan(1.45);
  }

  private double[] exact(FieldModel model) {
    double[][][] priors = {prior(model, 0), prior(model, 1), prior(model, 2)};
    double[][] whole = new double[N][N];
    for (int i = 0; i < N; i++) {
      whole[i][i] = NOISE;
      for (int k = 0; k < 3; k++) {
        for (int j = 0; j < N; j++) {
          whole[i][j] += terms.covariate(k)[i] * terms.covariate(k)[j] * priors[k][i][j];
        }
      }
    }
    double[][] inverse = DenseAnswers.inverse(whole);
    double[] variance = new double[N];
    for (int i = 0; i < N; i++) {
      double[] row = priors[0][i];
      double[] shared = new double[N];
      Arrays.setAll(shared, j -> row[j] * terms.covariate(0)[j]);
      variance[i] = row[i];
      for (int j = 0; j < N; j++) {
        variance[i] -= shared[j] * DenseAnswers.dot(inverse[j], shared);
      }
    }
    return variance;
  }

  /** The covariance of one coefficient between the sites: its level, trend and field. */
  private double[][] prior(FieldModel model, int k) {
    double[][] weights =
        DenseAnswers.inverse(
            terms.trend().precision(model.stiffness().get(k), k < 2, terms.spread()));
    Field field = model.covariance().fields().get((k + 1) % 3);
    double[][] shapes = new double[N][];
    Arrays.setAll(
        shapes, i -> Arrays.stream(terms.trend().columns()).mapToDouble(own -> own[i]).toArray());
    double[] x = design.sites().x();
    double[] y = design.sites().y();
    double[][] prior = new double[N][N];
    for (int i = 0; i < N; i++) {
      double[] spread = DenseAnswers.times(weights, shapes[i]);
      for (int j = 0; j < N; j++) {
        double t = Math.hypot(x[i] - x[j], y[i] - y[j]) / field.range();
        double correlation = (k < 2 ? 1 + t : 1) * Math.exp(-t);
        prior[i][j] = 100 + DenseAnswers.dot(spread, shapes[j]) + field.variance() * correlation;
      }
    }
    return prior;
  }
}
