package org.shaplm.spark.ml;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.cli.Main;
import org.shaplm.spark.SparkRuntime;

/** The spark.ml stages, and Parquet as Spark itself reads and writes it. */
class SparkSqlTest {
  @TempDir static Path folder;
  private static SparkRuntime runtime;
  private static SparkSession spark;
  private static Dataset<Row> data;

  @BeforeAll
  static void fitOnTheCommandLine() {
    runtime = new SparkRuntime("test", "local[2]");
    runtime.context();
    spark = SparkSession.builder().config("spark.sql.shuffle.partitions", 2).getOrCreate();
    shaplm("simulate --sites 150 --days 2 --format parquet --output @");
    fit("@/data.parquet", "@/fit");
    shaplm("predict --model @/fit --input @/data.parquet --format parquet --output @/fit");
    data = spark.read().parquet(folder + "/data.parquet");
  }

  @AfterAll
  static void stopSpark() {
    runtime.close();
  }

  @Test
  void aSavedPipelinePredictsAsTheCommandLineDoes() throws IOException {
    VectorAssembler assembler =
        new VectorAssembler().setInputCols(new String[] {"x1", "x2"}).setOutputCol("features");
    new Pipeline().setStages(new PipelineStage[] {assembler, stage()}).save(folder + "/pipeline");
    Pipeline.load(folder + "/pipeline").fit(data.repartition(3)).save(folder + "/fitted");
    PipelineModel loaded = PipelineModel.load(folder + "/fitted");

    assertThat(predictions(loaded.transform(data)))
        .hasSize(300)
        .isEqualTo(predictions(spark.read().parquet(folder + "/fit/predictions")));
    ShaplmModel model = (ShaplmModel) loaded.stages()[1];
    assertThat(model.models().get("2020-01-02").covariates()).containsExactly("x1", "x2");
    assertThat(model.models().get("2020-01-02").options()).containsEntry("seed", "7");
  }

  @Test
  void rowsThatCannotBePredictedGetNull() {
    ShaplmRegression stage = stage().setCovariateCols("x1", "x2").setMethod("psccm");
    ShaplmModel model =
        stage.fit(
            data.where("date = '2020-01-01'"), new ParamMap().put(stage.predictionCol(), "guess"));
    assertThat(model.transform(data).where("guess is null").select("date").collectAsList())
        .hasSize(150)
        .allMatch(row -> row.getString(0).equals("2020-01-02"));
    assertThat(
            model
                .transform(data.withColumn("x1", lit(null).cast("double")))
                .where("guess is not null")
                .count())
        .isZero();
    assertThatThrownBy(() -> stage.setLabelCol("tmax").fit(data))
        .hasMessageContainingAll("tmax", "s1, s2, y");
  }

  @Test
  void partitionedParquetWithDatesAndTimesGivesTheSameFit() {
    data.withColumn("date", col("date").cast("date"))
        .write()
        .partitionBy("date")
        .parquet(folder + "/parts");
    data.withColumn("date", col("date").cast("date"))
        .withColumn("site", col("site").cast("decimal(20,0)"))
        .write()
        .parquet(folder + "/dates");
    spark.conf().set("spark.sql.session.timeZone", "UTC");
    data.withColumn("date", col("date").cast("timestamp")).write().parquet(folder + "/times");
    for (String input : List.of("parts", "dates", "times")) {
      fit("@/" + input, "@/" + input + "-fit");
      assertThat(folder.resolve(input + "-fit/estimates/2020-01-02.parquet"))
          .hasSameBinaryContentAs(folder.resolve("fit/estimates/2020-01-02.parquet"));
    }
    assertThat(
            spark
                .read()
                .parquet(folder + "/fit/estimates")
                .where("abs(y - fitted - residual) < 1e-12")
                .count())
        .isEqualTo(300);
  }

  private static ShaplmRegression stage() {
    return new ShaplmRegression()
        .setLabelCol("y")
        .setCoords("s1", "s2")
        .setGroupCol("date")
        .setTrees(2)
        .setSeed(7)
        .setBoundary(folder + "/boundary.geojson");
  }

  private static List<Row> predictions(Dataset<Row> rows) {
    return rows.select("date", "site", "prediction").sort("date", "site").collectAsList();
  }

  private static void fit(String input, String output) {
    shaplm(
        "fit --response y --covariates x1,x2 --coords s1,s2 --id site --group date --trees 2 --seed"
            + " 7 --boundary @/boundary.geojson --no-report --format parquet --input "
            + input
            + " --output "
            + output);
  }

  private static void shaplm(String line) {
    String[] words = line.split(" ");
    Arrays.setAll(words, i -> words[i].replace("@", folder.toString()));
    StringWriter said = new StringWriter();
    int code = Main.run(new PrintWriter(said), new PrintWriter(said), words);
    assertThat(code).as(said.toString()).isZero();
  }
}
