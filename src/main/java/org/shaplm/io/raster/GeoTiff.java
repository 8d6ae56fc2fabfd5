package org.shaplm.io.raster;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import java.awt.Rectangle;
import java.awt.image.Raster;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Storage;

/** An open GeoTIFF, which holds one band of rows in memory. For one thread. */
final class GeoTiff implements Closeable {
  private static final int HDF4_MAGIC = 0x0e031301;
  private static final int HDF5_MAGIC = 0x89484446;

  private final String name;
  private final ImageInputStream stream;
  private final TiffTags tags;
  private final Grid grid;
  private final TiffLayout layout;
  private final ImageReader decoder = new TIFFImageReaderSpi().createReaderInstance(null);
  private @Nullable Raster rows;
  private int firstRow;

  private GeoTiff(String name, ImageInputStream stream, @Nullable String crs) throws IOException {
    this.name = name;
    this.stream = stream;
    checkFormat();
    tags = new TiffTags(((CompoundDirectory) new TIFFReader().read(stream)).getDirectory(0));
    grid = tags.grid(crs);
    layout = TiffLayout.of(tags, grid, stream.length());
    stream.seek(0);
    decoder.setInput(stream);
  }

  /** Opens a file, placed by its own coordinate system unless one is given. */
  static GeoTiff open(String name, @Nullable String crs, Storage storage) {
    long length = storage.size(name);
    ImageInputStream stream = new HadoopImageStream(storage.open(name), length);
    try {
      return new GeoTiff(name, stream, crs);
    } catch (IOException | RuntimeException e) {
      try {
        stream.close();
      } catch (IOException closing) {
        e.addSuppressed(closing);
      }
      throw refusal(name, e);
    }
  }

  private void checkFormat() throws IOException {
    int magic = stream.readInt();
    stream.seek(0);
    String local = name.replaceFirst("^file:", "");
    if (magic == HDF4_MAGIC) {
      throw new InputException(
          "it is an HDF4 granule. Convert a layer to GeoTIFF first; for MOD11A1 and MYD11A1:\n"
              + "  gdal_translate 'HDF4_EOS:EOS_GRID:\""
              + local
              + "\":MODIS_Grid_Daily_1km_LST:LST_Day_1km' '"
              + local.replaceFirst("(?i)\\.hdf$", "")
              + ".LST_Day_1km.tif'\n"
              + "gdalinfo lists the layers of other products");
    }
    if (magic == HDF5_MAGIC || magic >>> 8 == 0x434446) {
      throw new InputException(
          "it is HDF5 or NetCDF; list its layers with gdalinfo, and convert one with"
              + " gdal_translate");
    }
    if (magic >>> 16 != 0x4949 && magic >>> 16 != 0x4d4d) {
      throw new InputException("it is not a TIFF; convert it with gdal_translate -of GTiff");
    }
  }

  private static InputException refusal(String name, Exception cause) {
    String reason =
        cause instanceof InputException
            ? cause.getMessage()
            : "it is cut off or damaged (" + cause + "); download or copy it again";
    return new InputException("Cannot read the raster " + name + ": " + reason + ".", cause);
  }

  String name() {
    return name;
  }

  Grid grid() {
    return grid;
  }

  TiffLayout layout() {
    return layout;
  }

  /** How the file says that a band, counted from 0, turns into physical values. */
  Calibration calibration(int band) {
    try {
      if (band >= layout.bands()) {
        throw new InputException("it has no band " + (band + 1) + ", only " + layout.bands());
      }
      return new Calibration(
          tags.bandItem(band, "scale").map(Double::parseDouble).orElse(1.0),
          tags.bandItem(band, "offset").map(Double::parseDouble).orElse(0.0),
          tags.noData());
    } catch (InputException | NumberFormatException e) {
      throw refusal(name, e);
    }
  }

  Optional<String> unit(int band) {
    return tags.bandItem(band, "unittype");
  }

  /** The stored value of a pixel. Ask in order of rows, or bands are decoded again and again. */
  double stored(long pixel, int band) {
    int row = (int) (pixel / grid.width());
    int column = (int) (pixel % grid.width());
    Raster held = rows;
    if (held == null || row < firstRow || row >= firstRow + held.getHeight()) {
      held = decodeAround(row);
    }
    if (band >= held.getNumBands()) {
      // The decoder gives only the first band of a file with separate planes or many bands.
      throw refusal(
          name,
          new InputException(
              "band "
                  + (band + 1)
                  + " cannot be read from this layout; extract it with gdal_translate -b "
                  + (band + 1)));
    }
    return layout.format() == TiffLayout.FLOAT
        ? held.getSampleDouble(column, row - firstRow, band)
        : layout.integer(held.getSample(column, row - firstRow, band));
  }

  private Raster decodeAround(int row) {
    release();
    firstRow = row - row % layout.bandRows();
    ImageReadParam region = decoder.getDefaultReadParam();
    region.setSourceRegion(
        new Rectangle(
            0, firstRow, grid.width(), Math.min(layout.bandRows(), grid.height() - firstRow)));
    try {
      rows = decoder.readRaster(0, region);
      return rows;
    } catch (IOException | RuntimeException e) {
      throw refusal(name, e);
    }
  }

  /** Frees the decoded rows. */
  void release() {
    rows = null;
  }

  @Override
  public void close() {
    decoder.dispose();
    try {
      stream.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
