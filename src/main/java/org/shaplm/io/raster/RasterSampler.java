package org.shaplm.io.raster;

import java.io.Closeable;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Storage;

/** A variable's open files on one date. For one thread. */
@Internal
public final class RasterSampler implements Closeable {
  private final Mosaic values;
  private final Mosaic flags;
  private final @Nullable QualityMask quality;

  /** With no date, only static rasters have values. */
  public RasterSampler(RasterVariable variable, @Nullable LocalDate date, Storage storage) {
    quality = variable.quality();
    List<String> files = variable.files().on(date);
    List<String> flagFiles =
        quality == null || files.isEmpty() ? List.of() : quality.files().on(date);
    if (quality != null && flagFiles.size() < files.size() && !quality.files().isStatic()) {
      throw new InputException(
          variable.name()
              + " has "
              + files.size()
              + " raster(s) on "
              + date
              + " but "
              + flagFiles.size()
              + " quality raster(s). Add the quality band of each of "
              + files
              + ".");
    }
    values = new Mosaic(files, variable.settings(), storage);
    try {
      flags = new Mosaic(flagFiles, variable.settings().forQuality(), storage);
    } catch (RuntimeException e) {
      values.close();
      throw e;
    }
  }

  public Samples sample(Locations points) {
    Samples samples = values.sample(points);
    if (quality != null) {
      Samples grades = flags.sample(points);
      for (int i = 0; i < points.size(); i++) {
        if (samples.gap(i) == null && !quality.accepts(grades.value(i))) {
          samples.mask(i);
        }
      }
    }
    return samples;
  }

  @Override
  public void close() {
    values.close();
    flags.close();
  }
}
