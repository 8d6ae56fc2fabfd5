package org.shaplm.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DiagonalMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.shaplm.Fixtures;
import org.shaplm.Shared;
import org.shaplm.geometry.Points;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.GwrStatistics;
import org.shaplm.model.Kernel;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;

class GwrTest {
  private static final List<String> COVARIATES = List.of("PctRural", "PctPov", "PctBlack");

  @ParameterizedTest
  @CsvSource({"bisquare_adaptive, BISQUARE", "gaussian_fixed, GAUSSIAN"})
  void matchesMgwrOnGeorgia(String name, Kernel kernel) {
    Shared.Csv expected = Shared.csv("reference/gwr/cases.csv").where("case", name);
    Shared.Csv solutions = Shared.csv("reference/gwr/solutions.csv");
    Fit fit =
        Estimators.fit(georgia(), gwr(kernel).bandwidth(expected.numbers("bandwidth")[0]).build());
    assertThat(fit.estimates().intercept())
        .containsExactly(solutions.numbers(name + ":intercept"), within(1e-6));
    for (int k = 0; k < COVARIATES.size(); k++) {
      assertThat(fit.estimates().beta()[k])
          .containsExactly(solutions.numbers(name + ":" + COVARIATES.get(k)), within(1e-6));
      assertThat(fit.estimates().standardError()[k])
          .containsExactly(solutions.numbers(name + ":se_" + COVARIATES.get(k)), within(1e-6));
    }
    assertThat(fit.estimates().gwr().interceptError())
        .containsExactly(solutions.numbers(name + ":se_intercept"), within(1e-6));
    assertThat(fit.diagnostics().effectiveDf())
        .isCloseTo(expected.numbers("trace")[0], within(1e-6));
    assertThat(fit.diagnostics().aicc()).isCloseTo(expected.numbers("aicc")[0], within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"BISQUARE, 30", "GAUSSIAN, 0.2"})
  void theLocalStatisticsAreThoseOfDenseMatrices(Kernel kernel, double bandwidth) {
    int n = 80;
    Random random = new Random(3);
    Points sites = Fixtures.points(n, random);
    double[] x = Arrays.stream(Fixtures.normals(n, random)).map(v -> 20 + v).toArray();
    double[] y = new double[n];
    Arrays.setAll(y, i -> 2 * sites.x()[i] * (x[i] - 20) + 0.5 * random.nextGaussian());
    double[] weights = random.doubles(n, 0.5, 2).toArray();
    RealMatrix design = new Array2DRowRealMatrix(n, 2).scalarAdd(1);
    design.setColumn(1, x);
    double[][] near = new double[n][];
    RealMatrix[] maps = new RealMatrix[n];
    double[] residual = new double[n];
    double trace = 0;
    double rss = 0;
    for (int i = 0; i < n; i++) {
      near[i] = MathArrays.ebeMultiply(kernelWeights(sites, i, kernel, bandwidth), weights);
      RealMatrix weighted = design.transpose().multiply(new DiagonalMatrix(near[i]));
      maps[i] = MatrixUtils.inverse(weighted.multiply(design)).multiply(weighted);
      RealVector hat = maps[i].preMultiply(design.getRowVector(i));
      residual[i] = y[i] - hat.dotProduct(new ArrayRealVector(y));
      trace += hat.getEntry(i);
      rss += weights[i] * residual[i] * residual[i];
    }

    Observations data = Observations.planar(sites.x(), sites.y(), y).withCovariate("x", x);
    GwrStatistics found =
        Estimators.fit(data.withWeights(weights), gwr(kernel).bandwidth(bandwidth).build())
            .estimates()
            .gwr();

    RealMatrix noise = new DiagonalMatrix(weights).inverse().scalarMultiply(rss / (n - trace));
    for (int i = 0; i < n; i++) {
      double[] beta = maps[i].operate(y);
      RealMatrix covariance = maps[i].multiply(noise).multiply(maps[i].transpose());
      double error = Math.sqrt(covariance.getEntry(0, 0));
      assertThat(found.interceptError()[i]).isCloseTo(error, within(1e-6));
      assertThat(found.interceptT()[i]).isCloseTo(beta[0] / error, within(1e-6));
      assertThat(found.t()[0][i])
          .isCloseTo(beta[1] / Math.sqrt(covariance.getEntry(1, 1)), within(1e-6));
      double mean = new Mean().evaluate(y, near[i]);
      double[] total = Arrays.stream(y).map(v -> (v - mean) * (v - mean)).toArray();
      double left =
          MathArrays.linearCombination(near[i], MathArrays.ebeMultiply(residual, residual));
      assertThat(found.localRSquared()[i])
          .isCloseTo(1 - left / MathArrays.linearCombination(near[i], total), within(1e-7));
    }
    assertThat(found.adjustedAlpha()).isCloseTo(0.05 * 2 / trace, within(1e-9));
    assertThat(2 * new TDistribution(n - 1).cumulativeProbability(-found.criticalT()))
        .isCloseTo(0.05 * 2 / trace, within(1e-8));
  }

  private static double[] kernelWeights(Points sites, int at, Kernel kernel, double bandwidth) {
    double[] distance = new double[sites.size()];
    Arrays.setAll(
        distance, j -> Math.hypot(sites.x()[j] - sites.x()[at], sites.y()[j] - sites.y()[at]));
    if (kernel == Kernel.GAUSSIAN) {
      return Arrays.stream(distance).map(d -> Math.exp(-Math.pow(d / bandwidth, 2) / 2)).toArray();
    }
    double radius = 1.0000001 * Arrays.stream(distance).sorted().toArray()[(int) bandwidth - 1];
    return Arrays.stream(distance)
        .map(d -> Math.pow(Math.max(0, 1 - Math.pow(d / radius, 2)), 2))
        .toArray();
  }

  @Test
  void theSearchFindsGeorgiasLeastAicc() {
    assertThat(Estimators.fit(georgia(), gwr(Kernel.BISQUARE).build()).tuning())
        .containsEntry("bandwidth", 93.0);
    Fit chosen = Estimators.fit(georgia(), gwr(Kernel.GAUSSIAN).build());
    for (double factor : new double[] {0.97, 1.03}) {
      double other = factor * chosen.curves().get(0).chosen();
      Fit beside = Estimators.fit(georgia(), gwr(Kernel.GAUSSIAN).bandwidth(other).build());
      assertThat(beside.diagnostics().aicc()).isGreaterThan(chosen.diagnostics().aicc());
    }
  }

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void survivesStackedSitesAndALocallyConstantCovariate(Kernel kernel) {
    Observations data = awkward();
    Fit fit = Estimators.fit(data, gwr(kernel).build());
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("'half' is constant"));
    assertThat(Arrays.stream(fit.estimates().standardError()[0])).allMatch(e -> e > 0 && e < 1e6);
    assertThat(Arrays.stream(fit.estimates().gwr().interceptError())).allMatch(e -> e > 0 && e < 1);
    assertThat(fit.diagnostics().rmse()).isBetween(0.05, 0.12);
    assertThat(fit.diagnostics().aicc())
        .isCloseTo(Arrays.stream(fit.curves().get(0).scores()).min().orElseThrow(), within(1e-3));
    for (int i = 0; i < data.size(); i += 7) {
      assertThat(
              fit.model().predict(data.points().x()[i], data.points().y()[i], data.covariate(0)[i]))
          .isCloseTo(fit.estimates().fitted()[i], within(1e-9));
    }
    assertThat(fit.model().predict(50, -70, 1)).isFinite();
    Observations reversed =
        data.select(IntStream.range(0, data.size()).map(i -> data.size() - 1 - i).toArray());
    assertThat(Estimators.fit(reversed, gwr(kernel).build()).diagnostics())
        .isEqualTo(fit.diagnostics());
  }

  @Test
  void aWeightOfTwoIsARepeatedRow() {
    Observations data = georgia();
    double[] weights = IntStream.range(0, data.size()).mapToDouble(i -> i < 50 ? 2 : 1).toArray();
    Observations repeated =
        data.select(IntStream.range(0, data.size() + 50).map(i -> i % data.size()).toArray());
    FitOptions options = gwr(Kernel.BISQUARE).bandwidth(40.0).build();
    assertThat(Estimators.fit(data.withWeights(weights), options).estimates().beta()[1])
        .containsExactly(
            Arrays.copyOf(Estimators.fit(repeated, options).estimates().beta()[1], data.size()),
            within(1e-7));
  }

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void twentyRowsWithNoNoiseGiveTheirSlope(Kernel kernel) {
    Random random = new Random(2);
    Points sites = Fixtures.points(20, random);
    double[] x = Fixtures.normals(20, random);
    Observations data =
        Observations.planar(sites.x(), sites.y(), Arrays.stream(x).map(v -> 3 - 2 * v).toArray());
    Fit fit = Estimators.fit(data.withCovariate("x", x), gwr(kernel).build());
    assertThat(Arrays.stream(fit.estimates().beta()[0])).allMatch(b -> Math.abs(b + 2) < 1e-8);
  }

  @Test
  void aUselessBandwidthIsRefused() {
    assertThatThrownBy(() -> Estimators.fit(awkward(), gwr(Kernel.BISQUARE).bandwidth(0.2).build()))
        .hasMessageContaining("whole number");
    Observations counties = georgia();
    assertThatThrownBy(() -> Estimators.fit(counties, gwr(Kernel.GAUSSIAN).bandwidth(1.0).build()))
        .hasMessageContaining("widen");
  }

  /** A third of the rows share one site, and the covariate is 0 in the west. */
  private static Observations awkward() {
    Random random = new Random(1);
    Points sites = Fixtures.points(900, random);
    Arrays.fill(sites.x(), 600, 900, 0.7);
    Arrays.fill(sites.y(), 600, 900, 0.3);
    double[] half =
        Arrays.stream(sites.x()).map(x -> x < 0.5 ? 0 : random.nextGaussian()).toArray();
    double[] y = new double[half.length];
    Arrays.setAll(y, i -> Math.sin(6 * sites.y()[i]) + half[i] + 0.1 * random.nextGaussian());
    return Observations.planar(sites.x(), sites.y(), y).withCovariate("half", half);
  }

  private static FitOptions.Builder gwr(Kernel kernel) {
    return FitOptions.builder().method(Method.GWR).kernel(kernel);
  }

  private static Observations georgia() {
    Shared.Csv table = Shared.csv("reference/gwr/georgia.csv");
    Observations data =
        Observations.planar(table.numbers("X"), table.numbers("Y"), table.numbers("PctBach"));
    for (String name : COVARIATES) {
      data = data.withCovariate(name, table.numbers(name));
    }
    return data;
  }
}
