package org.shaplm.io.modelfile;

import java.util.List;
import java.util.Locale;
import org.shaplm.io.Fields;
import org.shaplm.model.Formula;
import org.shaplm.model.Formula.Factor;
import org.shaplm.model.Formula.Term;
import org.shaplm.model.Input;
import org.shaplm.model.Transform;

/** The members of a model file that hold its {@link Formula}. */
final class FormulaFields {
  private FormulaFields() {}

  static Fields of(Formula formula) {
    return new Fields()
        .put("response", formula.response().word())
        .put("inputs", formula.inputs().stream().map(FormulaFields::of).toList())
        .put("terms", formula.terms().stream().map(FormulaFields::of).toList());
  }

  private static Fields of(Input input) {
    return new Fields()
        .put("name", input.name())
        .put("kind", input.kind().name().toLowerCase(Locale.ROOT))
        .put("levels", input.levels())
        .put("optional", input.optional());
  }

  private static Fields of(Term term) {
    List<Fields> factors =
        term.factors().stream()
            .map(f -> new Fields().put("input", f.input()).put("function", f.transform().word()))
            .toList();
    return new Fields().put("name", term.name()).put("factors", factors);
  }

  static Formula formula(Fields fields) {
    return new Formula(
        constant(Transform.class, fields.text("response")),
        fields.list("inputs", Fields.class).stream().map(FormulaFields::input).toList(),
        fields.list("terms", Fields.class).stream().map(FormulaFields::term).toList());
  }

  private static Input input(Fields fields) {
    return new Input(
        fields.text("name"),
        constant(Input.Kind.class, fields.text("kind")),
        fields.list("levels", String.class),
        fields.has("optional") && fields.flag("optional"));
  }

  private static Term term(Fields fields) {
    return new Term(
        fields.text("name"),
        fields.list("factors", Fields.class).stream()
            .map(
                f ->
                    new Factor(
                        (int) f.number("input"), constant(Transform.class, f.text("function"))))
            .toList());
  }

  private static <E extends Enum<E>> E constant(Class<E> type, String word) {
    try {
      return Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("its formula has the unknown word \"" + word + "\".", e);
    }
  }
}
