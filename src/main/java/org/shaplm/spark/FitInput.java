package org.shaplm.spark;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.codec.digest.MurmurHash3;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.ClassCells;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.FileNames;
import org.shaplm.io.FitColumns;
import org.shaplm.io.MissingValues;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.check.PooledTimes;
import org.shaplm.model.Encoding;
import org.shaplm.model.Formula;
import org.shaplm.model.Input;
import org.shaplm.model.Transform;
import org.shaplm.output.Group;
import org.shaplm.output.GroupRows;
import org.shaplm.output.Spool;
import org.shaplm.output.Words;

/** Reads the table of a fit into a {@link Spool}, counting the rows that cannot be used. */
final class FitInput {
  private final Table table;
  private final FitColumns columns;
  private final boolean orderMatters;
  private final int[] numeric;
  private final int idColumn;
  private final int groupColumn;
  private final double[] values;
  private final Formula formula;
  private final Encoding encoding;
  private final int[] classes;
  private final boolean[] optional;
  private final List<ClassCensus> censuses;

  /** The row's id, and then its classes. */
  private final String[] texts;

  private final Map<String, Tally> tallies = new HashMap<>();
  private final PooledTimes times;
  private final boolean pooled;
  private final @Nullable PeriodLabels periods;
  private final @Nullable RowPlaces places;
  private long ungrouped;
  private long digest;
  private boolean anyGap;

  /**
   * The groups of a table, in the order of their names.
   *
   * @param digest a hash of the rows that does not depend on their spelling, nor on their order
   *     unless that decides the folds
   * @param columns with the classes of all groups
   * @param periods by group; empty unless {@code --pool-by} fixes them
   */
  record Contents(
      List<Group> groups,
      long digest,
      List<String> warnings,
      FitColumns columns,
      Map<String, String> periods) {}

  private static final class Tally {
    private final int[] missing;
    private final long salt;
    private int rows;
    private int weightless;

    Tally(String name, int columns) {
      missing = new int[columns];
      salt = MurmurHash3.hash128x64(("/" + name).getBytes(StandardCharsets.UTF_8))[0] | 1;
    }
  }

  private FitInput(Table table, FitPlan plan, @Nullable RowPlaces places) {
    this.table = table;
    this.places = places;
    columns = plan.columns();
    orderMatters = plan.folds() > 0 && plan.foldsByRow();
    numeric = columns.numeric().stream().mapToInt(table::column).toArray();
    idColumn = columns.id() == null ? -1 : table.column(columns.id());
    groupColumn = columns.group() == null ? -1 : table.column(columns.group());
    values = new double[numeric.length];
    times = new PooledTimes(table, columns);
    String by = plan.pool();
    pooled = by != null;
    periods = by == null || by.isEmpty() ? null : new PeriodLabels(table, by);
    formula = columns.terms();
    encoding = new Encoding(formula);
    classes = formula.classes();
    censuses =
        Arrays.stream(classes).mapToObj(k -> new ClassCensus(formula.inputs().get(k))).toList();
    texts = new String[1 + classes.length];
    optional = new boolean[numeric.length];
    for (int k = 0; k < formula.inputs().size(); k++) {
      optional[GroupRows.FIRST_COVARIATE + k] = formula.inputs().get(k).optional();
    }
  }

  static Contents read(
      Table table, FitPlan plan, Storage storage, String spool, @Nullable RowPlaces places) {
    FitInput input = new FitInput(table, plan, places);
    return input.contents(Spool.write(storage, spool, input::copyRows));
  }

  private void copyRows(Spool spool) throws IOException {
    for (int number = 0; table.next(); number++) {
      String name = groupColumn < 0 ? Spool.WHOLE_TABLE : table.label(groupColumn);
      if (name.isEmpty()) {
        ungrouped++;
        continue;
      }
      Tally tally = tallies.computeIfAbsent(name, unused -> new Tally(name, numeric.length));
      if (periods != null) {
        periods.add(table, name);
      }
      if (readValues(tally)) {
        texts[0] = idColumn < 0 ? "" : table.text(idColumn);
        for (int c = 0; c < classes.length; c++) {
          if (!texts[1 + c].isEmpty()) {
            censuses.get(c).add(name, texts[1 + c], table);
          }
        }
        byte[] row = Spool.encode(values, texts);
        spool.add(name, row);
        times.add(name, values[0], values[1]);
        digest +=
            MurmurHash3.hash128x64(row)[0] * tally.salt * (orderMatters ? 2L * tally.rows + 1 : 1);
        tally.rows++;
        if (places != null) {
          places.add(name, number);
        }
      } else {
        spool.declare(name);
        digest += tally.salt;
      }
    }
  }

  /** Whether the row can be used; if not, it is counted under the first reason. */
  private boolean readValues(Tally tally) {
    int firstMissing = -1;
    for (int i = 0; i < numeric.length; i++) {
      values[i] = read(i);
      firstMissing = firstMissing < 0 && Double.isNaN(values[i]) && !optional[i] ? i : firstMissing;
    }
    columns.checkDegrees(table, values[0], values[1]);
    double weight = columns.weight() == null ? 1 : values[values.length - 1];
    if (weight < 0) {
      throw new InputException(
          table.where() + ": the weight " + columns.weight() + " is negative.");
    }
    if (firstMissing >= 0) {
      tally.missing[firstMissing]++;
    } else if (weight == 0) {
      tally.weightless++;
    }
    boolean usable = firstMissing < 0 && weight > 0;
    if (usable && columns.formula() != null) {
      checkFunctions();
      anyGap = anyGap || Arrays.stream(values).anyMatch(Double::isNaN);
    }
    return usable;
  }

  /** A class goes among the texts, and its number only says whether it is missing. */
  private double read(int column) {
    int c = Arrays.binarySearch(classes, column - GroupRows.FIRST_COVARIATE);
    if (c < 0) {
      // Adding zero makes -0.0 and 0.0 one value.
      return table.number(numeric[column]) + 0.0;
    }
    texts[1 + c] = ClassCells.level(table, numeric[column], formula.inputs().get(classes[c]));
    return texts[1 + c].isEmpty() ? Double.NaN : 0;
  }

  private void checkFunctions() {
    double response = values[GroupRows.RESPONSE];
    Transform function = formula.response();
    if (Double.isNaN(function.apply(response))) {
      String name = columns.response();
      throw undefined(
          name
              + " is "
              + CsvWriter.format(response)
              + ", so "
              + function.of(name)
              + " has no value",
          name,
          response);
    }
    for (int k = 0; k < columns.covariates().size(); k++) {
      double value = values[GroupRows.FIRST_COVARIATE + k];
      if (encoding.isFaulty(k, value)) {
        String name = columns.covariates().get(k);
        throw undefined(encoding.fault(k, name, CsvWriter.format(value)), name, value);
      }
    }
  }

  private InputException undefined(String fault, String column, double value) {
    return new InputException(
        table.where()
            + ": "
            + fault
            + ". "
            + (value == 0 ? "Use log1p or sqrt, which take 0" : "Fit the column as it is")
            + ", or if that means no value add "
            + MissingValues.option(column, CsvWriter.format(value))
            + ".");
  }

  private int slopes(String group) {
    Formula own = withClasses(census -> pooled ? census.ofAll() : census.of(group));
    return columns.formula() == null ? 0 : new Encoding(own).names().size();
  }

  private Formula withClasses(Function<ClassCensus, Input> seen) {
    List<Input> inputs = new ArrayList<>(formula.inputs());
    for (int c = 0; c < classes.length; c++) {
      inputs.set(classes[c], seen.apply(censuses.get(c)));
    }
    return formula.withInputs(inputs);
  }

  private Contents contents(Map<String, long[]> runs) {
    List<Group> groups = new ArrayList<>();
    FileNames.distinct(tallies.keySet())
        .forEach(
            (name, stem) -> {
              Tally tally = Objects.requireNonNull(tallies.get(name));
              int dropped = Arrays.stream(tally.missing).sum() + tally.weightless;
              groups.add(
                  new Group(
                      name,
                      stem,
                      tally.rows,
                      dropped,
                      reasons(tally),
                      runs.getOrDefault(name, new long[0]),
                      slopes(name)));
            });
    groups.sort(Comparator.comparing(Group::name, Group::compareNames));
    List<String> warnings = new ArrayList<>(table.warnings());
    times.warning().ifPresent(warnings::add);
    censuses.forEach(census -> warnings.addAll(census.warnings(pooled)));
    if (!anyGap && !formula.optional().isEmpty()) {
      warnings.add(
          "No row lacks "
              + String.join(" or ", formula.optional())
              + ". If prepare dropped the stations under cloud, run it with --keep-missing, so that"
              + " they inform the fit.");
    }
    if (ungrouped > 0) {
      warnings.add(
          "Dropped " + Words.count(ungrouped, "row") + " with no " + columns.group() + ".");
    }
    if (columns.looksGeographic()) {
      warnings.add(
          "--coords treats "
              + columns.x()
              + " and "
              + columns.y()
              + " as planar. For degrees, use --lonlat.");
    }
    Map<String, String> labels = periods == null ? Map.of() : periods.labels();
    return new Contents(
        groups,
        digest + ungrouped + (periods == null ? 0 : periods.digest()),
        warnings,
        classes.length == 0 ? columns : columns.with(withClasses(ClassCensus::ofAll)),
        labels);
  }

  private String reasons(Tally tally) {
    List<String> reasons = new ArrayList<>();
    for (int i = 0; i < numeric.length; i++) {
      if (tally.missing[i] > 0) {
        reasons.add(tally.missing[i] + " with no " + columns.numeric().get(i));
      }
    }
    if (tally.weightless > 0) {
      reasons.add(tally.weightless + " with a weight of 0");
    }
    return String.join(", ", reasons);
  }
}
