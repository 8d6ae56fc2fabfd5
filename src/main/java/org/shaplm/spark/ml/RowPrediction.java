package org.shaplm.spark.ml;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.shaplm.model.FittedModel;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Prediction;
import org.shaplm.model.Predictor;

/** Predicts a row of {@link StageInput#columns}, giving one value for each column to add. */
record RowPrediction(Map<String, FittedModel> models, Predictor predictor, List<Output> outputs)
    implements UDF1<Row, @Nullable Row> {
  private static final DataType NUMBERS = DataTypes.createArrayType(DataTypes.DoubleType);

  /** The columns that a model can add. */
  enum Output {
    PREDICTION,
    ERROR,
    LOWER,
    UPPER,
    COEFFICIENTS;

    /** Those that a stage names. */
    static List<Output> of(ColumnParams<?> stage) {
      return Stream.of(values()).filter(output -> stage.isDefined(output.param(stage))).toList();
    }

    Param<String> param(ColumnParams<?> stage) {
      return switch (this) {
        case PREDICTION -> stage.predictionCol();
        case ERROR -> stage.predictionSeCol();
        case LOWER -> stage.lowerCol();
        case UPPER -> stage.upperCol();
        case COEFFICIENTS -> stage.coefficientsCol();
      };
    }

    DataType type() {
      return this != COEFFICIENTS
          ? DataTypes.DoubleType
          : new StructType()
              .add("intercept", DataTypes.DoubleType)
              .add("beta", NUMBERS)
              .add("cluster", DataTypes.createArrayType(DataTypes.IntegerType))
              .add("level", NUMBERS)
              .add("drift", NUMBERS)
              .add("cluster_intercept", DataTypes.IntegerType);
    }

    private @Nullable Object value(Prediction prediction) {
      return switch (this) {
        case PREDICTION -> prediction.value();
        case ERROR -> known(prediction.standardError());
        case LOWER -> known(prediction.lower());
        case UPPER -> known(prediction.upper());
        case COEFFICIENTS -> coefficients(prediction.coefficients());
      };
    }
  }

  /** Its fields are named after the outputs. */
  StructType type() {
    StructType type = new StructType();
    for (Output output : outputs) {
      type = type.add(output.name(), output.type());
    }
    return type;
  }

  @Override
  public @Nullable Row call(Row row) {
    FittedModel model = models.get(row.getString(0));
    double[] numbers = StageInput.numbers(row);
    if (model == null || !Arrays.stream(numbers).allMatch(Double::isFinite)) {
      return null;
    }
    double[] covariates = Arrays.copyOfRange(numbers, 2, numbers.length);
    Prediction prediction = model.prediction(numbers[0], numbers[1], predictor, covariates);
    return RowFactory.create(outputs.stream().map(output -> output.value(prediction)).toArray());
  }

  private static @Nullable Double known(double value) {
    return Double.isNaN(value) ? null : value;
  }

  private static Row coefficients(LocalCoefficients local) {
    return RowFactory.create(
        local.intercept(),
        local.beta(),
        local.cluster(),
        IntStream.range(0, local.drift().length).mapToDouble(local::level).toArray(),
        local.drift(),
        local.interceptCluster() == 0 ? null : local.interceptCluster());
  }
}
