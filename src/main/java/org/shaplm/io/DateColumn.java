package org.shaplm.io;

import java.util.HashSet;
import java.util.Set;
import org.shaplm.io.TableDialect.DateOrder;

/**
 * What a whole column says about its dates, so that no reading depends on the order of the rows.
 *
 * @param hasCodes whether some value is all digits and no date, so that 20171001 is a code too
 * @param dayFirst whether some value, such as 13/01/2024, must have its day first
 * @param monthFirst whether some value must have its month first
 * @param oneClock whether all values show one time of day, or two as under summer time
 */
record DateColumn(boolean hasCodes, boolean dayFirst, boolean monthFirst, boolean oneClock) {

  static DateColumn scan(Table table, int column) {
    boolean hasCodes = false;
    boolean dayFirst = false;
    boolean monthFirst = false;
    Set<String> clocks = new HashSet<>();
    String previous = "";
    while (table.next()) {
      String text = table.text(column);
      if (!text.equals(previous) && !table.isMissing(column)) {
        String day = DateSpelling.withoutTime(text);
        boolean dmy = DateSpelling.parse(day, DateOrder.DMY) != null;
        boolean mdy = DateSpelling.parse(day, DateOrder.MDY) != null;
        dayFirst |= dmy && !mdy;
        monthFirst |= mdy && !dmy;
        hasCodes |= !dmy && !mdy && isDigits(text);
        if (clocks.size() <= 2) {
          clocks.add(text.substring(Math.min(day.length(), text.length())));
        }
        previous = text;
      }
    }
    return new DateColumn(hasCodes, dayFirst, monthFirst, clocks.size() <= 2);
  }

  static boolean isDigits(String text) {
    return text.chars().allMatch(Character::isDigit);
  }
}
