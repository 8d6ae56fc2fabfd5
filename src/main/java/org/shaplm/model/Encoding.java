package org.shaplm.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.model.Formula.Factor;
import org.shaplm.model.Formula.Term;

/**
 * Turns a row's inputs into a model's covariates. An input is a number, or a class's index among
 * the levels; NaN if it is missing.
 */
@Internal
public final class Encoding {
  /** The index of a class that the fit did not see. */
  public static final int UNSEEN = -1;

  private final Formula formula;
  private final List<Column> columns = new ArrayList<>();
  private final double[][] codes;

  /** A covariate: a term, at one level if it has a class. */
  private record Column(String name, Term term, int level) {}

  public Encoding(Formula formula) {
    this.formula = formula;
    formula.terms().forEach(this::expand);
    codes =
        formula.inputs().stream()
            .map(input -> input.levels().stream().mapToDouble(input::number).toArray())
            .toArray(double[][]::new);
  }

  private void expand(Term term) {
    Factor classes = term.factors().stream().filter(this::isClass).findFirst().orElse(null);
    if (classes == null) {
      columns.add(new Column(term.name(), term, 0));
      return;
    }
    // As in R, the reference has a slope of its own only where no other term gives it one.
    List<Factor> rest = sorted(term.factors().stream().filter(factor -> !isClass(factor)));
    boolean contrast =
        rest.isEmpty()
            || formula.terms().stream()
                .anyMatch(other -> sorted(other.factors().stream()).equals(rest));
    Input input = input(classes);
    for (int level = contrast ? 1 : 0; level < input.levels().size(); level++) {
      String word = input.levels().get(level);
      boolean bare = contrast && input.kind() == Input.Kind.FLAG && word.equals("true");
      String indicator = bare ? input.name() : input.name() + "=" + word;
      String name =
          term.factors().stream()
              .map(each -> isClass(each) ? indicator : each.transform().of(input(each).name()))
              .collect(Collectors.joining(":"));
      columns.add(new Column(name, term, level));
    }
  }

  /** Factors in an order of their own, so that x:z and z:x are equal. */
  public static List<Factor> sorted(Stream<Factor> factors) {
    return factors
        .sorted(Comparator.comparingInt(Factor::input).thenComparing(Factor::transform))
        .toList();
  }

  public Formula formula() {
    return formula;
  }

  /** The covariates' names. */
  public List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  /** Whether an optional input is among a covariate's factors. */
  public boolean isOptional(int covariate) {
    return columns.get(covariate).term().factors().stream().anyMatch(f -> input(f).optional());
  }

  /** The same options, naming each covariate where they name its term. */
  public FitOptions expand(FitOptions options) {
    return options.toBuilder()
        .globalCovariates(expand(options.globalCovariates()))
        .smoothCovariates(expand(options.smoothCovariates()))
        .clusteredCovariates(expand(options.clusteredCovariates()))
        .build();
  }

  private List<String> expand(List<String> names) {
    return names.stream()
        .flatMap(
            name ->
                formula.terms().stream().noneMatch(term -> term.name().equals(name))
                    ? Stream.of(name)
                    : columns.stream()
                        .filter(column -> column.term().name().equals(name))
                        .map(Column::name))
        .toList();
  }

  /** An input's value for a class or a number given as text; empty text is missing. */
  public double value(int input, String text) {
    Input given = formula.inputs().get(input);
    if (text.isEmpty() || wasNeverSeen(given)) {
      return Double.NaN;
    }
    return given.isClass() ? given.levels().indexOf(given.level(text)) : Double.parseDouble(text);
  }

  /** An input's value for a number, which for a class is its code. */
  public double value(int input, double number) {
    if (wasNeverSeen(formula.inputs().get(input))) {
      return Double.NaN;
    }
    if (Double.isNaN(number) || !formula.inputs().get(input).isClass()) {
      return number;
    }
    for (int level = 0; level < codes[input].length; level++) {
      double code = codes[input][level];
      // A raster may hold a fraction only to single precision.
      if (number == code || (code != Math.rint(code) && number == (float) code)) {
        return level;
      }
    }
    return UNSEEN;
  }

  /** An optional class that no row had is of no use to the model, whichever it is. */
  private static boolean wasNeverSeen(Input input) {
    return input.optional() && input.isClass() && input.levels().isEmpty();
  }

  /** The inputs from numbers, texts and booleans by name. A null stands for no value. */
  double[] values(Map<String, ? extends @Nullable Object> byName) {
    double[] values = new double[formula.inputs().size()];
    for (int k = 0; k < values.length; k++) {
      Input input = formula.inputs().get(k);
      Object given = byName.get(input.name());
      if (!byName.containsKey(input.name())) {
        throw new InputException("The model needs a value for " + input.name() + ".");
      } else if (given instanceof Number number) {
        values[k] = value(k, number.doubleValue());
      } else if (given == null || input.isClass()) {
        values[k] = value(k, given == null ? "" : given.toString());
      } else {
        throw new InputException(input.name() + " must be a number, not \"" + given + "\".");
      }
      if (isFaulty(k, values[k])) {
        throw new InputException(fault(k, input.name(), String.valueOf(given)) + ".");
      }
    }
    return values;
  }

  /** The covariates; NaN where an input is missing or faulty. */
  public double[] encode(double[] inputs) {
    double[] covariates = new double[columns.size()];
    Arrays.fill(covariates, 1);
    for (int c = 0; c < covariates.length; c++) {
      Column column = columns.get(c);
      for (Factor factor : column.term().factors()) {
        double value = inputs[factor.input()];
        if (!isClass(factor)) {
          covariates[c] *= factor.transform().apply(value);
        } else {
          covariates[c] *= value == column.level() ? 1 : value >= 0 ? 0 : Double.NaN;
        }
      }
      // Adding zero makes -0.0 and 0.0 one value.
      covariates[c] += 0.0;
    }
    return covariates;
  }

  /** Whether a value is an unseen class, or lies where a term's function has no value. */
  public boolean isFaulty(int input, double value) {
    return formula.inputs().get(input).isClass() ? value < 0 : undefined(input, value) != null;
  }

  /** Why the input of this name cannot be used, given the text of its faulty value. */
  public String fault(int input, String name, String text) {
    Input given = formula.inputs().get(input);
    Transform function = given.isClass() ? null : undefined(input, Double.parseDouble(text));
    return function == null
        ? name + " is " + text + ", a class that the fit did not see"
        : name
            + " is "
            + new BigDecimal(text).stripTrailingZeros().toPlainString()
            + ", so "
            + function.of(name)
            + " has no value";
  }

  private @Nullable Transform undefined(int input, double value) {
    if (value > 0 || !Double.isFinite(value)) {
      return null;
    }
    for (Term term : formula.terms()) {
      for (Factor factor : term.factors()) {
        if (factor.input() == input && Double.isNaN(factor.transform().apply(value))) {
          return factor.transform();
        }
      }
    }
    return null;
  }

  private boolean isClass(Factor factor) {
    return input(factor).isClass();
  }

  private Input input(Factor factor) {
    return formula.inputs().get(factor.input());
  }
}
