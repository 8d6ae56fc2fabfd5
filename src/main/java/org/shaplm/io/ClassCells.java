package org.shaplm.io;

import java.util.regex.Pattern;
import org.shaplm.Internal;
import org.shaplm.model.Input;

/** Tells a table's columns of classes from those of numbers, and reads their cells. */
@Internal
public final class ClassCells {
  /** Also a number with a unit, a flag or a limit, which is a fault and not a class. */
  private static final Pattern MEASUREMENT =
      Pattern.compile("(?s)[\\s<>=~(\\p{Sc}\\p{Sm}\\p{Pd}]*[.,]?\\d.*");

  private static final Pattern FLAG = Pattern.compile("(?i)true|false|t|f|yes|no");

  private ClassCells() {}

  /** What each column holds. One cell that begins like a number makes a column of numbers. */
  static Input.Kind[] scan(Table table, int[] columns) {
    Input.Kind[] kinds = new Input.Kind[columns.length];
    boolean[] numbers = new boolean[columns.length];
    boolean[] words = new boolean[columns.length];
    boolean[] flags = new boolean[columns.length];
    int open = columns.length;
    while (open > 0 && table.next()) {
      for (int k = 0; k < columns.length; k++) {
        if (!numbers[k] && !table.isMissing(columns[k])) {
          String text = table.text(columns[k]);
          numbers[k] = MEASUREMENT.matcher(text).matches();
          open -= numbers[k] ? 1 : 0;
          (FLAG.matcher(text).matches() ? flags : words)[k] = true;
        }
      }
    }
    for (int k = 0; k < kinds.length; k++) {
      boolean numeric = numbers[k] || !(words[k] || flags[k]);
      kinds[k] = numeric ? Input.Kind.NUMBER : words[k] ? Input.Kind.TEXT : Input.Kind.FLAG;
    }
    return kinds;
  }

  /** The class in the current row, or empty if it is missing. */
  public static String level(Table table, int column, Input input) {
    String text = table.text(column);
    if (table.isMissing(column)) {
      // Among words, "none" is a class unless the user declares it missing.
      boolean word = input.kind() == Input.Kind.TEXT && text.equalsIgnoreCase("none");
      return word ? table.label(column) : "";
    }
    return NumberSpelling.isPlain(text) && Double.isNaN(table.number(column))
        ? ""
        : input.level(text);
  }
}
