package org.shaplm.io.raster;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.util.Set;
import org.shaplm.InputException;

/**
 * How a TIFF stores its samples, checked before any is decoded.
 *
 * @param format 1 for unsigned integers, 2 for signed ones, 3 for floats
 * @param bandRows how many rows to decode at once: whole strips, or whole rows of tiles
 */
record TiffLayout(int bands, int bits, int format, int bandRows) {
  static final int UNSIGNED = 1;
  static final int SIGNED = 2;
  static final int FLOAT = 3;

  private static final long MAX_BAND_BYTES = 256L << 20;
  private static final long USUAL_BAND_BYTES = 1L << 18;

  /** None, LZW, deflate under its two codes, and PackBits. */
  private static final Set<Long> COMPRESSIONS = Set.of(1L, 5L, 8L, 32946L, 32773L);

  private static final String REWRITE =
      "; rewrite it with gdal_translate -co COMPRESS=DEFLATE -co TILED=YES";

  static TiffLayout of(TiffTags tags, Grid grid, long fileLength) {
    long bands = tags.integer(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    long bits = tags.integer(TIFF.TAG_BITS_PER_SAMPLE, 1);
    long format = tags.integer(TIFF.TAG_SAMPLE_FORMAT, UNSIGNED);
    checkEncoding(tags, bits, format);
    boolean tiled = tags.numbers(TIFF.TAG_TILE_WIDTH).length > 0;
    long blockWidth = tags.integer(TIFF.TAG_TILE_WIDTH, grid.width());
    long blockRows =
        tiled
            ? tags.integer(TIFF.TAG_TILE_HEIGTH, 0)
            : Math.min(tags.integer(TIFF.TAG_ROWS_PER_STRIP, grid.height()), grid.height());
    if (blockWidth < 1 || blockRows < 1 || bands < 1) {
      throw new InputException("it is damaged: its strips or tiles have no size");
    }
    long across = (grid.width() + blockWidth - 1) / blockWidth;
    double bytes = (double) across * blockWidth * blockRows * bands * bits / 8;
    if (bytes > MAX_BAND_BYTES) {
      throw new InputException(
          "one strip or row of tiles unpacks to "
              + (long) (bytes / (1 << 20))
              + " MB, and the limit is "
              + (MAX_BAND_BYTES >> 20)
              + " MB; rewrite it with gdal_translate -b 1 -co BLOCKYSIZE=16");
    }
    long planes = tags.integer(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 2 ? bands : 1;
    checkBlocks(
        tags, tiled, planes * across * ((grid.height() + blockRows - 1) / blockRows), fileLength);
    long bandRows = blockRows * Math.max(1, USUAL_BAND_BYTES / (long) bytes);
    return new TiffLayout((int) bands, (int) bits, (int) format, (int) bandRows);
  }

  private static void checkEncoding(TiffTags tags, long bits, long format) {
    boolean integers =
        (format == UNSIGNED || format == SIGNED) && (bits == 8 || bits == 16 || bits == 32);
    if (!integers && !(format == FLOAT && (bits == 32 || bits == 64))) {
      throw new InputException(
          "its samples are not integers of 8, 16 or 32 bits, or floats of 32 or 64"
              + REWRITE
              + " -ot Float32");
    }
    long compression = tags.integer(TIFF.TAG_COMPRESSION, 1);
    if (!COMPRESSIONS.contains(compression)) {
      throw new InputException(
          "its compression (code " + compression + ") is not supported" + REWRITE);
    }
  }

  /** The decoder pads a short block with zeros, so a cut-off file must be caught here. */
  private static void checkBlocks(TiffTags tags, boolean tiled, long blocks, long fileLength) {
    double[] offsets = tags.numbers(tiled ? TIFF.TAG_TILE_OFFSETS : TIFF.TAG_STRIP_OFFSETS);
    double[] sizes = tags.numbers(tiled ? TIFF.TAG_TILE_BYTE_COUNTS : TIFF.TAG_STRIP_BYTE_COUNTS);
    if (offsets.length != blocks || sizes.length != blocks) {
      throw new InputException(
          "it is cut off or damaged: its list of strips or tiles is incomplete");
    }
    for (int block = 0; block < blocks; block++) {
      if (offsets[block] + sizes[block] > fileLength) {
        throw new InputException(
            "it is cut off after " + fileLength + " bytes; download or copy it again");
      }
      if (sizes[block] == 0) {
        throw new InputException(
            "it is sparse or unfinished: some strips or tiles are absent" + REWRITE);
      }
    }
  }

  /** The value of an integer sample, whichever way the decoder extended its sign. */
  double integer(int raw) {
    int unused = Long.SIZE - bits;
    return (double)
        (format == SIGNED ? ((long) raw << unused) >> unused : ((long) raw << unused) >>> unused);
  }
}
