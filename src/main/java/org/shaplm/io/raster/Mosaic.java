package org.shaplm.io.raster;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.shaplm.InputException;
import org.shaplm.io.Storage;

/** The tiles of one date as one raster. Where they overlap, the first with a value gives it. */
final class Mosaic implements Closeable {
  private final List<GeoTiff> tiles = new ArrayList<>();
  private final RasterSettings settings;

  Mosaic(List<String> files, RasterSettings settings, Storage storage) {
    this.settings = settings;
    try {
      for (String file : files) {
        add(GeoTiff.open(file, settings.crs(), storage));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void add(GeoTiff tile) {
    tiles.add(tile);
    for (GeoTiff other : tiles.subList(0, tiles.size() - 1)) {
      if (other.grid().coincidesWith(tile.grid())) {
        throw new InputException(
            "The rasters "
                + other.name()
                + " and "
                + tile.name()
                + " cover the same area on the same date, so they are not tiles of one variable."
                + " Narrow the pattern, or put dates in the file names.");
      }
    }
  }

  List<GeoTiff> tiles() {
    return tiles;
  }

  /** The value of the pixel that holds each point. */
  Samples sample(Locations points) {
    Samples samples =
        new Samples(points.size(), tiles.isEmpty() ? Samples.Gap.NO_FILE : Samples.Gap.OUTSIDE);
    for (GeoTiff tile : tiles) {
      fill(samples, tile, points.in(tile.grid().crs()));
    }
    return samples;
  }

  private void fill(Samples samples, GeoTiff tile, Locations points) {
    long[] pixels = new long[points.size()];
    long[] order = new long[points.size()];
    int wanted = 0;
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = samples.gap(i) == null ? -1 : tile.grid().pixel(points.x(i), points.y(i));
      if (pixels[i] >= 0) {
        order[wanted++] = (pixels[i] / tile.grid().width()) << Integer.SIZE | i;
      }
    }
    if (wanted == 0) {
      tile.release();
      return;
    }
    Arrays.sort(order, 0, wanted);
    int band = settings.band() - 1;
    DoubleUnaryOperator physical = settings.over(tile.calibration(band)).decoder(tile.layout());
    for (int k = 0; k < wanted; k++) {
      int point = (int) order[k];
      samples.set(point, physical.applyAsDouble(tile.stored(pixels[point], band)));
    }
  }

  @Override
  public void close() {
    tiles.forEach(GeoTiff::close);
  }
}
