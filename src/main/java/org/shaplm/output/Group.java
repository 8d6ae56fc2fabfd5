package org.shaplm.output;

import java.io.Serializable;
import org.shaplm.Internal;

/**
 * The rows that are fitted together, such as one day's.
 *
 * @param stem the name in a form that is safe for files
 * @param runs the offset and the length of each of its runs in the {@link Spool}
 * @param slopes the covariates that its classes and terms make; 0 if they were not counted
 */
@Internal
public record Group(
    String name, String stem, int rows, int dropped, String whyDropped, long[] runs, int slopes)
    implements Serializable {

  public Group(String name, String stem, int rows, int dropped, String whyDropped, long[] runs) {
    this(name, stem, rows, dropped, whyDropped, runs, 0);
  }

  /** Puts whole numbers first and in their own order, so that day 2 comes before day 10. */
  public static int compareNames(String first, String second) {
    int byDigits = Integer.compare(digits(first), digits(second));
    return byDigits != 0 ? byDigits : first.compareTo(second);
  }

  private static int digits(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) < '0' || name.charAt(i) > '9') {
        return Integer.MAX_VALUE;
      }
    }
    return name.length();
  }
}
