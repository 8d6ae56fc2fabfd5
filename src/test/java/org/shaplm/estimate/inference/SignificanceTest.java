package org.shaplm.estimate.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.shaplm.Fixtures;
import org.shaplm.InputException;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.auto.NullModels;
import org.shaplm.linalg.Dense;
import org.shaplm.model.Cluster;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Inference;
import org.shaplm.model.Inference.ClusterInterval;
import org.shaplm.model.Inference.Contrast;
import org.shaplm.model.Observations;
import org.shaplm.model.Preset;
import org.shaplm.simulation.Layout;
import org.shaplm.simulation.Noise;
import org.shaplm.simulation.Scenario;
import org.shaplm.simulation.TestDesign;
import org.shaplm.simulation.TestScore;
import org.shaplm.simulation.TestScore.Measure;

class SignificanceTest {
  private static final FitOptions DEFAULTS = FitOptions.defaults();
  private static final DoubleBinaryOperator JUMP = (x, y) -> y < 0.4 ? 1 : -0.5;
  private static final int SPLITS = 3;

  /** The slope of a is as given, and b's is constant. */
  private static Observations day(int sites, DoubleBinaryOperator slope) {
    Random random = new Random(5);
    double[] x = random.doubles(sites).toArray();
    double[] y = random.doubles(sites).toArray();
    double[] a = Fixtures.normals(sites, random);
    double[] b = Fixtures.normals(sites, random);
    double[] t = Fixtures.normals(sites, random);
    Arrays.setAll(t, i -> x[i] + slope.applyAsDouble(x[i], y[i]) * a[i] + b[i] / 2 + 0.3 * t[i]);
    return Observations.planar(x, y, t).withCovariate("a", a).withCovariate("b", b);
  }

  private static Inference test(Fit fit, Observations data, FitOptions options) {
    return Objects.requireNonNull(
        Significance.test(fit, data, null, options, SPLITS, TrialRunner.sequential()).inference());
  }

  private static Inference test(Observations data, FitOptions options) {
    return test(Estimators.fit(data, options), data, options);
  }

  @Test
  void aJumpIsFirmWhateverTheRowsOrder() {
    Observations data = day(300, JUMP);
    Fit fit = Estimators.fit(data, DEFAULTS);
    Inference tests = test(fit, data, DEFAULTS);
    assertThat(tests.slopes().get(0).pJumps()).isBetween(tests.slopes().get(0).pVaries(), 0.01);
    assertThat(tests.slopes().get(1).pVaries()).isGreaterThan(0.05);
    assertThat(tests.slopes().get(1).pJumps()).isOne();
    assertThat(tests.contrasts()).singleElement().matches(Contrast::isFirm);
    assertThat(-1.5).isBetween(tests.contrasts().get(0).lower(), tests.contrasts().get(0).upper());
    assertThat(tests.contrasts().get(0).upper()).isLessThan(-1);
    for (int c = 0; c < fit.clusters().size(); c++) {
      assertThat(tests.clusters().get(c).lower()).isLessThan(fit.clusters().get(c).lower() + 1e-9);
      assertThat(tests.clusters().get(c).stability()).isOne();
    }
    assertThat(Significance.testSlopes(fit, data, null, DEFAULTS, SPLITS, TrialRunner.sequential()))
        .isEqualTo(tests.slopes());
    assertThat(test(data.select(IntStream.range(0, 300).map(i -> 299 - i).toArray()), DEFAULTS))
        .isEqualTo(tests);
  }

  @Test
  void aJumpFarAboveTheNoiseIsNoHarderToConfirm() {
    Inference tests = test(day(200, (x, y) -> y < 0.4 ? 50 : -50), DEFAULTS);
    assertThat(tests.slopes().get(0).pJumps()).isLessThan(0.01);
  }

  @Test
  void theLastOfManyJumpingSlopesHasANoisySearchOfItsOwn() {
    Observations data = day(300, JUMP);
    for (int k = 1; k <= 3; k++) {
      double[] x = Fixtures.normals(data.size(), new Random(100 + k));
      for (int i = 0; i < x.length; i++) {
        data.response()[i] += data.points().x()[i] < 0.25 * k ? (k == 3 ? 50 : 2) * x[i] : 0;
      }
      data = data.withCovariate("c" + k, x);
    }
    Fit fit = Estimators.fit(data, DEFAULTS);
    assertThat(fit.kinds()).filteredOn(CoefficientKind::jumps).hasSize(4);
    assertThat(
            Significance.testSlopes(fit, data, null, DEFAULTS, SPLITS, TrialRunner.sequential())
                .get(4)
                .pJumps())
        .isLessThan(0.05);
  }

  @Test
  void stepsCutFromADriftAreNoJumps() {
    Observations data = day(400, (x, y) -> 3 * x);
    Inference tests = test(data, FitOptions.builder().clusteredCovariates(List.of("a")).build());
    assertThat(tests.contrasts()).isNotEmpty();
    assertThat(tests.slopes().get(0).pVaries()).isLessThan(1e-6);
    assertThat(tests.slopes().get(0).pJumps()).isGreaterThan(0.05);
  }

  /** The clusters are those of a day with a jump, and the rows have none. */
  @Test
  void aClusterThatIsNotThereIsUnstableAndItsIntervalsSaySo() {
    Fit wrong = Estimators.fit(day(300, JUMP), DEFAULTS);
    Inference tests = test(wrong, day(300, (x, y) -> 0.1), DEFAULTS);
    assertThat(tests.slopes().get(0).pJumps()).isOne();
    Contrast contrast = tests.contrasts().get(0);
    assertThat(contrast.pAdjusted()).isOne();
    assertThat(contrast.stability()).isZero();
    assertThat(0.0).isBetween(contrast.lower(), contrast.upper());
    ClusterInterval lesser = tests.clusters().get(1);
    assertThat(lesser.stability()).isZero();
    assertThat(0.1).isBetween(lesser.lower(), lesser.upper());
  }

  /** Both slopes jump by 1, and the fit could give only a the jump. */
  @Test
  void aContrastAllowsThatACorrelatedSlopeHasPartOfItsJump() {
    Observations plain = day(400, (x, y) -> y < 0.4 ? 1 : 0);
    double[] b = plain.covariate(1);
    for (int i = 0; i < b.length; i++) {
      plain.response()[i] -= b[i] / 2;
      b[i] = 0.9 * plain.covariate(0)[i] + 0.4 * b[i];
      plain.response()[i] += plain.points().y()[i] < 0.4 ? b[i] : 0;
    }
    Fit fit = Estimators.fit(plain, FitOptions.builder().globalCovariates(List.of("b")).build());
    Contrast contrast = test(fit, plain, DEFAULTS).contrasts().get(0);
    assertThat(contrast.difference()).isLessThan(-1.6);
    assertThat(-1.0).isBetween(contrast.lower(), contrast.upper());
  }

  @Test
  void theIntervalsCoverUnderHeavyTails() {
    TestDesign design =
        new TestDesign(new Scenario(Layout.PAPER, 400, 2, 10, Noise.STUDENT), 1, false, true, 1);
    List<TestScore> scores =
        LongStream.range(1, 7).mapToObj(seed -> TestScore.of(design, seed, SPLITS)).toList();
    assertThat(TestScore.count(scores, Measure.CONTRAST_COVERAGE)).isGreaterThan(30);
    assertThat(TestScore.mean(scores, Measure.CLUSTER_COVERAGE)).isGreaterThan(0.9);
    assertThat(TestScore.mean(scores, Measure.CONTRAST_COVERAGE)).isGreaterThan(0.9);
    assertThat(TestScore.mean(scores, Measure.CONTRASTS_FIRM)).isGreaterThan(0.5);
  }

  /** P is symmetric, takes out what the mean can fit, and gives the fit's own residual. */
  @Test
  void theNullModelsProjectTheirMeanOut() {
    Observations data = day(200, JUMP);
    TestedRows rows = new TestedRows(Estimators.fit(data, DEFAULTS), data, null, DEFAULTS);
    NullModels models = new NullModels(rows.design(), rows.partition());
    double[] x = rows.design().problem().covariates()[0];
    double[] u = Fixtures.normals(200, new Random(1));
    double[] v = Fixtures.normals(200, new Random(2));
    for (NullModel model : List.of(models.fitted(), models.constant(0), models.drifting(0))) {
      assertThat(model.innovations(rows.design().problem().response()))
          .containsExactly(model.residual(), within(1e-6));
      assertThat(Dense.dot(u, model.scores(model.innovations(v))))
          .isCloseTo(Dense.dot(v, model.scores(model.innovations(u))), within(1e-6));
      assertThat(model.variance(x)).isLessThan(1e-4 * model.variance(u));
    }
  }

  @Test
  void filledRepeatedAndRemoteRowsAreNoEvidence() {
    Observations data = day(200, JUMP);
    Inference once = test(data, DEFAULTS);
    Observations twice = data.select(IntStream.range(0, 401).map(i -> i % 200).toArray());
    twice.points().x()[400] = 1e4;
    assertThat(test(twice, DEFAULTS)).isEqualTo(once);

    double[] cloudy = data.covariate(1).clone();
    Arrays.fill(cloudy, 0, 60, Double.NaN);
    Inference filled =
        test(data.withOnly(List.of("a")).withOptionalCovariate("b", cloudy), DEFAULTS);
    assertThat(filled.warnings()).singleElement().asString().contains("140 rows");
    assertThat(filled.slopes().get(0).pVaries()).isLessThan(0.001);
  }

  @Test
  void aGlobalSlopeIsTestedOnlyForVaryingAndARareOneCostsNoSplit() {
    double[] rare = new double[200];
    rare[7] = 1;
    Observations data = day(200, JUMP).withCovariate("rare", rare);
    Inference tests =
        test(data, FitOptions.builder().globalCovariates(List.of("a", "rare")).build());
    assertThat(tests.warnings()).isEmpty();
    assertThat(tests.slopes().get(0).pVaries()).isLessThan(0.001);
    assertThat(tests.slopes().get(0).pJumps()).isNaN();
    assertThat(tests.slopes().get(2).pVaries()).isOne();
  }

  @Test
  void fewSitesGetNoNumbersAndOtherFitsARefusal() {
    Observations few = day(30, JUMP);
    Fit fit = Estimators.fit(few, DEFAULTS);
    Inference tests = test(fit, few, DEFAULTS);
    assertThat(tests.slopes()).hasSize(2).allMatch(slope -> Double.isNaN(slope.pVaries()));
    assertThat(tests.clusters())
        .extracting(ClusterInterval::id)
        .isEqualTo(fit.clusters().stream().map(Cluster::id).toList());
    assertThat(tests.warnings()).singleElement().asString().contains("50 sites", "30");
    assertThatThrownBy(() -> test(fit, day(60, JUMP), DEFAULTS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not made from these rows");
    assertThatThrownBy(() -> test(few, FitOptions.builder().preset(Preset.REFINED).build()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("preset auto");
  }
}
