package org.shaplm.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a model's response and covariates are made from the columns of a table: classes, functions
 * and products.
 *
 * @param response the function of the response that is fitted
 * @since 1.1
 */
public record Formula(Transform response, List<Input> inputs, List<Term> terms)
    implements Serializable {

  /** A function of the input with this index. */
  public record Factor(int input, Transform transform) implements Serializable {}

  /**
   * A product of factors, of which at most one is a class.
   *
   * @param name as the user wrote it
   */
  public record Term(String name, List<Factor> factors) implements Serializable {
    public Term {
      factors = List.copyOf(factors);
    }
  }

  public Formula {
    inputs = List.copyOf(inputs);
    terms = List.copyOf(terms);
    for (Term term : terms) {
      for (Factor factor : term.factors()) {
        if (factor.input() < 0 || factor.input() >= inputs.size()) {
          throw new IllegalArgumentException("its term " + term.name() + " has no input.");
        }
      }
    }
  }

  /** The formula that takes these numeric columns as they are. */
  public static Formula plain(List<String> names) {
    return new Formula(
        Transform.NONE,
        names.stream().map(name -> new Input(name, Input.Kind.NUMBER, List.of())).toList(),
        IntStream.range(0, names.size())
            .mapToObj(k -> new Term(names.get(k), List.of(new Factor(k, Transform.NONE))))
            .toList());
  }

  public Formula withInputs(List<Input> others) {
    return new Formula(response, others, terms);
  }

  /** The same, with the inputs of these names optional. */
  public Formula withOptional(List<String> names) {
    return withInputs(
        inputs.stream()
            .map(input -> names.contains(input.name()) ? input.asOptional() : input)
            .toList());
  }

  /** The names of the inputs that may be missing. */
  public List<String> optional() {
    return inputs.stream().filter(Input::optional).map(Input::name).toList();
  }

  /** Whether the response and the covariates are the columns themselves. */
  public boolean isPlain() {
    return equals(plain(inputs.stream().map(Input::name).toList()).withOptional(optional()));
  }

  /** The indices of the inputs that are classes. */
  public int[] classes() {
    return IntStream.range(0, inputs.size()).filter(k -> inputs.get(k).isClass()).toArray();
  }

  /** Whether a class is among a term's factors. */
  public boolean hasClass(Term term) {
    return term.factors().stream().anyMatch(factor -> inputs.get(factor.input()).isClass());
  }
}
