package org.shaplm.io.raster;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/**
 * Physical value = scale * stored + offset, except where the stored value is in {@code noData}, or
 * does not lie from {@code least} to {@code most}.
 */
record Calibration(double scale, double offset, List<Double> noData, double least, double most) {
  private static final int MAX_DECIMALS = 9;

  /** GDAL takes floats this close, relative to their sum, for equal. */
  private static final double CLOSE = 0x1p-22;

  Calibration(double scale, double offset, List<Double> noData) {
    this(scale, offset, noData, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** For example "value = 0.02 * stored + 0.0; no-data 0.0". */
  @Override
  public String toString() {
    return ("value = " + scale + " * stored " + (offset < 0 ? "- " : "+ ") + Math.abs(offset))
        + (noData.isEmpty()
            ? "; no value is declared missing (--nodata)"
            : noData.stream()
                .map(String::valueOf)
                .collect(Collectors.joining(", ", "; no-data ", "")))
        + (Double.isFinite(least) ? "; missing below " + least : "")
        + (Double.isFinite(most) ? "; missing above " + most : "");
  }

  Calibration toCelsius() {
    return new Calibration(
        scale,
        BigDecimal.valueOf(offset).subtract(new BigDecimal("273.15")).doubleValue(),
        noData,
        least,
        most);
  }

  /** Maps stored values to physical ones, and missing ones to NaN. */
  DoubleUnaryOperator decoder(SampleType type) {
    double[] missing = noData.stream().mapToDouble(Double::doubleValue).toArray();
    int decimals = Math.max(decimals(scale), decimals(offset));
    // Integers with a decimal scale are decimals: 14980 is 26.45, not 26.450000000000045.
    boolean decimal = type == SampleType.INTEGER && decimals <= MAX_DECIMALS;
    double power = Math.pow(10, decimals);
    return stored -> {
      for (double code : missing) {
        if (matches(stored, code, type)) {
          return Double.NaN;
        }
      }
      double value = scale * stored + offset;
      if (!Double.isFinite(value) || stored < least || stored > most) {
        return Double.NaN;
      }
      return decimal ? Math.rint(value * power) / power + 0.0 : value;
    };
  }

  /** Tags spell the lowest float with as few digits as -3.4e38, and GDAL takes them all for it. */
  private static boolean matches(double stored, double code, SampleType type) {
    if (type == SampleType.INTEGER) {
      return stored == code;
    }
    boolean extreme = Math.min(Math.abs(stored), Math.abs(code)) > Float.MAX_VALUE / 2;
    return extreme
        ? stored > 0 == code > 0
        : Math.abs(stored - code) <= CLOSE * Math.abs(stored + code);
  }

  private static int decimals(double value) {
    return Double.isFinite(value) ? Math.max(0, BigDecimal.valueOf(value).scale()) : 0;
  }
}
