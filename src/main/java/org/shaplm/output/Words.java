package org.shaplm.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.shaplm.Internal;

/** Numbers and users' text as a person reads them in a terminal. */
@Internal
public final class Words {
  private static final MathContext SHOWN = new MathContext(4);

  private Words() {}

  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Four significant digits. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return "none";
    }
    if (value != 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7)) {
      return String.format(Locale.ROOT, "%.2e", value);
    }
    return BigDecimal.valueOf(value).round(SHOWN).stripTrailingZeros().toPlainString();
  }

  /** As a paper gives it, to two digits. */
  public static String p(double value) {
    BigDecimal shown = BigDecimal.valueOf(value).round(new MathContext(2)).stripTrailingZeros();
    return value < 1e-4 ? "p < 0.0001" : "p = " + shown.toPlainString();
  }

  /** What follows the held-out errors; nothing where a method has no intervals. */
  public static String intervals(double coverage, double crps) {
    return Double.isNaN(crps)
        ? ""
        : String.format(
            Locale.ROOT,
            ", CRPS %s; the 95%% intervals cover %.1f%%",
            number(crps),
            100 * coverage);
  }

  public static String duration(double seconds) {
    if (seconds < 100) {
      return String.format(Locale.ROOT, "%.1f s", seconds);
    }
    return seconds < 6000
        ? Math.round(seconds / 60) + " min"
        : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
  }

  public static String bytes(long bytes) {
    return bytes < 1L << 30
        ? (bytes >> 20) + " MB"
        : String.format(Locale.ROOT, "%.1f GB", bytes / 0x1p30);
  }

  /** Without the control characters with which text could move a terminal's cursor. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
