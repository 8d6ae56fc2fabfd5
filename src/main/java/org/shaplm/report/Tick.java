package org.shaplm.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** A round value on a legend or an axis. */
record Tick(double value, String label) {
  private static final int[] ROUND_STEPS = {1, 2, 5, 10};

  /** The multiples of 1, 2 or 5 times a power of ten, with at most this many gaps in the range. */
  static List<Tick> between(double low, double high, int gaps) {
    double least = (high - low) / gaps;
    int exponent = (int) Math.floor(StrictMath.log10(least));
    BigDecimal step = BigDecimal.ONE;
    for (int round : ROUND_STEPS) {
      step = BigDecimal.valueOf(round).scaleByPowerOfTen(exponent);
      if (step.doubleValue() >= least * (1 - 1e-9)) {
        break;
      }
    }
    List<Tick> ticks = new ArrayList<>();
    long first = (long) Math.ceil(low / step.doubleValue() - 1e-9);
    for (long k = first; k <= high / step.doubleValue() + 1e-9 && k <= first + gaps; k++) {
      BigDecimal value = step.multiply(BigDecimal.valueOf(k));
      ticks.add(new Tick(value.doubleValue(), label(value)));
    }
    return ticks;
  }

  static String label(BigDecimal value) {
    BigDecimal bare = value.stripTrailingZeros();
    int exponent = bare.precision() - bare.scale() - 1;
    String text =
        exponent >= -4 && exponent <= 7
            ? bare.toPlainString()
            : bare.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    return text.replace('-', '−');
  }
}
