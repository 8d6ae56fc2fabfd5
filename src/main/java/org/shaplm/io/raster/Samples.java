package org.shaplm.io.raster;

import java.util.Arrays;
import java.util.Objects;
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
  private final double[] stored;
  private final @Nullable Tile[] tiles;

  Samples(int size, Gap gap) {
    values = new double[size];
    gaps = new Gap[size];
    stored = new double[size];
    tiles = new Tile[size];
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

  /** The number in the file, before any scale. Only for a point that has a value. */
  public double stored(int point) {
    return stored[point];
  }

  Tile tile(int point) {
    return Objects.requireNonNull(tiles[point]);
  }

  /** Takes over the samples of some of the points, but not their tiles, which are closed. */
  void setAll(int[] points, Samples some) {
    for (int k = 0; k < points.length; k++) {
      values[points[k]] = some.values[k];
      gaps[points[k]] = some.gaps[k];
      stored[points[k]] = some.stored[k];
    }
  }

  void set(int point, double value, double asStored, Tile tile) {
    stored[point] = asStored;
    tiles[point] = tile;
    values[point] = value;
    gaps[point] = Double.isNaN(value) ? Gap.NO_DATA : null;
  }

  void replace(int point, double value) {
    values[point] = value;
  }

  void mask(int point) {
    values[point] = Double.NaN;
    gaps[point] = Gap.QUALITY;
  }
}
