package org.shaplm.estimate.pool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.shaplm.model.FitOptions;

/** The sparse and recursive algebra of pooling, against dense matrices. */
class PooledAlgebraTest {
  private static final List<Day> DAYS =
      Records.days(12, false, (day, s, x) -> x * Records.east(s) + StrictMath.sin(s));

  private static List<DayModel> models(Network network) {
    return DAYS.stream()
        .map(day -> DayModel.of(Knowledge.none(network), 0, DayRows.of(network, day.data())))
        .toList();
  }

  private static Network network() {
    Survey survey = new Survey();
    IntStream.range(0, DAYS.size()).forEach(day -> survey.add(day, DAYS.get(day).data()));
    return Network.of(survey, null, FitOptions.defaults());
  }

  private static RealMatrix precision(DayModel model) {
    int n = model.rows().size();
    RealMatrix q = MatrixUtils.createRealMatrix(n, n);
    for (int i = 0; i < n; i++) {
      double[] unit = new double[n];
      unit[i] = 1;
      q.setColumn(i, model.fit().errors().pull(unit));
    }
    return q;
  }

  @Test
  void theStationsSystemIsGeneralisedLeastSquaresOverAllDays() {
    Network network = network();
    int size = 2 * network.size();
    StationSystem system = new StationSystem(StationPairs.of(network), new int[] {0});
    StationSystem near = new StationSystem(StationPairs.of(network, 24), new int[] {0});
    RealMatrix normal = MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(0.25);
    RealVector right = new ArrayRealVector(size);
    for (DayModel model : models(network)) {
      system.add(0, model);
      near.add(0, model);
      RealMatrix z = MatrixUtils.createRealMatrix(model.rows().size(), size);
      for (int i = 0; i < model.rows().size(); i++) {
        z.setEntry(i, 2 * model.rows().station()[i], 1);
        z.setEntry(i, 2 * model.rows().station()[i] + 1, model.rows().x()[0][i]);
      }
      RealMatrix weighted = z.transpose().multiply(precision(model));
      normal = normal.add(weighted.multiply(z));
      right = right.add(weighted.operate(new ArrayRealVector(model.fit().residual())));
    }
    RealVector expected = new LUDecomposition(normal).getSolver().solve(right);
    double[][] value = system.solve().value();
    double[] nearly = near.solve().value()[1];
    for (int s = 0; s < network.size(); s++) {
      assertThat(value[0][s]).isCloseTo(expected.getEntry(2 * s), within(1e-4));
      assertThat(value[1][s]).isCloseTo(expected.getEntry(2 * s + 1), within(1e-4));
      assertThat(nearly[s]).isCloseTo(value[1][s], within(0.1));
    }
  }

  @Test
  void aFitsEvidenceIsTheMarginalLikelihood() {
    DayModel model = models(network()).get(0);
    int n = model.rows().size();
    int[] level = IntStream.range(0, n).map(i -> 3 * i / n).toArray();
    double[] x = model.rows().x()[0];
    LinearFit fit =
        new LinearFit(
            model.fit().errors(), model.rows().y(), List.of(new Factor(level, 3, x, 0.7)));

    RealMatrix covariance = MatrixUtils.inverse(precision(model));
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        covariance.addToEntry(i, j, level[i] == level[j] ? 0.7 * x[i] * x[j] : 0);
      }
    }
    LUDecomposition dense = new LUDecomposition(covariance);
    RealVector y = new ArrayRealVector(model.rows().y());
    double expected =
        -(Math.log(dense.getDeterminant()) + y.dotProduct(dense.getSolver().solve(y))) / 2;
    assertThat(fit.evidence()).isCloseTo(expected, within(1e-7));
  }

  @Test
  void aDaysForecastIsItsConditionalGivenTheOtherDays() {
    double[] time = {0, 1, 2, 5, 6, 20};
    double[] precision = {4, 9, 0, 2, 30, 1};
    double[] seen = new Random(1).doubles(time.length).toArray();
    double[] shift =
        IntStream.range(0, time.length).mapToDouble(t -> precision[t] * seen[t]).toArray();
    LocalLevel.Forecast forecast = new LocalLevel(time, precision, shift, 3).forecast(0.05, 0.02);

    RealMatrix prior = MatrixUtils.createRealMatrix(time.length, time.length);
    for (int s = 0; s < time.length; s++) {
      for (int t = 0; t < time.length; t++) {
        prior.setEntry(s, t, 3 + 0.05 * Math.min(time[s], time[t]) + (s == t ? 0.02 : 0));
      }
    }
    for (int t = 0; t < time.length; t++) {
      double[] others = precision.clone();
      double[] pulls = shift.clone();
      others[t] = 0;
      pulls[t] = 0;
      RealMatrix posterior =
          MatrixUtils.inverse(
              MatrixUtils.inverse(prior).add(MatrixUtils.createRealDiagonalMatrix(others)));
      assertThat(forecast.mean()[t]).isCloseTo(posterior.operate(pulls)[t], within(1e-8));
      assertThat(forecast.variance()[t]).isCloseTo(posterior.getEntry(t, t), within(1e-8));
    }
  }

  @Test
  void slopesAreShrunkOnlyAsFarAsTheDataSupport() {
    Random random = new Random(2);
    double[] time = IntStream.range(0, 200).asDoubleStream().toArray();
    double[] precision = Arrays.stream(time).map(t -> 100).toArray();
    for (double scatter : new double[] {0, 1}) {
      double[] shift =
          Arrays.stream(time)
              .map(t -> 100 * random.nextGaussian(2, Math.hypot(0.1, scatter)))
              .toArray();
      double variance = new LocalLevel(time, precision, shift, 100).forecast().variance()[100];
      assertThat(Math.sqrt(variance)).isCloseTo(scatter, within(0.05 + 0.3 * scatter));
    }
  }
}
