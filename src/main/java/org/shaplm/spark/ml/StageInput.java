package org.shaplm.spark.ml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.shaplm.InputException;

/** Finds a stage's columns in a DataFrame. Its rows are the group, then numbers or vectors. */
final class StageInput {
  /** The name of the only group when there is no group column. */
  static final String WHOLE_TABLE = "all";

  private final ColumnParams<?> params;
  private final StructType schema;

  StageInput(ColumnParams<?> params, StructType schema) {
    this.params = params;
    this.schema = schema;
  }

  static void setDefaults(ColumnParams<?> params) {
    params.setDefault(params.featuresCol(), "features");
    params.setDefault(params.predictionCol(), "prediction");
    params.setDefault(params.predictor(), "blended");
    params.setDefault(params.geographic(), false);
  }

  /** The constant that a parameter names, as the command line spells it. */
  static <E extends Enum<E>> E constant(Class<E> type, String word) {
    List<String> words =
        Arrays.stream(type.getEnumConstants())
            .map(value -> value.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    int index = words.indexOf(word.toLowerCase(Locale.ROOT).replace('_', '-'));
    if (index < 0) {
      throw new InputException("\"" + word + "\" is not one of " + String.join(", ", words) + ".");
    }
    return type.getEnumConstants()[index];
  }

  /** The numbers of a row after its group, with vectors spread out and NaN for null. */
  static double[] numbers(Row row) {
    double[] numbers = new double[0];
    for (int i = 1; i < row.length(); i++) {
      double[] more =
          row.get(i) instanceof Vector vector
              ? vector.toArray()
              : new double[] {row.isNullAt(i) ? Double.NaN : row.getDouble(i)};
      numbers = Arrays.copyOf(numbers, numbers.length + more.length);
      System.arraycopy(more, 0, numbers, numbers.length - more.length, more.length);
    }
    return numbers;
  }

  /** The group, the two coordinates, the {@code others} and then the covariates. */
  Column[] columns(Column... others) {
    List<Column> columns = new ArrayList<>();
    columns.add(
        params.isSet(params.groupCol())
            ? column(field(params.getOrDefault(params.groupCol()))).cast(DataTypes.StringType)
            : functions.lit(WHOLE_TABLE));
    coordinates().forEach(name -> columns.add(number(name)));
    columns.addAll(List.of(others));
    if (params.isSet(params.covariateCols())) {
      Arrays.stream(params.getOrDefault(params.covariateCols()))
          .map(this::number)
          .forEach(columns::add);
    } else {
      columns.add(column(features()));
    }
    return columns.toArray(Column[]::new);
  }

  List<String> coordinates() {
    if (!params.isSet(params.coordinateCols())
        || params.getOrDefault(params.coordinateCols()).length != 2) {
      throw new InputException("Name the two coordinate columns, with setCoords or setLonLat.");
    }
    return List.of(params.getOrDefault(params.coordinateCols()));
  }

  /** A vector's entries have the names that VectorAssembler gave them, or else their numbers. */
  List<String> covariateNames(int count) {
    if (params.isSet(params.covariateCols())) {
      return List.of(params.getOrDefault(params.covariateCols()));
    }
    AttributeGroup group = AttributeGroup.fromStructField(features());
    Attribute[] attributes =
        group.attributes().isDefined() ? group.attributes().get() : new Attribute[0];
    List<String> names = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      boolean named = k < attributes.length && attributes[k].name().isDefined();
      names.add(named ? attributes[k].name().get() : features().name() + "_" + k);
    }
    return names;
  }

  Column number(String name) {
    StructField field = field(name);
    if (!(field.dataType() instanceof NumericType)) {
      throw new InputException(
          "The column "
              + name
              + " must be numeric, but is "
              + field.dataType().simpleString()
              + ".");
    }
    return column(field).cast(DataTypes.DoubleType);
  }

  /** Checks the columns, and adds those of the prediction. */
  StructType withPrediction() {
    columns();
    StructType all = schema;
    for (RowPrediction.Output output : RowPrediction.Output.of(params)) {
      String param = output.param(params).name();
      String name = params.getOrDefault(output.param(params));
      if (List.of(all.fieldNames()).contains(name)) {
        String setter = "set" + Character.toUpperCase(param.charAt(0)) + param.substring(1);
        throw new InputException(
            "The column " + name + " exists already; choose another with " + setter + ".");
      }
      all = all.add(name, output.type(), true);
    }
    return all;
  }

  private StructField features() {
    StructField field = field(params.getOrDefault(params.featuresCol()));
    if (!field.dataType().equals(SQLDataTypes.VectorType())) {
      throw new InputException(
          "The column "
              + field.name()
              + " must be a vector. For numeric columns, use setCovariateCols.");
    }
    return field;
  }

  private StructField field(String name) {
    return Arrays.stream(schema.fields())
        .filter(field -> field.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "There is no column \""
                        + name
                        + "\". The columns are: "
                        + String.join(", ", schema.fieldNames())
                        + "."));
  }

  private static Column column(StructField field) {
    return functions.col("`" + field.name().replace("`", "``") + "`");
  }
}
