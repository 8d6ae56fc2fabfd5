package org.shaplm.io.raster;

import java.io.Closeable;
import java.util.List;
import org.shaplm.InputException;
import org.shaplm.io.Storage;

/**
 * An open {@link Slice}.
 *
 * @param calibration the file's, as the user's settings amend it
 */
record Tile(RasterSource source, int index, Calibration calibration) implements Closeable {

  static Tile open(Slice slice, RasterSettings settings, Storage storage) {
    RasterSource source = RasterFormats.open(slice.file(), settings.crs(), storage);
    try {
      boolean unseen = slice.layer() == Slice.UNSEEN;
      int index = unseen ? settings.band() - 1 : slice.layer();
      requireBand(slice.file(), source.layers(), index);
      if (unseen
          && slice.time() != null
          && (index == 0 || !slice.time().equals(source.layers().get(index).time()))
          && RasterCatalogue.isStack(source.layers())) {
        throw new InputException(
            slice.file()
                + " has bands of several dates, but is listed as a file of one. Give stacks and"
                + " single dates in separate runs.");
      }
      return new Tile(source, index, settings.over(source.layers().get(index).calibration()));
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  static void requireBand(String file, List<RasterLayer> layers, int index) {
    if (index >= layers.size()) {
      throw RasterFormats.refusal(
          file, new InputException("it has no band " + (index + 1) + ", only " + layers.size()));
    }
  }

  RasterLayer layer() {
    return source.layers().get(index);
  }

  Grid grid() {
    return layer().grid();
  }

  /** The file, and the band where it has several. */
  String name() {
    return source.name() + (source.layers().size() > 1 ? ", band " + (index + 1) : "");
  }

  @Override
  public void close() {
    source.close();
  }
}
