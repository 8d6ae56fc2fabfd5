package org.shaplm.io.raster;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import org.shaplm.InputException;
import org.shaplm.io.Storage;

/** The tiles of one date as one raster. Where they overlap, the first with a value gives it. */
final class Mosaic implements Closeable {
  private final List<Tile> tiles = new ArrayList<>();

  Mosaic(List<Slice> slices, RasterSettings settings, Storage storage) {
    try {
      for (Slice slice : slices) {
        Tile tile = Tile.open(slice, settings, storage);
        tiles.add(tile);
        for (int k = 0; k < tiles.size() - 1; k++) {
          Grid other = tiles.get(k).grid();
          boolean sameTime = Objects.equals(slices.get(k).time(), slice.time());
          if (other.coincidesWith(tile.grid())
              || (!sameTime && Overlaps.areLayers(other, tile.grid()))) {
            throw twins(tiles.get(k), tile, sameTime);
          }
        }
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private static InputException twins(Tile first, Tile second, boolean sameTime) {
    return new InputException(
        ("The rasters " + first.name() + " and " + second.name() + " cover the same area")
            + (sameTime
                ? " on the same date, so they are not tiles of one variable. Narrow the pattern, or"
                    + " put dates in the file names."
                : " at two times of one day, and a whole day is asked for. Give the rows their"
                    + " times of day, or give one raster for each day."));
  }

  List<Tile> tiles() {
    return tiles;
  }

  /** The value of the pixel that holds each point. */
  Samples sample(Locations points) {
    return sample(points, point -> true, true);
  }

  /** Of the wanted points. Unless {@code keep}, only one tile's pixels are held at a time. */
  Samples sample(Locations points, IntPredicate wanted, boolean keep) {
    Samples samples =
        new Samples(points.size(), tiles.isEmpty() ? Samples.Gap.NO_FILE : Samples.Gap.OUTSIDE);
    for (Tile tile : tiles) {
      if (!fill(samples, tile, points, wanted) || !keep) {
        tile.source().release();
      }
    }
    return samples;
  }

  /** Returns whether any point lay in the tile. */
  private static boolean fill(Samples samples, Tile tile, Locations given, IntPredicate asked) {
    Grid grid = tile.grid();
    Locations points = given.in(grid.crs());
    long[] pixels = new long[points.size()];
    long[] order = new long[points.size()];
    int wanted = 0;
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] =
          samples.gap(i) == null || !asked.test(i) ? -1 : grid.pixel(points.x(i), points.y(i));
      if (pixels[i] >= 0) {
        order[wanted++] = (pixels[i] / grid.width()) << Integer.SIZE | i;
      }
    }
    if (wanted == 0) {
      return false;
    }
    grid.requireAgreement(given.crs(), tile.name());
    Arrays.sort(order, 0, wanted);
    DoubleUnaryOperator physical = tile.calibration().decoder(tile.layer().type());
    for (int k = 0; k < wanted; k++) {
      int point = (int) order[k];
      double stored = tile.source().stored(tile.index(), pixels[point]);
      samples.set(point, physical.applyAsDouble(stored), stored, tile);
    }
    return true;
  }

  @Override
  public void close() {
    tiles.forEach(Tile::close);
  }
}
