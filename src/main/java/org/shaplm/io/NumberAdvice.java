package org.shaplm.io;

import java.util.function.BooleanSupplier;

/** Says what to do about a cell that is no number, without ever suggesting the loss of data. */
final class NumberAdvice {

  private NumberAdvice() {}

  /**
   * The rest of a sentence that quotes the cell.
   *
   * @param isWords whether its column holds no number at all
   */
  static String about(String text, TableDialect dialect, BooleanSupplier isWords) {
    if (NumberSpelling.isAmbiguous(text)) {
      return ", whose mark could part thousands or decimals. Add --decimal point or --decimal"
          + " comma.";
    }
    if (dialect.decimal() == null && NumberSpelling.hasDecimalComma(text)) {
      return ", but other numbers in the file have a decimal point, or this one is padded like a"
          + " code. One file cannot have two decimal marks. If a quality flag follows the comma, as"
          + " in NOAA's hourly files, split it off and scale the value. Only if the whole file has"
          + " decimal commas, add --decimal comma.";
    }
    String refusal = ", which is not a finite number. ";
    if (text.matches("(?i)true|false|yes|no")) {
      return refusal + "Write true as 1 and false as 0, to make a column of 0 and 1.";
    }
    if (text.chars().anyMatch(Character::isDigit) && !text.contains("#")) {
      return refusal
          + "Correct it, leaving no unit or flag beside the number. If the column is a covariate of"
          + " classes, fit it with --categorical.";
    }
    if (isWords.getAsBoolean()) {
      return ", and the column holds no numbers. Only a covariate can hold classes, and only if it"
          + " did in the fit.";
    }
    if (text.matches("(?i)t|tr|trace")) {
      return refusal + "If it means a trace, write it as 0.";
    }
    return refusal
        + "Correct it, or if it means no value add --missing='"
        + ColumnNames.shorten(text)
        + "'.";
  }
}
