package org.shaplm.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.shaplm.Internal;
import org.shaplm.estimate.CrossValidation;
import org.shaplm.io.FitColumns;
import org.shaplm.io.Storage;
import org.shaplm.model.Encoding;
import org.shaplm.model.FitOptions;
import org.shaplm.model.FittedModel;
import org.shaplm.model.Formula;
import org.shaplm.model.Input;
import org.shaplm.model.Observations;

/**
 * One group's rows, sorted by id and then by value, so that no output depends on the input's order.
 *
 * @param data the terms, ready to be fitted
 * @param position each row's place among the group's rows in the input, counted from 0
 * @param columns with the classes that this group has
 * @param values by {@link FitColumns#numeric} and row, as read; a class as its index
 */
@Internal
public record GroupRows(
    List<String> ids, Observations data, int[] position, FitColumns columns, double[][] values) {
  /** Places among {@link FitColumns#numeric}. */
  public static final int RESPONSE = 2;

  public static final int FIRST_COVARIATE = 3;

  public static GroupRows read(Storage storage, String spool, Group group, FitColumns columns) {
    return read(storage, spool, group, columns, false);
  }

  /** With all the classes that the columns list, whether or not this group has them. */
  public static GroupRows readWithClasses(
      Storage storage, String spool, Group group, FitColumns columns) {
    return read(storage, spool, group, columns, true);
  }

  private static GroupRows read(
      Storage storage, String spool, Group group, FitColumns columns, boolean listed) {
    double[][] values = new double[columns.numeric().size()][group.rows()];
    int[] classes = columns.terms().classes();
    String[][] levels = new String[classes.length][group.rows()];
    Map<String, String> known = new HashMap<>();
    List<String> ids = new ArrayList<>(group.rows());
    Spool.read(
        storage,
        spool,
        group.runs(),
        rows -> {
          int row = ids.size();
          for (double[] column : values) {
            column[row] = rows.getDouble();
          }
          ids.add(Spool.readText(rows));
          for (String[] column : levels) {
            column[row] = known.computeIfAbsent(Spool.readText(rows), text -> text);
          }
        });
    List<Input> inputs = new ArrayList<>(columns.terms().inputs());
    for (int c = 0; c < classes.length; c++) {
      String[] column = levels[c];
      Set<String> seen = new HashSet<>(Arrays.asList(column));
      seen.remove("");
      Input input = listed ? inputs.get(classes[c]) : inputs.get(classes[c]).seeing(seen);
      inputs.set(classes[c], input);
      Arrays.setAll(
          values[FIRST_COVARIATE + classes[c]],
          i -> column[i].isEmpty() ? Double.NaN : input.levels().indexOf(column[i]));
    }
    return sorted(
        ids,
        values,
        classes.length == 0 ? columns : columns.with(columns.terms().withInputs(inputs)));
  }

  private static GroupRows sorted(List<String> ids, double[][] values, FitColumns columns) {
    int[] order =
        IntStream.range(0, ids.size())
            .boxed()
            .sorted((a, b) -> compare(ids, values, a, b))
            .mapToInt(Integer::intValue)
            .toArray();
    double[][] sorted = new double[values.length][];
    Arrays.setAll(sorted, k -> Arrays.stream(order).mapToDouble(row -> values[k][row]).toArray());
    List<String> names = Arrays.stream(order).mapToObj(ids::get).toList();
    return new GroupRows(
        names, observations(sorted, columns).withIds(names), order, columns, sorted);
  }

  /** Observations from one array for each of {@link FitColumns#numeric}. */
  static Observations observations(double[][] values, FitColumns columns) {
    Formula formula = columns.terms();
    Encoding encoding = new Encoding(formula);
    List<String> names = encoding.names();
    double[][] covariates = new double[names.size()][values[0].length];
    double[] inputs = new double[formula.inputs().size()];
    for (int row = 0; row < values[0].length; row++) {
      for (int k = 0; k < inputs.length; k++) {
        inputs[k] = values[FIRST_COVARIATE + k][row];
      }
      double[] terms = encoding.encode(inputs);
      for (int k = 0; k < terms.length; k++) {
        covariates[k][row] = terms[k];
      }
    }
    Observations data =
        placed(
            values,
            Arrays.stream(values[RESPONSE]).map(formula.response()::apply).toArray(),
            columns);
    for (int k = 0; k < covariates.length; k++) {
      data =
          encoding.isOptional(k)
              ? data.withOptionalCovariate(names.get(k), covariates[k])
              : data.withCovariate(names.get(k), covariates[k]);
    }
    return columns.weight() == null ? data : data.withWeights(values[values.length - 1]);
  }

  private static Observations placed(double[][] values, double[] response, FitColumns columns) {
    return columns.geographic()
        ? Observations.geographic(values[0], values[1], response)
        : Observations.planar(values[0], values[1], response);
  }

  /** The response and the numeric covariates as the table has them. */
  public Observations measured() {
    Observations measured = placed(values, values[RESPONSE], columns).withIds(ids);
    List<Input> inputs = columns.terms().inputs();
    for (int k = 0; k < inputs.size(); k++) {
      if (!inputs.get(k).isClass()) {
        measured =
            measured.withOptionalCovariate(inputs.get(k).name(), values[FIRST_COVARIATE + k]);
      }
    }
    return measured;
  }

  /** Whether each row's fitted value does without an optional input. */
  public boolean[] filled(FittedModel model) {
    boolean[] filled = new boolean[data.size()];
    Arrays.fill(filled, model.covariates().size() < data.covariateCount());
    for (double[] column : values) {
      for (int row = 0; row < filled.length; row++) {
        filled[row] |= Double.isNaN(column[row]);
      }
    }
    return filled;
  }

  /** Options that name terms, as they apply to this group's covariates. */
  public FitOptions options(FitOptions ofTerms) {
    return new Encoding(columns.terms()).expand(ofTerms);
  }

  /** The same folds, but a class that lies within one of them is never held out. */
  public int[] keepingClasses(int[] folds) {
    int[] kept = folds.clone();
    for (int k : columns.terms().classes()) {
      double[] index = values[FIRST_COVARIATE + k];
      for (int level = 0; level < columns.terms().inputs().get(k).levels().size(); level++) {
        int wanted = level;
        int[] rows = IntStream.range(0, folds.length).filter(i -> index[i] == wanted).toArray();
        if (Arrays.stream(rows).allMatch(row -> folds[row] == folds[rows[0]])) {
          Arrays.stream(rows).forEach(row -> kept[row] = CrossValidation.NEVER_HELD_OUT);
        }
      }
    }
    return kept;
  }

  private static int compare(List<String> ids, double[][] values, int a, int b) {
    int order = Group.compareNames(ids.get(a), ids.get(b));
    for (int i = 0; order == 0 && i < values.length; i++) {
      order = Double.compare(values[i][a], values[i][b]);
    }
    return order;
  }
}
