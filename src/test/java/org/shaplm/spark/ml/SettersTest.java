package org.shaplm.spark.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.shaplm.Fixtures;
import org.shaplm.estimate.Estimators;
import org.shaplm.geometry.MeshSpec;
import org.shaplm.geometry.Points;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.GwrSurface;
import org.shaplm.model.Kernel;
import org.shaplm.model.Method;
import org.shaplm.model.Observations;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;
import org.shaplm.model.Preset;
import org.shaplm.spark.SparkRuntime;

/** Each setter changes the model, and changes it as the library's setting of that name does. */
class SettersTest {
  private static final int ROWS = 60;
  private static final Random RANDOM = new Random(1);
  private static final Points SITES = Fixtures.points(ROWS, RANDOM);
  private static final double[] A =
      Arrays.stream(Fixtures.normals(ROWS, RANDOM)).map(z -> z + 1).toArray();
  private static final double[] W = RANDOM.doubles(ROWS, 0.2, 3).toArray();
  private static final double[] Y =
      IntStream.range(0, ROWS)
          .mapToDouble(
              i ->
                  Math.sin(5 * SITES.y()[i])
                      + (SITES.x()[i] < 0.5 ? 2 : -1) * A[i]
                      + 0.3 * RANDOM.nextGaussian())
          .toArray();
  private static final Observations DATA =
      Observations.planar(SITES.x(), SITES.y(), Y).withCovariate("a", A);

  @TempDir static Path folder;
  private static SparkRuntime runtime;
  private static Dataset<Row> frame;

  @BeforeAll
  static void startSpark() {
    runtime = new SparkRuntime("test", "local[2]");
    runtime.context();
    List<Row> rows =
        IntStream.range(0, ROWS)
            .mapToObj(i -> RowFactory.create(SITES.x()[i], SITES.y()[i], Y[i], A[i], W[i], i % 2))
            .toList();
    frame =
        SparkSession.builder()
            .config("spark.sql.shuffle.partitions", 2)
            .getOrCreate()
            .createDataFrame(
                rows,
                StructType.fromDDL("u double, v double, y double, a double, w double, half int"));
  }

  @AfterAll
  static void stopSpark() {
    runtime.close();
  }

  static Stream<Arguments> settings() {
    return Stream.of(
        setting("method", s -> s.setMethod("psccm"), b -> b.method(Method.PSCCM)),
        setting("preset", s -> s.setPreset("refined"), b -> b.preset(Preset.REFINED)),
        setting("trees", s -> s.setTrees(0), b -> b.trees(0)),
        setting("seed", s -> s.setSeed(9), b -> b.seed(9)),
        setting("center", s -> s.setCenter(true), b -> b.center(true)),
        setting("global", s -> s.setGlobalCovariates("a"), b -> b.globalCovariates(List.of("a"))),
        setting("lambda", s -> s.setLambda(0.5), b -> b.lambda(0.5)),
        setting("rho", s -> s.setRho(2), b -> b.rho(2.0)),
        setting("triangles", s -> s.setTriangles(40), b -> b.mesh(new MeshSpec.Triangles(40))));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void aSettingReachesTheEstimator(
      UnaryOperator<ShaplmRegression> setter, UnaryOperator<FitOptions.Builder> option) {
    assertThat(predictions(fit(setter.apply(stage()))))
        .isEqualTo(library(DATA, option.apply(options())))
        .isNotEqualTo(library(DATA, options()));
  }

  @Test
  void theKernelAndTheBandwidthReachGwr() {
    GwrSurface surface = (GwrSurface) fit(stage().setMethod("gwr").setKernel("gaussian")).surface();
    assertThat(surface.kernel()).isEqualTo(Kernel.GAUSSIAN);
    assertThat(((GwrSurface) fit(stage().setMethod("gwr").setBandwidth(23)).surface()).bandwidth())
        .isEqualTo(23);
  }

  @Test
  void theColumnsAreTheOnesNamed() {
    assertThat(predictions(fit(stage().setWeightCol("w"))))
        .isEqualTo(library(DATA.withWeights(W), options()))
        .isNotEqualTo(library(DATA, options()));
    assertThat(predictions(fit(stage().setLonLat("u", "v"))))
        .isEqualTo(
            library(
                Observations.geographic(SITES.x(), SITES.y(), Y).withCovariate("a", A), options()))
        .isNotEqualTo(library(DATA, options()));
    assertThat(stage().setGroupCol("half").fit(frame).models()).containsOnlyKeys("0", "1");

    Dataset<Row> vectors =
        new VectorAssembler()
            .setInputCols(new String[] {"a"})
            .setOutputCol("packed")
            .transform(frame);
    ShaplmModel model = bareStage().setFeaturesCol("packed").fit(vectors);
    assertThat(predictions(model.models().get("all"))).isEqualTo(library(DATA, options()));
  }

  @Test
  void theKindsTheBarrierAndTheCriterionReachTheEstimator() {
    FittedModel smooth = fit(stage().setPreset("auto").setSmoothCovariates("a").setBarrier(false));
    assertThat(smooth.kinds()).containsExactly(CoefficientKind.SMOOTH);
    assertThat(smooth.options()).containsEntry("barrier", "false");
    assertThat(fit(stage().setPreset("auto").setClusteredCovariates("a")).options())
        .containsEntry("clustered-covariates", "a");
    assertThat(fit(stage().setCriterion("bic")).options()).containsEntry("criterion", "bic");
    assertThat(fit(stage().setPreset("auto").setCovariateCols()).covariates()).isEmpty();
  }

  @Test
  void errorsAndCoefficientsGoToTheColumnsThatAreNamed() {
    ShaplmRegression stage =
        stage()
            .setPredictionSeCol("se")
            .setLowerCol("low")
            .setUpperCol("high")
            .setCoefficientsCol("local");
    assertThat(stage.fit(frame).transform(frame).where("se is null and low is null").count())
        .isEqualTo(ROWS);
    ShaplmModel model = stage.setPreset("auto").fit(frame);
    Dataset<Row> result = model.transform(frame);
    assertThat(result.schema()).isEqualTo(model.transformSchema(frame.schema()));
    Row row =
        result
            .selectExpr("prediction", "se", "low", "high", "local.level[0] + local.drift[0]")
            .first();
    Prediction expected =
        model.models().get("all").prediction(SITES.x()[0], SITES.y()[0], Predictor.BLENDED, A[0]);
    assertThat(IntStream.range(0, 5).mapToDouble(row::getDouble).toArray())
        .containsExactly(
            new double[] {
              expected.value(),
              expected.standardError(),
              expected.lower(),
              expected.upper(),
              expected.coefficients().beta()[0]
            },
            within(1e-12));
    assertThatThrownBy(() -> model.setLowerCol("w").transform(frame))
        .hasMessageContaining("setLowerCol");
  }

  @Test
  void anEstimatorThatTheReleaseSavedKeepsItsPreset() {
    assertThat(new ShaplmRegression().options().preset()).isEqualTo(Preset.AUTO);
    ShaplmRegression saved =
        ShaplmRegression.load("src/test/resources/org/shaplm/spark/ml/release-1.0-estimator");
    assertThat(predictions(fit(saved.copy(ParamMap.empty()))))
        .isEqualTo(library(DATA, FitOptions.builder().preset(Preset.REFINED).trees(2)));
  }

  @Test
  void theBoundaryBecomesTheDomain() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("box.geojson"),
            "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[2,0],[2,1],[0,1],[0,0]]]}");
    assertThat(fit(stage()).isOutside(1.5, 0.5)).isTrue();
    assertThat(fit(stage().setBoundary(file.toString())).isOutside(1.5, 0.5)).isFalse();
  }

  @Test
  void aModelWritesTheChosenPredictorToTheChosenColumn() {
    ShaplmModel model = stage().setPreset("refined").fit(frame).setPredictionCol("guess");
    FittedModel fitted = model.models().get("all");
    assertThat(guesses(model)).isEqualTo(predictions(fitted));
    assertThat(guesses(model.setPredictor("clustered")))
        .isEqualTo(predictions(fitted, Predictor.CLUSTERED))
        .isNotEqualTo(predictions(fitted));
  }

  private static Arguments setting(
      String name,
      UnaryOperator<ShaplmRegression> setter,
      UnaryOperator<FitOptions.Builder> option) {
    return Arguments.of(Named.of(name, setter), Named.of(name, option));
  }

  private static ShaplmRegression bareStage() {
    return new ShaplmRegression()
        .setLabelCol("y")
        .setCoords("u", "v")
        .setPreset("paper")
        .setTrees(2);
  }

  private static ShaplmRegression stage() {
    return bareStage().setCovariateCols("a");
  }

  private static FitOptions.Builder options() {
    return FitOptions.builder().preset(Preset.PAPER).trees(2);
  }

  private static FittedModel fit(ShaplmRegression stage) {
    return stage.fit(frame).models().get("all");
  }

  private static List<Double> library(Observations data, FitOptions.Builder options) {
    return predictions(Estimators.fit(data, options.build()).model());
  }

  private static List<Double> guesses(ShaplmModel model) {
    return model.transform(frame).select("guess").collectAsList().stream()
        .map(row -> row.getDouble(0))
        .toList();
  }

  private static List<Double> predictions(FittedModel model) {
    return predictions(model, Predictor.BLENDED);
  }

  private static List<Double> predictions(FittedModel model, Predictor predictor) {
    return IntStream.range(0, ROWS)
        .mapToObj(i -> model.at(SITES.x()[i], SITES.y()[i], predictor).predict(new double[] {A[i]}))
        .toList();
  }
}
