package org.shaplm.io.raster;

import java.io.Closeable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.CalendarTime;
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
      int index = unseen ? indexOf(slice, source, settings) : slice.layer();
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
      return of(source, index, settings);
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  static Tile of(RasterSource source, int index, RasterSettings settings) {
    RasterLayer layer = source.layers().get(index);
    ModisTemperature modis = ModisTemperature.of(source.name(), source.kind(), layer);
    Calibration known =
        modis == null ? layer.calibration() : modis.complete(layer, source.kind(), settings);
    return new Tile(source, index, settings.over(known));
  }

  private static int indexOf(Slice unseen, RasterSource source, RasterSettings settings) {
    String variable = unseen.variable();
    return variable == null
        ? settings.band() - 1
        : LayerNames.find(unseen.file(), source.kind(), source.layers(), variable).get(0);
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

  /** Null for any other product. */
  @Nullable ModisTemperature modis() {
    return ModisTemperature.of(source.name(), source.kind(), layer());
  }

  /** The file, and the layer where it has several. */
  String name() {
    if (source.layers().size() == 1) {
      return source.name();
    }
    CalendarTime time = source.kind().hasTimeAxis() ? layer().time() : null;
    return source.name()
        + (source.kind().hasVariables()
            ? ", layer " + layer().variable() + (time == null ? "" : " of " + time)
            : ", band " + (index + 1));
  }

  @Override
  public void close() {
    source.close();
  }
}
