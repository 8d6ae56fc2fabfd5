package org.shaplm.spark.ml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.Estimators;
import org.shaplm.estimate.inference.Significance;
import org.shaplm.geometry.Outline;
import org.shaplm.io.FitColumns;
import org.shaplm.io.SavedModel;
import org.shaplm.io.Storage;
import org.shaplm.io.check.ValueCheck;
import org.shaplm.io.crs.SystemText;
import org.shaplm.io.vector.Outlines;
import org.shaplm.model.Fit;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Inference;
import org.shaplm.model.Observations;
import org.shaplm.spark.SparkTrialRunner;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fits the groups of a DataFrame one after another. */
final class FrameFit {
  private static final Logger LOG = LoggerFactory.getLogger(ShaplmRegression.class);

  /** A row's numbers are x, y, the label, the weight and then the covariates. */
  private static final int WEIGHT = 3;

  private final ShaplmRegression stage;
  private final Dataset<?> dataset;
  private final StageInput input;
  private final FitOptions options;
  private final JavaSparkContext spark;
  private final @Nullable Outline outline;

  /** Absent for no tests. */
  private final @Nullable Integer splits;

  private final Map<String, Inference> inference = new HashMap<>();

  FrameFit(ShaplmRegression stage, Dataset<?> dataset) {
    this.stage = stage;
    this.dataset = dataset;
    input = new StageInput(stage, dataset.schema());
    options = stage.options();
    boolean test = Objects.equals(stage.getOrDefault(stage.test()), true);
    splits = test ? (Integer) stage.getOrDefault(stage.splits()) : null;
    if (splits != null) {
      Significance.check(options, splits);
    }
    spark = JavaSparkContext.fromSparkContext(dataset.sparkSession().sparkContext());
    String boundary = stage.given(stage.boundary());
    Storage storage = new Storage(spark.hadoopConfiguration());
    // A stage knows no system for planar coordinates, so their outline stays as it is.
    String system =
        Objects.equals(stage.getOrDefault(stage.geographic()), true) ? SystemText.WGS84 : null;
    outline =
        boundary == null ? null : Outlines.read(storage, boundary, system, () -> true, LOG::warn);
  }

  List<SavedModel> models() {
    List<SavedModel> models = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    String group = "";
    long dropped = 0;
    for (Iterator<Row> sorted = rowsByGroup(); sorted.hasNext(); ) {
      Row row = sorted.next();
      double[] numbers = StageInput.numbers(row);
      if (row.isNullAt(0)
          || Arrays.stream(numbers).anyMatch(Double::isNaN)
          || numbers[WEIGHT] == 0) {
        dropped++;
        continue;
      }
      if (!rows.isEmpty() && !row.getString(0).equals(group)) {
        models.add(fit(group, rows));
        rows.clear();
      }
      group = row.getString(0);
      rows.add(numbers);
    }
    if (rows.isEmpty()) {
      throw new InputException(
          "There is no complete row to fit; "
              + dropped
              + " have a missing value or a weight of 0.");
    }
    if (dropped > 0) {
      LOG.warn("Dropped {} rows with a missing value or a weight of 0.", dropped);
    }
    models.add(fit(group, rows));
    return models;
  }

  /** Of the groups that {@link #models} fitted. */
  Map<String, Inference> inference() {
    return inference;
  }

  private Iterator<Row> rowsByGroup() {
    String weight = stage.given(stage.weightCol());
    var columns =
        input.columns(
            input.number(stage.getOrDefault(stage.labelCol())),
            weight == null ? functions.lit(1.0) : input.number(weight));
    Arrays.setAll(columns, i -> columns[i].as("c" + i));
    Dataset<Row> selected = dataset.select(columns);
    return (stage.isSet(stage.groupCol()) ? selected.sort("c0") : selected).toLocalIterator();
  }

  private SavedModel fit(String group, List<double[]> rows) {
    int width = rows.get(0).length;
    if (rows.stream().anyMatch(row -> row.length != width)) {
      throw new InputException("The vectors of features differ in length.");
    }
    FitColumns columns = columns(input.covariateNames(width - WEIGHT - 1));
    try {
      Observations data = observations(rows, columns);
      ValueCheck.of(data, columns.response(), Map.of())
          .forEach(warning -> LOG.warn("{}: {}", group, warning));
      Fit fit = Estimators.fit(data, outline, options, new SparkTrialRunner(spark));
      fit.warnings().forEach(warning -> LOG.warn("{}: {}", group, warning));
      if (splits != null) {
        Fit tested =
            Significance.test(fit, data, outline, options, splits, new SparkTrialRunner(spark));
        Inference tests = Objects.requireNonNull(tested.inference());
        tests.warnings().forEach(warning -> LOG.warn("{}: {}", group, warning));
        inference.put(group, tests);
      }
      return new SavedModel(group, columns, fit.model());
    } catch (InputException e) {
      throw columns.group() == null ? e : new InputException(group + ": " + e.getMessage(), e);
    }
  }

  private FitColumns columns(List<String> covariates) {
    FitColumns columns =
        new FitColumns(
            input.coordinates().get(0),
            input.coordinates().get(1),
            Objects.equals(stage.getOrDefault(stage.geographic()), true),
            stage.getOrDefault(stage.labelCol()),
            covariates,
            stage.given(stage.weightCol()),
            null,
            stage.given(stage.groupCol()));
    columns.checkOrder();
    return columns;
  }

  private static Observations observations(List<double[]> rows, FitColumns columns) {
    Observations data =
        columns.geographic()
            ? Observations.geographic(column(rows, 0), column(rows, 1), column(rows, 2))
            : Observations.planar(column(rows, 0), column(rows, 1), column(rows, 2));
    for (int k = 0; k < columns.covariates().size(); k++) {
      data = data.withCovariate(columns.covariates().get(k), column(rows, WEIGHT + 1 + k));
    }
    return data.withWeights(column(rows, WEIGHT));
  }

  private static double[] column(List<double[]> rows, int index) {
    return rows.stream().mapToDouble(row -> row[index]).toArray();
  }
}
