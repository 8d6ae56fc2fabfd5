package org.shaplm.output;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.shaplm.Internal;
import org.shaplm.geometry.Points;
import org.shaplm.io.Column;
import org.shaplm.io.FitColumns;
import org.shaplm.io.InterceptName;
import org.shaplm.io.TableFormat;
import org.shaplm.io.TableWriter;
import org.shaplm.io.crs.SystemText;
import org.shaplm.io.vector.GeoPackage;
import org.shaplm.model.Estimates;
import org.shaplm.model.Fit;
import org.shaplm.model.GwrStatistics;
import org.shaplm.model.Observations;
import org.shaplm.report.ClusterFeatures;
import org.shaplm.spark.FitPlan;

/** Writes a group's estimates, one row for each observation. */
@Internal
public final class EstimatesTable {
  private final List<Column> given = new ArrayList<>();
  private final List<Column> added = new ArrayList<>();
  private final List<Cell> cells = new ArrayList<>();

  private interface Cell {
    void write(TableWriter table, int row) throws IOException;
  }

  private EstimatesTable() {}

  /** A GeoPackage holds the clusters too, as a second layer. */
  public static void write(OutputStream out, FitPlan plan, Group group, GroupRows rows, Fit fit)
      throws IOException {
    EstimatesTable layout = new EstimatesTable();
    Estimates estimates = padded(fit);
    layout.addInput(plan.columns().asWritten(), group, rows);
    layout.addEstimates(rows.data().covariateNames(), estimates);
    layout.addParts(rows.data().covariateNames(), estimates);
    if (!plan.columns().terms().optional().isEmpty()) {
      boolean[] filled = rows.filled(fit.model());
      layout.added.add(Column.flag("filled"));
      layout.cells.add((table, row) -> table.flag(filled[row]));
    }
    layout.addIntervals(rows.data().covariateNames(), estimates);
    if (estimates.gwr() != null) {
      layout.addGwr(rows.data().covariateNames(), estimates.gwr());
    }
    List<Column> columns = Column.join(layout.given, layout.added);
    if (plan.format() != TableFormat.GPKG) {
      layout.writeRows(plan.format().open(out, columns), group.rows());
      return;
    }
    boolean degrees = plan.columns().geographic();
    try (GeoPackage file = new GeoPackage(degrees ? SystemText.WGS84 : plan.crs())) {
      Points sites = rows.data().points();
      layout.writeRows(
          file.points("estimates", columns, i -> new double[] {sites.x()[i], sites.y()[i]}),
          group.rows());
      ClusterFeatures.addTo(file, group.name(), fit);
      file.writeTo(out);
    }
  }

  private void writeRows(TableWriter table, int count) throws IOException {
    try (table) {
      for (int row = 0; row < count; row++) {
        for (Cell cell : cells) {
          cell.write(table, row);
        }
        table.endRow();
      }
    }
  }

  /** An optional covariate that a group could not use keeps its columns, empty. */
  private static Estimates padded(Fit fit) {
    Estimates own = fit.estimates();
    int[] source =
        fit.model().given().stream().mapToInt(fit.model().covariates()::indexOf).toArray();
    if (source.length == own.beta().length) {
      return own;
    }
    double[] none = new double[own.fitted().length];
    Arrays.fill(none, Double.NaN);
    UnaryOperator<double[][]> pad =
        columns ->
            Arrays.stream(source)
                .mapToObj(k -> k < 0 || k >= columns.length ? none : columns[k])
                .toArray(double[][]::new);
    return new Estimates(
        own.fitted(),
        own.residual(),
        own.intercept(),
        pad.apply(own.beta()),
        Arrays.stream(source)
            .mapToObj(k -> k < 0 ? new int[none.length] : own.cluster()[k])
            .toArray(int[][]::new),
        pad.apply(own.averaged()),
        pad.apply(own.certainty()),
        pad.apply(own.standardError()),
        own.outside(),
        pad.apply(own.level()),
        pad.apply(own.drift()),
        own.interceptCluster(),
        pad.apply(own.lower()),
        pad.apply(own.upper()),
        null);
  }

  private void addInput(FitColumns columns, Group group, GroupRows rows) {
    if (columns.id() != null) {
      given.add(Column.text(columns.id()));
      cells.add((table, row) -> table.text(rows.ids().get(row)));
    }
    if (columns.group() != null) {
      given.add(Column.text(columns.group()));
      cells.add((table, row) -> table.text(group.name()));
    }
    Observations data = rows.data();
    addNumbers(given, columns.x(), data.points().x());
    addNumbers(given, columns.y(), data.points().y());
    addNumbers(given, columns.response(), data.response());
  }

  private void addEstimates(List<String> covariates, Estimates estimates) {
    addNumbers(added, "fitted", estimates.fitted());
    addNumbers(added, "residual", estimates.residual());
    addNumbers(added, "intercept", estimates.intercept());
    for (int k = 0; k < covariates.size(); k++) {
      String name = covariates.get(k);
      addNumbers(added, "beta_" + name, estimates.beta()[k]);
      if (estimates.cluster().length > 0) {
        int[] cluster = estimates.cluster()[k];
        added.add(Column.integer("cluster_" + name));
        cells.add((table, row) -> writeCluster(table, cluster[row]));
      }
      if (estimates.averaged().length > 0) {
        addNumbers(added, "averaged_" + name, estimates.averaged()[k]);
      }
      if (estimates.certainty().length > 0) {
        addNumbers(added, "certainty_" + name, estimates.certainty()[k]);
      }
      if (estimates.standardError().length > 0 && estimates.lower().length == 0) {
        // Infinite where the neighbourhood does not determine the slope.
        double[] error = estimates.standardError()[k];
        added.add(Column.number("se_" + name));
        cells.add((table, row) -> table.optional(error[row]));
      }
    }
    added.add(Column.flag("outside"));
    cells.add((table, row) -> table.flag(estimates.outside()[row]));
  }

  /** These go last, so that the columns of release 1.0 keep their places. */
  private void addParts(List<String> covariates, Estimates estimates) {
    for (int k = 0; k < estimates.level().length; k++) {
      addNumbers(added, "level_" + covariates.get(k), estimates.level()[k]);
      addNumbers(added, "drift_" + covariates.get(k), estimates.drift()[k]);
    }
    if (estimates.interceptCluster().length > 0) {
      added.add(Column.integer("cluster_" + InterceptName.among(covariates)));
      cells.add((table, row) -> table.integer(estimates.interceptCluster()[row]));
    }
  }

  /** After all others, for the same reason. */
  private void addIntervals(List<String> covariates, Estimates estimates) {
    for (int k = 0; k < estimates.lower().length; k++) {
      addNumbers(added, "se_" + covariates.get(k), estimates.standardError()[k]);
      addNumbers(added, "lower_" + covariates.get(k), estimates.lower()[k]);
      addNumbers(added, "upper_" + covariates.get(k), estimates.upper()[k]);
    }
  }

  private void addGwr(List<String> covariates, GwrStatistics gwr) {
    String intercept = InterceptName.among(covariates);
    addNumbers(added, "se_" + intercept, gwr.interceptError());
    addTest(intercept, gwr.interceptT(), gwr);
    for (int k = 0; k < covariates.size(); k++) {
      addTest(covariates.get(k), gwr.t()[k], gwr);
    }
    addNumbers(added, "local_r_squared", gwr.localRSquared());
  }

  private void addTest(String name, double[] t, GwrStatistics gwr) {
    addNumbers(added, "t_" + name, t);
    added.add(Column.flag("significant_" + name));
    cells.add(
        (table, row) -> {
          if (Double.isNaN(t[row])) {
            table.missing();
          } else {
            table.flag(gwr.isSignificant(t[row]));
          }
        });
  }

  private void addNumbers(List<Column> columns, String name, double[] values) {
    columns.add(Column.number(name));
    cells.add((table, row) -> table.optional(values[row]));
  }

  private static void writeCluster(TableWriter table, int id) throws IOException {
    if (id == 0) {
      table.missing();
    } else {
      table.integer(id);
    }
  }
}
