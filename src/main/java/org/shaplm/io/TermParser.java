package org.shaplm.io;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.model.Encoding;
import org.shaplm.model.Formula;
import org.shaplm.model.Formula.Factor;
import org.shaplm.model.Formula.Term;
import org.shaplm.model.Input;
import org.shaplm.model.Transform;

/** Reads the response and the covariates as terms. A column's own name always means that column. */
@Internal
public final class TermParser {
  private static final Pattern CALL = Pattern.compile("(?is)(log|log1p|sqrt)\\s*\\((.*)\\)");
  private static final String TERMS = "A term is a column, log(x), log1p(x), sqrt(x) or x:z.";

  private final Table table;
  private final List<String> names = new ArrayList<>();

  private record Call(String column, Transform transform) {}

  private TermParser(Table table) {
    this.table = table;
  }

  /**
   * The columns behind what the user wrote, with a formula unless they are plain numbers.
   *
   * @param table before its first row; it is read as far as is needed to tell classes from numbers
   * @param categorical columns of codes; one that no term uses becomes a term
   * @param booleansAreNumbers whether a column of the boolean type is read as 0 and 1
   */
  public static FitColumns parse(
      Table table, FitColumns written, List<String> categorical, boolean booleansAreNumbers) {
    TermParser parser = new TermParser(table);
    Call response = parser.call(written.response());
    if (response == null) {
      throw parser.unknown(written.response(), "The response is a column, log(y) or the like.");
    }
    List<Term> terms = new ArrayList<>();
    written.covariates().forEach(text -> terms.add(parser.term(text)));
    for (String name : categorical) {
      if (parser.indexOf(name) < 0) {
        terms.add(parser.term(name.strip()));
      }
    }
    List<Input> inputs = parser.inputs(categorical, booleansAreNumbers);
    Formula formula = new Formula(response.transform(), inputs, terms);
    check(formula);
    return written.of(
        response.column(),
        parser.names,
        formula.equals(Formula.plain(parser.names)) ? null : formula);
  }

  private Term term(String text) {
    List<Factor> factors = new ArrayList<>();
    String[] parts = text.split(":", -1);
    // The longest name wins, since a column's own may have a colon.
    for (int from = 0; from < parts.length; ) {
      int to = parts.length + 1;
      Call call = null;
      while (call == null && --to > from) {
        call = call(String.join(":", List.of(parts).subList(from, to)).strip());
      }
      if (call == null) {
        throw unknown(parts[from].isBlank() ? text : parts[from].strip(), TERMS);
      }
      if (indexOf(call.column()) < 0) {
        names.add(call.column());
      }
      factors.add(new Factor(indexOf(call.column()), call.transform()));
      from = to;
    }
    return new Term(text, factors);
  }

  private @Nullable Call call(String text) {
    if (table.has(text)) {
      return new Call(text, Transform.NONE);
    }
    Matcher call = CALL.matcher(text);
    return call.matches() && table.has(call.group(2))
        ? new Call(call.group(2).strip(), Transform.valueOf(call.group(1).toUpperCase(Locale.ROOT)))
        : null;
  }

  private InputException unknown(String text, String forms) {
    Matcher call = CALL.matcher(text);
    String column = call.matches() ? call.group(2).strip() : text;
    try {
      table.column(column);
    } catch (InputException absent) {
      return column.matches("(?s).*[():*^+/].*")
          ? new InputException(absent.getMessage() + " " + forms, absent)
          : absent;
    }
    return new InputException("Cannot read \"" + text + "\". " + forms);
  }

  private int indexOf(String name) {
    return names.stream().map(table::column).toList().indexOf(table.column(name));
  }

  private List<Input> inputs(List<String> categorical, boolean booleansAreNumbers) {
    int[] columns = names.stream().mapToInt(table::column).toArray();
    boolean[] asNumber = new boolean[columns.length];
    for (int k = 0; k < columns.length; k++) {
      asNumber[k] = booleansAreNumbers && table.type(columns[k]) == Column.Type.FLAG;
    }
    List<Integer> coded = categorical.stream().map(this::indexOf).toList();
    Input.Kind[] kinds = ClassCells.scan(table, columns);
    for (int k = 0; k < kinds.length; k++) {
      if (coded.contains(k)) {
        kinds[k] = kinds[k] == Input.Kind.NUMBER ? Input.Kind.CODE : kinds[k];
      } else if (asNumber[k]) {
        kinds[k] = Input.Kind.NUMBER;
      }
    }
    return IntStream.range(0, kinds.length)
        .mapToObj(k -> new Input(names.get(k), kinds[k], List.of()))
        .toList();
  }

  private static void check(Formula formula) {
    Set<List<Factor>> seen = new HashSet<>();
    for (Term term : formula.terms()) {
      if (!seen.add(Encoding.sorted(term.factors().stream()))) {
        throw new InputException(term.name() + " is named twice among the covariates.");
      }
      List<Factor> classes =
          term.factors().stream()
              .filter(factor -> formula.inputs().get(factor.input()).isClass())
              .toList();
      if (classes.size() > 1) {
        throw new InputException(
            term.name()
                + " multiplies classes by classes. Give their combinations a column of their own.");
      }
      if (!classes.isEmpty() && classes.get(0).transform() != Transform.NONE) {
        String name = formula.inputs().get(classes.get(0).input()).name();
        throw new InputException(
            term.name() + " needs numbers, and " + name + " holds classes. Name it as it is.");
      }
    }
  }
}
