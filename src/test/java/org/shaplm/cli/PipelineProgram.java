package org.shaplm.cli;

import java.io.IOException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.shaplm.spark.ml.ShaplmRegression;

/** A user's own Spark program, which {@link ClusterIT} compiles against each Spark and submits. */
public final class PipelineProgram {
  private PipelineProgram() {}

  /** Takes a Parquet table, an outline and a folder to write in. */
  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> rows = spark.read().parquet(args[0]).where("date < '2020-06-03'");
    PipelineStage[] stages = {
      new VectorAssembler().setInputCols(new String[] {"lst", "dem"}).setOutputCol("features"),
      new ShaplmRegression()
          .setLabelCol("temp")
          .setLonLat("lon", "lat")
          .setGroupCol("date")
          .setBoundary(args[1])
    };
    new Pipeline().setStages(stages).save(args[2] + "/pipeline");
    Pipeline.load(args[2] + "/pipeline").fit(rows).save(args[2] + "/model");
    PipelineModel.load(args[2] + "/model")
        .transform(rows)
        .select("date", "station", "prediction")
        .write()
        .parquet(args[2] + "/predictions");
    System.out.println("Ran on Spark " + spark.version());
    spark.stop();
  }
}
