package org.shaplm.io;

/** What a whole column holds, which tells what one odd cell in it means. */
record ColumnContent(boolean hasNames, boolean hasDigits) {

  static ColumnContent scan(Table table, int column) {
    boolean hasNames = false;
    boolean hasDigits = false;
    String previous = "";
    while (!(hasNames && hasDigits) && table.next()) {
      String text = table.text(column);
      if (!text.equals(previous) && !table.isMissing(column)) {
        hasDigits |= text.chars().anyMatch(Character::isDigit);
        hasNames |=
            Character.isLetter(text.codePointAt(0))
                && DateSpelling.parse(text, TableDialect.DateOrder.MDY) == null;
        previous = text;
      }
    }
    return new ColumnContent(hasNames, hasDigits);
  }
}
