package org.shaplm.io.raster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;

/**
 * What the user says of a variable's files. A null leaves the matter to each file's tags.
 *
 * @param band counted from 1
 * @param kelvin whether to convert to degrees Celsius, after the scale and offset
 * @param moreNoData further stored values that mean missing
 * @param bilinear whether to interpolate between the centres of pixels
 */
@Internal
public record RasterSettings(
    int band,
    @Nullable Double scale,
    @Nullable Double offset,
    @Nullable Double noData,
    boolean kelvin,
    @Nullable String crs,
    List<Double> moreNoData,
    boolean bilinear)
    implements Serializable {
  public static final RasterSettings FROM_TAGS =
      new RasterSettings(1, null, null, null, false, null);

  public RasterSettings {
    moreNoData = List.copyOf(moreNoData);
  }

  public RasterSettings(
      int band,
      @Nullable Double scale,
      @Nullable Double offset,
      @Nullable Double noData,
      boolean kelvin,
      @Nullable String crs) {
    this(band, scale, offset, noData, kelvin, crs, List.of(), false);
  }

  Calibration over(Calibration tagged) {
    List<Double> missing = new ArrayList<>(noData == null ? tagged.noData() : List.of(noData));
    missing.addAll(moreNoData);
    missing.removeIf(value -> value.isNaN());
    boolean allValid = noData != null && noData.isNaN();
    Calibration declared =
        new Calibration(
            Objects.requireNonNullElse(scale, tagged.scale()),
            Objects.requireNonNullElse(offset, tagged.offset()),
            missing,
            allValid ? Double.NEGATIVE_INFINITY : tagged.least(),
            allValid ? Double.POSITIVE_INFINITY : tagged.most());
    return kelvin ? declared.toCelsius() : declared;
  }

  /** A quality band is read as stored: MODIS tags 0 as no-data, though it means best. */
  RasterSettings forQuality() {
    return new RasterSettings(1, 1.0, 0.0, Double.NaN, false, crs);
  }
}
