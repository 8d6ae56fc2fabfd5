package org.shaplm.io.raster;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Storage;

/** A covariate that comes from rasters. It lists files and opens none, so tasks can carry it. */
@Internal
public record RasterVariable(
    String name, RasterSeries files, RasterSettings settings, @Nullable QualityMask quality)
    implements Serializable {

  /** The grid of each tile on a date. Reading them also refuses a file that is cut off. */
  public List<Grid> grids(@Nullable LocalDate date, Storage storage) {
    try (Mosaic mosaic = new Mosaic(files.on(date), settings, storage)) {
      return mosaic.tiles().stream().map(GeoTiff::grid).toList();
    }
  }

  /** A grid given by any GeoTIFF. */
  public static Grid gridOf(String file, Storage storage) {
    try (GeoTiff tiff = GeoTiff.open(file, null, storage)) {
      return tiff.grid();
    }
  }

  /** How the first sound file is read, for the user to check. Refuses a variable that has none. */
  public String describe(Storage storage) {
    List<InputException> refusals = new ArrayList<>();
    for (LocalDate start : files.starts()) {
      try {
        return describe(files.on(start).get(0), storage);
      } catch (InputException e) {
        refusals.add(e);
      }
    }
    throw refusals.get(0);
  }

  private String describe(String file, Storage storage) {
    try (GeoTiff tiff = GeoTiff.open(file, settings.crs(), storage)) {
      Calibration used = settings.over(tiff.calibration(settings.band() - 1));
      boolean inKelvin = tiff.unit(settings.band() - 1).orElse("").matches("(?i)k|kelvin");
      return name
          + ": "
          + files
          + "; value = "
          + used.scale()
          + " * stored "
          + (used.offset() < 0 ? "- " : "+ ")
          + Math.abs(used.offset())
          + (Double.isNaN(used.noData())
              ? "; no value is declared missing (--nodata)"
              : "; no-data " + used.noData())
          + (inKelvin && !settings.kelvin() ? "; in kelvin (--kelvin converts it)" : "");
    }
  }
}
