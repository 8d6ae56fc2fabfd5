package org.shaplm.io.raster;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/** A raster variable at some points: for each a value, or the reason that it has none. */
@Internal
public final class Samples {
  /** Why a point has no value. */
  public enum Gap {
    NO_FILE("no raster for the date"),
    OUTSIDE("beyond the raster"),
    NO_DATA("cloud or other no-data"),
    QUALITY("masked by the quality band");

    private final String reason;

    Gap(String reason) {
      this.reason = reason;
    }

    public String reason() {
      return reason;
    }
  }

  private final double[] values;
  private final @Nullable Gap[] gaps;

  Samples(int size, Gap gap) {
    values = new double[size];
    gaps = new Gap[size];
    Arrays.fill(values, Double.NaN);
    Arrays.fill(gaps, gap);
  }

  /** NaN in a gap. */
  public double value(int point) {
    return values[point];
  }

  public @Nullable Gap gap(int point) {
    return gaps[point];
  }

  void set(int point, double value) {
    values[point] = value;
    gaps[point] = Double.isNaN(value) ? Gap.NO_DATA : null;
  }

  void mask(int point) {
    values[point] = Double.NaN;
    gaps[point] = Gap.QUALITY;
  }
}
