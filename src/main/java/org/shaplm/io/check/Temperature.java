package org.shaplm.io.check;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/** The values that a column can have, where its name says that it is a temperature. */
@Internal
public record Temperature(String unit, double min, double max) {
  private static final String AIR = "tmax|tmin|tmean|tavg|tair|t2m|tas|tasmax|tasmin";
  private static final String ANY = AIR + "|t|temp|temperature|lst|sst";
  private static final String WHICH = "(?:(?:air|surface|daily|day|night|mean|avg|max|min) )*";

  /** Any other word, such as anomaly or range, may change what is possible. */
  private static final Pattern NAME =
      Pattern.compile(
          WHICH
              + "("
              + ANY
              + ") "
              + WHICH
              + "(?:deg(?:rees?)? ?)?(c|celsius|k|kelvin|f|fahrenheit) ");

  /**
   * Absent unless the name, or else the user, gives the unit: a bare {@code tmax} may be in tenths.
   */
  public static @Nullable Temperature of(String column, String statedUnit) {
    Matcher name = NAME.matcher(words(column));
    if (!name.matches() && !name.reset(words(column + " " + statedUnit)).matches()) {
      return null;
    }
    // Just beyond the records: -89 and 57 degrees C in the air, -111 and 81 from satellites.
    boolean air = name.group(1).matches(AIR);
    double min = air ? -95 : -115;
    double max = air ? 60 : 100;
    return switch (name.group(2).charAt(0)) {
      case 'c' -> new Temperature("degrees Celsius", min, max);
      case 'k' -> new Temperature("kelvin", min + 273, max + 273);
      default -> new Temperature("degrees Fahrenheit", 32 + 1.8 * min, 32 + 1.8 * max);
    };
  }

  public boolean isPossible(double value) {
    return value >= min && value <= max;
  }

  private static String words(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", " ").strip() + " ";
  }
}
