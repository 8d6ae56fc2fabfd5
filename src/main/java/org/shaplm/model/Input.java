package org.shaplm.model;

import java.io.Serializable;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A column from which the terms of a {@link Formula} are made.
 *
 * @param levels the classes that were fitted, the reference first. Before a fit, only the reference
 *     that is wanted, if any.
 * @param optional whether rows and pixels that lack it are fitted and predicted all the same
 * @since 1.1
 */
public record Input(String name, Kind kind, List<String> levels, boolean optional)
    implements Serializable {
  private static final Pattern NUMERAL =
      Pattern.compile("[+-]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][+-]?\\d{1,2})?");

  /** What a column holds. All but numbers are classes. */
  public enum Kind {
    NUMBER,
    TEXT,
    /** Numbers that stand for classes. */
    CODE,
    /** True or false. */
    FLAG
  }

  public Input {
    levels = List.copyOf(levels);
  }

  /** One that must not be missing. */
  public Input(String name, Kind kind, List<String> levels) {
    this(name, kind, levels, false);
  }

  public Input asOptional() {
    return new Input(name, kind, levels, true);
  }

  public boolean isClass() {
    return kind != Kind.NUMBER;
  }

  /** The one spelling of a class: 7, 07 and 7.0 are one code, and TRUE, yes and 1 one flag. */
  public String level(String text) {
    String level =
        NUMERAL.matcher(text).matches()
            ? new BigDecimal(text).stripTrailingZeros().toPlainString()
            : Normalizer.normalize(text, Normalizer.Form.NFC);
    if (kind != Kind.FLAG) {
      return level;
    }
    return switch (level.toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "1" -> "true";
      case "false", "f", "no", "0" -> "false";
      default -> level;
    };
  }

  /** With these classes in order, codes by size; the wanted reference leads if it is among them. */
  public Input seeing(Collection<String> seen) {
    List<String> sorted = new ArrayList<>(seen);
    sorted.sort(
        Comparator.comparing((String level) -> levels.isEmpty() || !level.equals(levels.get(0)))
            .thenComparingDouble(this::number)
            .thenComparing(String.CASE_INSENSITIVE_ORDER)
            .thenComparing(Comparator.naturalOrder()));
    return new Input(name, kind, sorted, optional);
  }

  /** The number by which a raster would give a class; NaN if there is none. */
  double number(String level) {
    if (kind == Kind.FLAG) {
      return level.equals("true") ? 1 : 0;
    }
    return NUMERAL.matcher(level).matches() ? Double.parseDouble(level) : Double.NaN;
  }
}
