package org.shaplm.output;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.Column;
import org.shaplm.io.ColumnNames;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.InterceptName;
import org.shaplm.io.Storage;
import org.shaplm.io.TableWriter;
import org.shaplm.io.crs.SystemText;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Forecaster;
import org.shaplm.model.LocalCoefficients;
import org.shaplm.model.Prediction;
import org.shaplm.model.Provenance;
import org.shaplm.spark.PredictPlan;

/**
 * Writes one group's predictions from the {@link Spool}, in the input's order, a run at a time.
 *
 * @param given the input's columns
 */
@Internal
public record GroupPrediction(
    Storage storage, String spool, String root, PredictPlan plan, List<Column> given)
    implements Serializable {
  public static final String FOLDER = "predictions";

  /** The mismatches go by the covariate's column. */
  public record Counts(
      long predicted, long outside, long filled, Map<String, RangeMismatch> mismatches)
      implements Serializable {
    public Counts plus(Counts other) {
      Map<String, RangeMismatch> both = new TreeMap<>(mismatches);
      other.mismatches.forEach((name, values) -> both.merge(name, values, RangeMismatch::plus));
      return new Counts(
          predicted + other.predicted, outside + other.outside, filled + other.filled, both);
    }
  }

  public String file(Group group) {
    return FOLDER + "/" + group.stem() + plan.format().extension();
  }

  public Counts write(Group group) {
    FittedModel model =
        plan.models().has(group.name()) ? plan.models().load(group.name()).model() : null;
    Rows rows = new Rows(this, group, model);
    Provenance origin = model == null ? null : model.provenance();
    String crs =
        plan.columns().geographic() ? SystemText.WGS84 : origin == null ? null : origin.crs();
    storage.write(
        Storage.join(root, file(group)),
        out -> {
          try (TableWriter table =
              plan.format().open(out, Column.join(given, added()), FOLDER, crs, i -> rows.place)) {
            Spool.read(storage, spool, group.runs(), bytes -> rows.add(bytes, table));
            rows.flush(table);
          }
        });
    return new Counts(
        rows.predicted,
        rows.outside,
        rows.filled,
        rows.watch == null ? Map.of() : rows.watch.mismatches(group.name()));
  }

  private List<Column> added() {
    List<Column> columns =
        new ArrayList<>(List.of(Column.number("prediction"), Column.flag("outside")));
    if (plan.coefficients()) {
      columns.add(Column.number("intercept"));
      for (String name : plan.slopes()) {
        columns.addAll(List.of(Column.number("beta_" + name), Column.integer("cluster_" + name)));
      }
    }
    columns.add(Column.text("note"));
    columns.add(Column.flag("outside_range"));
    Stream.of("prediction_se", "lower_95", "upper_95").map(Column::number).forEach(columns::add);
    if (plan.coefficients()) {
      List<String> names = plan.slopes();
      for (String name : names) {
        columns.addAll(List.of(Column.number("level_" + name), Column.number("drift_" + name)));
      }
      columns.add(Column.integer("cluster_" + InterceptName.among(names)));
    }
    if (plan.terms().fills()) {
      columns.add(Column.flag("filled"));
    }
    return columns;
  }

  /** The classes are by input, and empty for a number. */
  private record Row(double x, double y, double[] inputs, String[] cells, String[] classes) {}

  private static final class Rows {
    /** Rows are held until they have so many cells, and then predicted in spatial order. */
    private static final int HELD_CELLS = 1 << 19;

    private final List<Row> held = new ArrayList<>();
    private final PredictPlan plan;
    private final List<Column> given;
    private final Group group;
    private final @Nullable FittedModel model;
    private final @Nullable Forecaster forecaster;
    private final int[] classes;
    private final int slopes;

    /** The column of the stations' ids among those given, or -1. */
    private final int id;

    private final @Nullable RangeWatch watch;
    private long predicted;
    private long outside;
    private long filled;
    private double[] place = {};

    Rows(GroupPrediction task, Group group, @Nullable FittedModel model) {
      this.plan = task.plan();
      this.given = task.given();
      this.group = group;
      this.model = model;
      forecaster = model == null ? null : plan.terms().forecaster(model, plan.predictor());
      classes = plan.terms().formula().classes();
      slopes = plan.slopes().size();
      String name = plan.columns().id();
      int[] found =
          name == null
              ? new int[0]
              : ColumnNames.matches(given.stream().map(Column::name).toList(), name);
      id = found.length == 1 ? found[0] : -1;
      watch =
          model == null
              ? null
              : new RangeWatch(
                  model, plan.terms().slopes() == null ? plan.slopes() : model.covariates());
    }

    void add(ByteBuffer bytes, TableWriter table) throws IOException {
      int inputs = plan.columns().covariates().size();
      Row row =
          new Row(
              bytes.getDouble(),
              bytes.getDouble(),
              new double[inputs],
              new String[given.size()],
              new String[inputs]);
      Arrays.setAll(row.inputs(), k -> bytes.getDouble());
      Arrays.setAll(row.cells(), i -> Spool.readText(bytes));
      Arrays.fill(row.classes(), "");
      for (int k : classes) {
        row.classes()[k] = Spool.readText(bytes);
        row.inputs()[k] =
            forecaster == null ? Double.NaN : forecaster.encoding().value(k, row.classes()[k]);
      }

      held.add(row);
      if (held.size() * given.size() >= HELD_CELLS) {
        flush(table);
      }
    }

    void flush(TableWriter table) throws IOException {
      @Nullable Prediction[] predictions = new Prediction[held.size()];
      if (forecaster != null) {
        double[] x = held.stream().mapToDouble(Row::x).toArray();
        double[] y = held.stream().mapToDouble(Row::y).toArray();
        for (int i : SpatialOrder.of(x, y)) {
          String station = id < 0 ? null : held.get(i).cells()[id];
          predictions[i] = forecaster.at(station, x[i], y[i], held.get(i).inputs());
        }
      }
      for (int i = 0; i < predictions.length; i++) {
        write(held.get(i), predictions[i], table);
      }
      held.clear();
    }

    private void write(Row row, @Nullable Prediction prediction, TableWriter table)
        throws IOException {
      place = new double[] {row.x(), row.y()};
      for (int i = 0; i < given.size(); i++) {
        copyCell(row.cells()[i], given.get(i).type(), table);
      }
      boolean known = prediction != null && Double.isFinite(prediction.value());
      if (model == null || prediction == null) {
        table.missing().missing();
      } else {
        boolean beyond = model.isOutside(row.x(), row.y());
        table.optional(prediction.value()).flag(beyond);
        predicted += known ? 1 : 0;
        outside += known && beyond ? 1 : 0;
      }
      LocalCoefficients local = prediction == null ? null : prediction.coefficients();
      if (plan.coefficients()) {
        writeCoefficients(local, table);
      }
      if (watch != null && forecaster != null && prediction != null && known) {
        String far =
            watch.add(row.x(), row.y(), forecaster.own(forecaster.encoding().encode(row.inputs())));
        String gap = forecaster.isFilled(row.inputs()) ? gap(row) : "";
        table
            .text(gap + (gap.isEmpty() || far.isEmpty() ? "" : "; ") + far)
            .flag(!far.isEmpty())
            .optional(prediction.standardError());
        table.optional(prediction.lower()).optional(prediction.upper());
      } else {
        table.text(reason(row)).missing();
        table.missing().missing().missing();
      }
      if (plan.coefficients()) {
        writeParts(local, table);
      }
      if (plan.terms().fills()) {
        writeFilled(row, known, table);
      }
      table.endRow();
    }

    private void writeFilled(Row row, boolean known, TableWriter table) throws IOException {
      if (known && forecaster != null) {
        boolean gap = forecaster.isFilled(row.inputs());
        filled += gap ? 1 : 0;
        table.flag(gap);
      } else {
        table.missing();
      }
    }

    private String gap(Row row) {
      List<String> missing =
          IntStream.range(0, row.inputs().length)
              .filter(k -> Double.isNaN(row.inputs()[k]))
              .mapToObj(plan.columns().covariates()::get)
              .toList();
      return missing.isEmpty()
          ? "filled: the fit had too few rows with "
              + String.join(" or ", plan.terms().formula().optional())
          : "filled: no " + String.join(" or ", missing);
    }

    private void writeParts(@Nullable LocalCoefficients local, TableWriter table)
        throws IOException {
      if (local == null || local.interceptCluster() == 0) {
        for (int cell = 0; cell <= 2 * slopes; cell++) {
          table.missing();
        }
        return;
      }
      for (int k = 0; k < slopes; k++) {
        table.optional(local.level(k)).optional(local.drift()[k]);
      }
      table.integer(local.interceptCluster());
    }

    private void writeCoefficients(@Nullable LocalCoefficients local, TableWriter table)
        throws IOException {
      table.optional(local == null ? Double.NaN : local.intercept());
      for (int k = 0; k < slopes; k++) {
        table.optional(local == null ? Double.NaN : local.beta()[k]);
        if (local == null || local.cluster().length == 0 || local.cluster()[k] == 0) {
          table.missing();
        } else {
          table.integer(local.cluster()[k]);
        }
      }
    }

    private String reason(Row row) {
      if (forecaster == null) {
        return group.name().isEmpty()
            ? "no " + plan.columns().group()
            : "no model for " + group.name();
      }
      if (Double.isNaN(row.x()) || Double.isNaN(row.y())) {
        return "no " + (Double.isNaN(row.x()) ? plan.columns().x() : plan.columns().y());
      }
      int k = forecaster.obstacle(row.inputs());
      if (k >= 0) {
        String name = plan.columns().covariates().get(k);
        double value = row.inputs()[k];
        String text = row.classes()[k].isEmpty() ? CsvWriter.format(value) : row.classes()[k];
        return Double.isNaN(value) ? "no " + name : forecaster.encoding().fault(k, name, text);
      }

      return "the prediction is too large for a number";
    }

    private static void copyCell(String text, Column.Type type, TableWriter table)
        throws IOException {
      if (text.isEmpty() || type == Column.Type.TEXT) {
        table.text(text);
      } else if (type == Column.Type.FLAG) {
        table.flag(Boolean.parseBoolean(text));
      } else if (type == Column.Type.INTEGER) {
        table.integer(Long.parseLong(text));
      } else {
        table.optional(Double.parseDouble(text));
      }
    }
  }
}
