package org.shaplm.output;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.io.Column;
import org.shaplm.io.Storage;
import org.shaplm.io.TableWriter;
import org.shaplm.model.FittedModel;
import org.shaplm.model.LocalCoefficients;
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
  public record Counts(long predicted, long outside, Map<String, RangeMismatch> mismatches)
      implements Serializable {
    public Counts plus(Counts other) {
      Map<String, RangeMismatch> both = new TreeMap<>(mismatches);
      other.mismatches.forEach((name, values) -> both.merge(name, values, RangeMismatch::plus));
      return new Counts(predicted + other.predicted, outside + other.outside, both);
    }
  }

  public String file(Group group) {
    return FOLDER + "/" + group.stem() + plan.format().extension();
  }

  public Counts write(Group group) {
    FittedModel model =
        plan.models().has(group.name()) ? plan.models().load(group.name()).model() : null;
    Rows rows = new Rows(this, group, model);
    storage.write(
        Storage.join(root, file(group)),
        out -> {
          try (TableWriter table = plan.format().open(out, Column.join(given, added()))) {
            Spool.read(storage, spool, group.runs(), bytes -> rows.copy(bytes, table));
          }
        });
    return new Counts(
        rows.predicted,
        rows.outside,
        rows.watch == null ? Map.of() : rows.watch.mismatches(group.name()));
  }

  private List<Column> added() {
    List<Column> columns =
        new ArrayList<>(List.of(Column.number("prediction"), Column.flag("outside")));
    if (plan.coefficients()) {
      columns.add(Column.number("intercept"));
      for (String name : plan.columns().covariates()) {
        columns.addAll(List.of(Column.number("beta_" + name), Column.integer("cluster_" + name)));
      }
    }
    columns.add(Column.text("note"));
    columns.add(Column.flag("outside_range"));
    return columns;
  }

  private static final class Rows {
    private final PredictPlan plan;
    private final List<Column> given;
    private final Group group;
    private final @Nullable FittedModel model;
    private final double[] covariates;
    private final @Nullable RangeWatch watch;
    private long predicted;
    private long outside;

    Rows(GroupPrediction task, Group group, @Nullable FittedModel model) {
      this.plan = task.plan();
      this.given = task.given();
      this.group = group;
      this.model = model;
      covariates = new double[plan.columns().covariates().size()];
      watch = model == null ? null : new RangeWatch(model, plan.columns().covariates());
    }

    void copy(ByteBuffer bytes, TableWriter table) throws IOException {
      double x = bytes.getDouble();
      double y = bytes.getDouble();
      Arrays.setAll(covariates, k -> bytes.getDouble());
      for (Column column : given) {
        copyCell(Spool.readText(bytes), column.type(), table);
      }
      LocalCoefficients local = null;
      double value = Double.NaN;
      if (model == null || Double.isNaN(x) || Double.isNaN(y)) {
        table.missing().missing();
      } else {
        local = model.at(x, y, plan.predictor());
        value = local.predict(covariates);
        boolean beyond = model.isOutside(x, y);
        table.optional(value).flag(beyond);
        predicted += Double.isFinite(value) ? 1 : 0;
        outside += Double.isFinite(value) && beyond ? 1 : 0;
      }
      if (plan.coefficients()) {
        writeCoefficients(local, table);
      }
      if (watch != null && Double.isFinite(value)) {
        String note = watch.add(x, y, covariates);
        table.text(note).flag(!note.isEmpty()).endRow();
      } else {
        table.text(reason(x, y)).missing().endRow();
      }
    }

    private void writeCoefficients(@Nullable LocalCoefficients local, TableWriter table)
        throws IOException {
      table.optional(local == null ? Double.NaN : local.intercept());
      for (int k = 0; k < covariates.length; k++) {
        table.optional(local == null ? Double.NaN : local.beta()[k]);
        if (local == null || local.cluster().length == 0) {
          table.missing();
        } else {
          table.integer(local.cluster()[k]);
        }
      }
    }

    private String reason(double x, double y) {
      if (model == null) {
        return group.name().isEmpty()
            ? "no " + plan.columns().group()
            : "no model for " + group.name();
      }
      if (Double.isNaN(x) || Double.isNaN(y)) {
        return "no " + (Double.isNaN(x) ? plan.columns().x() : plan.columns().y());
      }
      for (int k = 0; k < covariates.length; k++) {
        if (Double.isNaN(covariates[k])) {
          return "no " + plan.columns().covariates().get(k);
        }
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
