package org.shaplm.spark.ml;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.shaplm.io.FileNames;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.SavedModel;
import org.shaplm.io.Storage;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Inference;
import org.shaplm.model.Predictor;

/**
 * Adds a prediction to each row; it is null where a value is missing or the row's group has no
 * model. A saved stage holds ordinary model files, so {@code shaplm predict} can read it too.
 */
public final class ShaplmModel extends Model<ShaplmModel>
    implements ColumnParams<ShaplmModel>, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final TreeMap<String, SavedModel> saved = new TreeMap<>();
  private final TreeMap<String, Inference> inference = new TreeMap<>();

  /** For Spark's reader; the stage has parameters and no models. */
  public ShaplmModel(String uid) {
    this(uid, List.of(), Map.of());
  }

  ShaplmModel(String uid, Collection<SavedModel> models, Map<String, Inference> tests) {
    this.uid = uid;
    inference.putAll(tests);
    models.forEach(model -> saved.put(model.group(), model));
    StageInput.setDefaults(this);
  }

  public static MLReader<ShaplmModel> read() {
    return new Reader();
  }

  public static ShaplmModel load(String path) {
    return read().load(path);
  }

  /** The fitted model of each group; without a group column, the only one is named "all". */
  public Map<String, FittedModel> models() {
    Map<String, FittedModel> models = new LinkedHashMap<>();
    saved.forEach((group, model) -> models.put(group, model.model()));
    return models;
  }

  /**
   * Each group's tests, if the estimator was set to {@link ShaplmRegression#test}. Like the
   * training summaries of Spark's own models, they are not saved with the stage.
   *
   * @since 1.1
   */
  public Map<String, Inference> inference() {
    return new LinkedHashMap<>(inference);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    RowPrediction prediction =
        new RowPrediction(
            models(),
            StageInput.constant(Predictor.class, getOrDefault(predictor())),
            RowPrediction.Output.of(this));
    var row = functions.struct(new StageInput(this, dataset.schema()).columns());
    String all = "_" + uid.replaceAll("\\W", "_");
    Dataset<Row> result =
        dataset.withColumn(all, functions.udf(prediction, prediction.type()).apply(row));
    for (RowPrediction.Output output : prediction.outputs()) {
      result =
          result.withColumn(
              getOrDefault(output.param(this)), functions.col(all).getField(output.name()));
    }
    return result.drop(all);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return new StageInput(this, schema).withPrediction();
  }

  @Override
  public ShaplmModel copy(ParamMap extra) {
    return copyValues(new ShaplmModel(uid, saved.values(), inference), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new Writer(this);
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public ShaplmModel self() {
    return this;
  }

  private static final class Writer extends MLWriter {
    private final ShaplmModel stage;

    Writer(ShaplmModel stage) {
      this.stage = stage;
    }

    @Override
    public void saveImpl(String path) {
      new DefaultParamsWriter(stage).session(sparkSession()).saveImpl(path);
      Storage storage = new Storage(sparkSession().sparkContext().hadoopConfiguration());
      Map<String, String> stems = FileNames.distinct(stage.saved.keySet());
      stage.saved.forEach(
          (group, model) ->
              model.write(
                  storage,
                  Storage.join(
                      path, ModelFolder.NAME + "/" + stems.get(group) + SavedModel.EXTENSION)));
    }
  }

  private static final class Reader extends MLReader<ShaplmModel> {
    @Override
    public ShaplmModel load(String path) {
      ShaplmModel settings =
          new DefaultParamsReader<ShaplmModel>().session(sparkSession()).load(path);
      ModelFolder folder =
          ModelFolder.open(new Storage(sparkSession().sparkContext().hadoopConfiguration()), path);
      ShaplmModel model =
          new ShaplmModel(
              settings.uid(), folder.groups().stream().map(folder::load).toList(), Map.of());
      return settings.copyValues(model, ParamMap.empty());
    }
  }
}
