package org.shaplm.io.raster;

import java.math.BigDecimal;
import java.util.function.DoubleUnaryOperator;

/** Physical value = scale * stored + offset, except where the stored value is {@code noData}. */
record Calibration(double scale, double offset, double noData) {
  private static final int MAX_DECIMALS = 9;

  Calibration toCelsius() {
    return new Calibration(
        scale, BigDecimal.valueOf(offset).subtract(new BigDecimal("273.15")).doubleValue(), noData);
  }

  /** Maps stored values to physical ones, and missing ones to NaN. */
  DoubleUnaryOperator decoder(TiffLayout layout) {
    boolean floats = layout.format() == TiffLayout.FLOAT;
    double missing = floats && layout.bits() == Float.SIZE ? (float) noData : noData;
    int decimals = Math.max(decimals(scale), decimals(offset));
    // Integers with a decimal scale are decimals: 14980 is 26.45, not 26.450000000000045.
    boolean decimal = !floats && decimals <= MAX_DECIMALS;
    double power = Math.pow(10, decimals);
    return stored -> {
      double value = scale * stored + offset;
      if (stored == missing || !Double.isFinite(value)) {
        return Double.NaN;
      }
      return decimal ? Math.rint(value * power) / power + 0.0 : value;
    };
  }

  private static int decimals(double value) {
    return Double.isFinite(value) ? Math.max(0, BigDecimal.valueOf(value).scale()) : 0;
  }
}
