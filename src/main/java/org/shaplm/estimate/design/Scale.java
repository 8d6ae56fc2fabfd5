package org.shaplm.estimate.design;

import org.shaplm.Internal;
import org.shaplm.linalg.Ranks;

/**
 * How a column is standardised, as {@code (value - shift) / unit}. The result is rounded to nine
 * digits, so that the same column in other units gives the very same numbers, and so the same
 * clusters.
 */
@Internal
public record Scale(double shift, double unit) {
  private static final double GRID = 0x1p30;

  /** Scales to a root mean square of 1, about the mean or about zero. */
  public static Scale of(double[] values, boolean center) {
    double shift = center ? mean(values) : 0;
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value - shift));
    }
    if (largest == 0) {
      return new Scale(shift, 1);
    }
    double squares = 0;
    for (double value : values) {
      double share = (value - shift) / largest;
      squares += share * share;
    }
    return new Scale(shift, largest * Math.sqrt(squares / values.length));
  }

  /** Centres and scales, by the median and the central spread if a gross outlier dwarfs them. */
  public static Scale ofResponse(double[] values) {
    Scale usual = of(values, true);
    double spread = centralSpread(values);
    boolean dwarfed = spread > 0 && usual.unit() > 100 * spread;
    return dwarfed ? new Scale(median(values), spread) : usual;
  }

  /** From the 10th to the 90th percentile. */
  public static double centralSpread(double[] values) {
    int tenth = values.length / 10;
    return Ranks.value(values, values.length - 1 - tenth) - Ranks.value(values, tenth);
  }

  /** Summed about the first value, so that a constant's mean is exact. */
  public static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value - values[0];
    }
    return values[0] + sum / values.length;
  }

  public double[] apply(double[] values) {
    double[] scaled = new double[values.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = Math.rint((values[i] - shift) / unit * GRID) / GRID;
    }
    return scaled;
  }

  /** Of an even number of values, the upper of the middle two. */
  public static double median(double[] values) {
    return Ranks.value(values, values.length / 2);
  }
}
