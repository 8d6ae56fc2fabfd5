package org.shaplm.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.estimate.CrossValidation;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.Fields;
import org.shaplm.io.InterceptName;
import org.shaplm.model.Cluster;
import org.shaplm.model.Diagnostics;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.Fit;
import org.shaplm.model.GwrStatistics;
import org.shaplm.model.Inference;

/**
 * What is kept of a group for the tables that span all groups. It waits in a file, so the driver
 * need not hold it.
 *
 * @param summary its row of summary.csv, by column
 * @param clusters its rows of clusters.csv
 * @param printed the lines that tell a person about it
 * @param contrasts its rows of contrasts.csv
 */
@Internal
public record GroupRecord(
    Map<String, String> summary,
    List<Map<String, String>> clusters,
    List<String> printed,
    List<String> warnings,
    List<Map<String, String>> contrasts) {

  public static final List<String> CLUSTER_COLUMNS =
      List.of(
          "group",
          "covariate",
          "cluster",
          "sites",
          "rows",
          "area",
          "coefficient",
          "conditional_se",
          "conditional_lower_95",
          "conditional_upper_95");

  /** Without contrasts. */
  public GroupRecord(
      Map<String, String> summary,
      List<Map<String, String>> clusters,
      List<String> printed,
      List<String> warnings) {
    this(summary, clusters, printed, warnings, List.of());
  }

  public static GroupRecord fitted(Group group, Fit fit, @Nullable CrossValidation heldOut) {
    Map<String, String> row = start(group, "ok", "");
    row.put("rows_outside", Integer.toString(FitText.outside(fit)));
    if (fit.model().surface() instanceof FieldSurface) {
      // Where nothing may jump there is no lambda, and programs still look for its column.
      row.put("lambda", "");
    }
    fit.tuning().forEach((name, value) -> row.put(name, cell(value)));
    for (Cluster cluster : fit.clusters()) {
      row.put("clusters_" + cluster.covariate(), Integer.toString(cluster.id()));
    }
    Diagnostics diagnostics = fit.diagnostics();
    row.put("r_squared", cell(diagnostics.rSquared()));
    row.put("rmse", cell(diagnostics.rmse()));
    row.put("effective_df", cell(diagnostics.effectiveDf()));
    row.put("aicc", cell(diagnostics.aicc()));
    row.put("morans_i", cell(diagnostics.moransI()));
    if (heldOut != null) {
      row.put("cv_rmse", cell(heldOut.rmse()));
      row.put("cv_mae", cell(heldOut.mae()));
      row.put("cv_coverage", cell(heldOut.coverage()));
      row.put("cv_crps", cell(heldOut.crps()));
    }
    GwrStatistics gwr = fit.estimates().gwr();
    if (gwr != null) {
      row.put("adjusted_alpha", cell(gwr.adjustedAlpha()));
      row.put("critical_t", cell(gwr.criticalT()));
    }
    List<String> covariates = fit.model().covariates();
    for (int k = 0; k < fit.kinds().size(); k++) {
      row.put("kind_" + covariates.get(k), fit.kinds().get(k).word());
    }
    int interceptClusters = FitText.interceptClusters(fit);
    if (interceptClusters > 0) {
      row.put("clusters_" + InterceptName.among(covariates), Integer.toString(interceptClusters));
    }
    row.put("warnings", String.join(" ", fit.warnings()));
    List<Map<String, String>> clusters =
        fit.clusters().stream().map(cluster -> row(group, cluster)).toList();
    GroupRecord record =
        new GroupRecord(row, clusters, FitText.describe(group, fit, heldOut), fit.warnings());
    Inference tests = fit.inference();
    return tests == null ? record : InferenceRows.added(record, group, tests);
  }

  public static GroupRecord failed(Group group, String cause) {
    return new GroupRecord(start(group, "failed", cause), List.of(), List.of(), List.of());
  }

  public GroupRecord warning(String text) {
    List<String> all = new ArrayList<>(warnings);
    all.add(text);
    return withWarnings(all);
  }

  /** A fault of the data goes before the warnings that it may have caused. */
  public GroupRecord warningsFirst(List<String> texts) {
    return withWarnings(Stream.concat(texts.stream(), warnings.stream()).toList());
  }

  private GroupRecord withWarnings(List<String> all) {
    Map<String, String> row = new LinkedHashMap<>(summary);
    row.put("warnings", String.join(" ", all));
    return new GroupRecord(row, clusters, printed, all, contrasts);
  }

  /** With more cells in the summary, and more lines to print. */
  public GroupRecord with(Map<String, String> cells, List<String> lines) {
    Map<String, String> row = new LinkedHashMap<>(summary);
    row.putAll(cells);
    return new GroupRecord(
        row,
        clusters,
        Stream.concat(printed.stream(), lines.stream()).toList(),
        warnings,
        contrasts);
  }

  /** Adds the time of each stage, and their sum. */
  public GroupRecord timed(Map<String, Double> stages) {
    Map<String, String> row = new LinkedHashMap<>(summary);
    row.put(
        "seconds", milliseconds(stages.values().stream().mapToDouble(Double::doubleValue).sum()));
    stages.forEach(
        (stage, seconds) -> row.put("seconds_" + stage.replace(' ', '_'), milliseconds(seconds)));
    return new GroupRecord(row, clusters, printed, warnings, contrasts);
  }

  public boolean isFitted() {
    return "ok".equals(summary.get("status"));
  }

  public String cause() {
    return summary.getOrDefault("cause", "");
  }

  /** A number of the summary, or NaN if it has none. */
  public double number(String column) {
    String text = summary.getOrDefault(column, "");
    return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
  }

  Fields fields() {
    return new Fields()
        .put("summary", Fields.of(summary))
        .put("clusters", clusters.stream().map(Fields::of).toList())
        .put("printed", printed)
        .put("warnings", warnings)
        .put("contrasts", contrasts.stream().map(Fields::of).toList());
  }

  static GroupRecord of(Fields fields) {
    return new GroupRecord(
        fields.object("summary").texts(),
        rows(fields, "clusters"),
        fields.list("printed", String.class),
        fields.list("warnings", String.class),
        fields.has("contrasts") ? rows(fields, "contrasts") : List.of());
  }

  private static List<Map<String, String>> rows(Fields fields, String table) {
    return fields.list(table, Fields.class).stream().map(Fields::texts).toList();
  }

  private static Map<String, String> start(Group group, String status, String cause) {
    Map<String, String> row = new LinkedHashMap<>();
    row.put("group", group.name());
    row.put("status", status);
    row.put("cause", cause);
    row.put("file", cause.isEmpty() ? group.stem() : "");
    row.put("rows_used", Integer.toString(group.rows()));
    row.put("rows_dropped", Integer.toString(group.dropped()));
    row.put("why_dropped", group.whyDropped());
    return row;
  }

  private static Map<String, String> row(Group group, Cluster cluster) {
    List<String> cells =
        List.of(
            group.name(),
            cluster.covariate(),
            Integer.toString(cluster.id()),
            Integer.toString(cluster.sites()),
            Integer.toString(cluster.rows()),
            cell(cluster.area()),
            cell(cluster.coefficient()),
            cell(cluster.standardError()),
            cell(cluster.lower()),
            cell(cluster.upper()));
    return row(CLUSTER_COLUMNS, cells);
  }

  static Map<String, String> row(List<String> columns, List<String> cells) {
    Map<String, String> row = new LinkedHashMap<>();
    for (int i = 0; i < cells.size(); i++) {
      row.put(columns.get(i), cells.get(i));
    }
    return row;
  }

  private static String milliseconds(double seconds) {
    return cell(Math.round(1000 * seconds) / 1000.0);
  }

  static String cell(@Nullable Double value) {
    return value == null || !Double.isFinite(value) ? "" : CsvWriter.format(value);
  }
}
