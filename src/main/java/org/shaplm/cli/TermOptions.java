package org.shaplm.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.shaplm.InputException;
import org.shaplm.estimate.fill.Filling;
import org.shaplm.io.FitColumns;
import org.shaplm.io.Table;
import org.shaplm.io.TermParser;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Formula;
import org.shaplm.model.Input;
import org.shaplm.model.Method;
import org.shaplm.model.Preset;
import picocli.CommandLine.Option;

/** The options of a fit that say what its covariates are. */
final class TermOptions {
  @Option(
      names = "--categorical",
      paramLabel = "COL",
      split = ",",
      description =
          "Covariates whose numbers are codes for classes. Text and true/false need none.")
  List<String> categorical = new ArrayList<>();

  @Option(
      names = "--reference",
      paramLabel = "COL=CLASS",
      description = "The class that the others are compared with. Default: the first in order.")
  List<String> references = new ArrayList<>();

  @Option(
      names = "--varying",
      paramLabel = "COL",
      split = ",",
      description = "Classes whose effects may drift and jump. Default: one effect everywhere.")
  List<String> varying = new ArrayList<>();

  @Option(
      names = "--fill",
      paramLabel = "COL",
      split = ",",
      description =
          "Covariates that may be missing, as under cloud. Rows without them are still fitted, and"
              + " predict fills those rows and pixels.")
  List<String> fill = new ArrayList<>();

  /** The table's columns behind those that the user wrote. */
  FitColumns resolve(Table table, FitColumns written, ModelOptions model) {
    // The estimators of release 1.0 keep its numbers, and it read Parquet's booleans as 0 and 1.
    boolean released = model.method != Method.SHAPLM || model.preset != Preset.AUTO;
    FitColumns columns = TermParser.parse(table, written, categorical, released);
    List<Input> inputs = new ArrayList<>(columns.terms().inputs());
    for (String entry : references) {
      Assignment reference = Assignment.of("--reference", entry, columns);
      Input input = inputs.get(reference.input());
      if (!input.isClass()) {
        throw new InputException(
            "--reference names "
                + input.name()
                + ", which holds numbers. If they are codes, add --categorical "
                + input.name()
                + ".");
      }
      if (!input.levels().isEmpty()) {
        throw new InputException("--reference is given twice for " + input.name() + ".");
      }
      inputs.set(reference.input(), input.seeing(List.of(input.level(reference.value()))));
    }
    for (String name : fill) {
      String column = columns.covariate(name);
      if (column == null) {
        throw new InputException(
            "--fill names '"
                + name
                + "', which is not among the covariates' columns "
                + columns.covariates()
                + ". Add it to --covariates.");
      }
      int k = columns.covariates().indexOf(column);
      inputs.set(k, inputs.get(k).asOptional());
    }
    return references.isEmpty() && fill.isEmpty()
        ? columns
        : columns.with(columns.terms().withInputs(inputs));
  }

  /** The options, with one effect everywhere for each term of classes that has no other kind. */
  FitOptions withGlobalClasses(FitOptions options, FitColumns columns) {
    if (!fill.isEmpty()) {
      Filling.requireFields(options);
    }
    List<String> free = new ArrayList<>(options.smoothCovariates());
    free.addAll(options.clusteredCovariates());
    List<String> global = new ArrayList<>(options.globalCovariates());
    for (String name : varying) {
      String term = Objects.requireNonNullElse(columns.asWritten().covariate(name), name);
      if (free.contains(term) || global.contains(term)) {
        throw new InputException(
            "'" + term + "' is given two kinds. Leave it out of --varying, or out of the other.");
      }
      free.add(term);
    }
    Formula formula = columns.terms();
    formula.terms().stream()
        .filter(term -> formula.hasClass(term) && options.method() != Method.GWR)
        .map(Formula.Term::name)
        .filter(name -> !free.contains(name) && !options.globalCovariates().contains(name))
        .forEach(global::add);
    return options.toBuilder().globalCovariates(global).build();
  }
}
