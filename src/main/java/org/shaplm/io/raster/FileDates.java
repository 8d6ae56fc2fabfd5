package org.shaplm.io.raster;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the date in a raster's file name. */
final class FileDates {
  private static final String YEAR = "(1[89]\\d\\d|2[01]\\d\\d)";

  /** In order of trust. Digits may not adjoin, which passes over a MODIS production stamp. */
  private static final List<Pattern> FORMS =
      List.of(
          Pattern.compile("(?:A|doy)" + YEAR + "(\\d{3})(?:\\d{6})?(?!\\d)"),
          Pattern.compile("(?<!\\d)" + YEAR + "[-_.](\\d\\d)[-_.](\\d\\d)(?!\\d)"),
          Pattern.compile("(?<!\\d)" + YEAR + "(\\d\\d)(\\d\\d)(?:\\d{6})?(?!\\d)"));

  private FileDates() {}

  static Optional<LocalDate> in(String path) {
    String name = path.substring(path.lastIndexOf('/') + 1);
    for (Pattern form : FORMS) {
      Matcher match = form.matcher(name);
      while (match.find()) {
        Optional<LocalDate> date = date(match);
        if (date.isPresent()) {
          return date;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<LocalDate> date(Matcher match) {
    int year = Integer.parseInt(match.group(1));
    int second = Integer.parseInt(match.group(2));
    try {
      return Optional.of(
          match.groupCount() == 2
              ? LocalDate.ofYearDay(year, second)
              : LocalDate.of(year, second, Integer.parseInt(match.group(3))));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
