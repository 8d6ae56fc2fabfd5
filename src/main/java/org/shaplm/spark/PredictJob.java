package org.shaplm.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.ClassCells;
import org.shaplm.io.Column;
import org.shaplm.io.FileNames;
import org.shaplm.io.FitColumns;
import org.shaplm.io.OutputFolder;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;
import org.shaplm.model.Input;
import org.shaplm.output.Group;
import org.shaplm.output.GroupPrediction;
import org.shaplm.output.Spool;
import org.shaplm.output.Words;

/** Predicts each row of a table with its group's model, and writes one file for each group. */
@Internal
public final class PredictJob {
  /** Fewer rows are predicted sooner than an embedded Spark starts. */
  private static final long ROWS_WORTH_SPARK = 500_000;

  private static final int MOST_NAMES_SHOWN = 10;

  private final SparkRuntime runtime;
  private final Storage storage;
  private final PredictPlan plan;
  private final Terminal terminal;
  private long rows;

  public PredictJob(SparkRuntime runtime, PredictPlan plan, Terminal terminal) {
    this.runtime = runtime;
    this.storage = runtime.storage();
    this.plan = plan;
    this.terminal = terminal;
  }

  /**
   * Writes every row, with a note on those that cannot be predicted.
   *
   * @return the number of groups that have no model
   */
  public int run(String input, TableDialect dialect, String output, boolean overwrite) {
    OutputFolder claim = OutputFolder.stage(storage, output, "predict", overwrite);
    claim.madeWith(plan.models());
    try (Scratch scratch = new Scratch(storage, claim.destination(), "predict")) {
      String spool = Storage.join(scratch.path(), "rows");
      List<Column> given;
      List<Group> groups;
      try (Table table = Table.open(storage, input, dialect, neededNames())) {
        given =
            IntStream.range(0, table.columns().size())
                .mapToObj(i -> new Column(table.columns().get(i), table.type(i)))
                .toList();
        groups = groups(Spool.write(storage, spool, target -> copyRows(table, target)));
        table.warnings().forEach(terminal::warning);
      }
      List<String> unknown =
          groups.stream()
              .map(Group::name)
              .filter(name -> !name.isEmpty() && !plan.models().has(name))
              .toList();
      if (groups.stream().map(Group::name).noneMatch(plan.models()::has)) {
        throw new InputException(
            groups.isEmpty()
                ? input + " has no rows."
                : "No row of "
                    + input
                    + " has a model. Its groups are "
                    + list(unknown)
                    + ", and the models are for "
                    + list(plan.models().groups())
                    + ". To predict with one of those, add --use GROUP.");
      }
      GroupPrediction task = new GroupPrediction(storage, spool, claim.path(), plan, given);
      claim.reserve(groups.stream().map(task::file).toList());
      GroupPrediction.Counts counts = predict(task, groups);
      claim.publish();
      report(counts, unknown, output);
      return unknown.size();
    }
  }

  private List<String> neededNames() {
    List<String> names = new ArrayList<>(List.of(plan.columns().x(), plan.columns().y()));
    IntStream.range(0, plan.columns().covariates().size())
        .filter(k -> !plan.terms().held().containsKey(k))
        .mapToObj(plan.columns().covariates()::get)
        .forEach(names::add);
    return names;
  }

  private void copyRows(Table table, Spool spool) throws IOException {
    FitColumns columns = plan.columns();
    int x = table.column(columns.x());
    int y = table.column(columns.y());
    List<Input> inputs = plan.terms().formula().inputs();
    Map<Integer, String> held = plan.terms().held();
    int[] source = new int[inputs.size()];
    Arrays.setAll(
        source, k -> held.containsKey(k) ? -1 : table.column(columns.covariates().get(k)));
    int group = groupColumn(table);
    String only = plan.onlyModel() == null ? plan.models().groups().get(0) : plan.onlyModel();
    double[] values = new double[2 + source.length];
    int width = table.columns().size();
    // Each class follows the cells, since its index depends on the row's model.
    String[] cells = new String[width + plan.terms().formula().classes().length];
    while (table.next()) {
      values[0] = table.number(x);
      values[1] = table.number(y);
      int next = width;
      for (int k = 0; k < source.length; k++) {
        String constant = held.get(k);
        if (inputs.get(k).isClass()) {
          cells[next++] =
              constant != null ? constant : ClassCells.level(table, source[k], inputs.get(k));
        } else {
          values[2 + k] = constant != null ? Double.parseDouble(constant) : table.number(source[k]);
        }
      }
      for (int i = 0; i < width; i++) {
        cells[i] = table.text(i);
      }
      columns.checkDegrees(table, values[0], values[1]);
      String name =
          group < 0 ? only : plan.models().has(cells[group]) ? cells[group] : table.label(group);
      spool.add(name, Spool.encode(values, cells));
      rows++;
    }
  }

  /** The column that picks each row's model, or -1 if one model serves all. */
  private int groupColumn(Table table) {
    String name = plan.columns().group();
    if (plan.onlyModel() != null) {
      return -1;
    }
    if (name != null && table.has(name)) {
      return table.column(name);
    }
    if (plan.models().groups().size() == 1) {
      return -1;
    }
    throw new InputException(
        "There are "
            + Words.count(plan.models().groups().size(), "model")
            + ", and the table has no column \""
            + name
            + "\" to choose by. Name one with --group (it has "
            + list(table.columns())
            + "), or one model with --use GROUP.");
  }

  private static List<Group> groups(Map<String, long[]> runs) {
    List<Group> groups = new ArrayList<>();
    Map<String, String> stems = FileNames.distinct(runs.keySet());
    runs.forEach(
        (name, places) ->
            groups.add(new Group(name, stems.getOrDefault(name, name), 0, 0, "", places)));
    groups.sort(Comparator.comparing(Group::name, Group::compareNames));
    return groups;
  }

  private GroupPrediction.Counts predict(GroupPrediction task, List<Group> groups) {
    if (!runtime.usesSpark() || groups.size() == 1 || rows < ROWS_WORTH_SPARK) {
      if (!runtime.isLocal()) {
        // YARN counts an application that ends before it has a context as failed.
        runtime.context();
      }
      return groups.stream().map(task::write).reduce(GroupPrediction.Counts::plus).orElseThrow();
    }
    terminal.progress(
        "Predicting "
            + Words.count(rows, "row")
            + " in "
            + Words.count(groups.size(), "group")
            + ".");
    JavaSparkContext spark = runtime.context();
    Broadcast<GroupPrediction> shared = spark.broadcast(task);
    try {
      return spark
          .parallelize(groups, groups.size())
          .map(
              group -> {
                GroupFit.requireSpool(shared.value().storage(), shared.value().spool());
                return shared.value().write(group);
              })
          .reduce(GroupPrediction.Counts::plus);
    } finally {
      SparkTrialRunner.release(spark, shared);
    }
  }

  private void report(GroupPrediction.Counts counts, List<String> unknown, String output) {
    if (!unknown.isEmpty()) {
      terminal.failure(
          "There is no model for "
              + Words.count(unknown.size(), "group")
              + ": "
              + list(unknown)
              + ".");
    }
    if (counts.predicted() < rows) {
      terminal.warning(
          Words.count(rows - counts.predicted(), "row")
              + " could not be predicted; the note column says why.");
    }
    if (counts.filled() > 0) {
      terminal.result(
          "Filled "
              + Words.count(counts.filled(), "row")
              + " from the other covariates and the stations; the filled column marks them.");
    }
    boolean grouped = plan.models().groups().size() > 1;
    counts
        .mismatches()
        .forEach((column, found) -> terminal.warning(found.warning(column, grouped)));
    if (counts.outside() > 0 && counts.outside() == counts.predicted()) {
      terminal.warning(
          "Every row lies outside the model's domain. Check whether "
              + plan.columns().x()
              + " and "
              + plan.columns().y()
              + " are swapped, or in other units than in the fit.");
    }
    terminal.result(
        "Predicted "
            + Words.count(counts.predicted(), "row")
            + (counts.outside() > 0
                ? " (" + counts.outside() + " outside the domain, so extrapolated)"
                : "")
            + ". Results are in "
            + Storage.join(output, GroupPrediction.FOLDER));
  }

  private static String list(List<String> names) {
    return String.join(", ", names.stream().limit(MOST_NAMES_SHOWN).toList())
        + (names.size() > MOST_NAMES_SHOWN ? ", ..." : "");
  }
}
