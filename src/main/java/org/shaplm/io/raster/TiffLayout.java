package org.shaplm.io.raster;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.util.Arrays;
import java.util.Set;
import org.shaplm.InputException;

/**
 * How a TIFF image stores its samples, checked before any is decoded. A block is a strip or a tile.
 *
 * @param format 1 for unsigned integers, 2 for signed ones, 3 for floats
 * @param planar whether each band has blocks of its own
 * @param offsets where each block starts in the file
 * @param sizes the bytes of each block in the file
 */
record TiffLayout(
    int width,
    int height,
    int bands,
    int bits,
    int format,
    int compression,
    int predictor,
    boolean planar,
    int blockWidth,
    int blockRows,
    double[] offsets,
    double[] sizes) {
  static final int UNSIGNED = 1;
  static final int SIGNED = 2;
  static final int FLOAT = 3;

  private static final long MAX_HELD_BYTES = 256L << 20;
  private static final Set<Long> WHOLE_BITS = Set.of(8L, 16L, 32L, 64L);

  private static final String REWRITE =
      "; rewrite it with gdal_translate -co COMPRESS=DEFLATE -co TILED=YES";

  static TiffLayout of(TiffTags tags, long fileLength) {
    long width = tags.integer(TIFF.TAG_IMAGE_WIDTH, 0);
    long height = tags.integer(TIFF.TAG_IMAGE_HEIGHT, 0);
    long bands = tags.integer(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    long bits = tags.integer(TIFF.TAG_BITS_PER_SAMPLE, 1);
    long format = tags.integer(TIFF.TAG_SAMPLE_FORMAT, UNSIGNED);
    checkEncoding(tags, bits, format);
    boolean tiled = tags.numbers(TIFF.TAG_TILE_WIDTH).length > 0;
    long blockWidth = tags.integer(TIFF.TAG_TILE_WIDTH, width);
    long blockRows =
        tiled
            ? tags.integer(TIFF.TAG_TILE_HEIGTH, 0)
            : Math.min(tags.integer(TIFF.TAG_ROWS_PER_STRIP, height), height);
    if (blockWidth < 1 || blockRows < 1 || bands < 1 || bands > 0xffff) {
      throw new InputException("it is damaged: its strips or tiles have no size");
    }
    boolean planar = tags.integer(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 2;
    long across = (width + blockWidth - 1) / blockWidth;
    checkHeld(
        Math.max((double) across * blockRows, planar ? 1.0 : (double) bands)
            * blockWidth
            * ((bits + 7) >> 3));
    TiffLayout layout =
        new TiffLayout(
            (int) width,
            (int) height,
            (int) bands,
            (int) bits,
            (int) format,
            (int) tags.integer(TIFF.TAG_COMPRESSION, 1),
            (int) tags.integer(TIFF.TAG_PREDICTOR, 1),
            planar,
            (int) blockWidth,
            (int) blockRows,
            tags.numbers(tiled ? TIFF.TAG_TILE_OFFSETS : TIFF.TAG_STRIP_OFFSETS),
            tags.numbers(tiled ? TIFF.TAG_TILE_BYTE_COUNTS : TIFF.TAG_STRIP_BYTE_COUNTS));
    layout.checkBlocks(fileLength);
    return layout;
  }

  private static void checkEncoding(TiffTags tags, long bits, long format) {
    boolean integers = (format == UNSIGNED || format == SIGNED) && WHOLE_BITS.contains(bits);
    boolean floats = format == FLOAT && (bits == 32 || bits == 64);
    if (!integers && !floats && !(format == UNSIGNED && bits == 1)) {
      throw new InputException(
          "its samples are not integers of 1, 8, 16, 32 or 64 bits, or floats of 32 or 64"
              + REWRITE
              + " -ot Float64");
    }
    long compression = tags.integer(TIFF.TAG_COMPRESSION, 1);
    if (!TiffCompression.isKnown(compression)) {
      throw new InputException(
          "its compression (code " + compression + ") is not supported" + REWRITE);
    }
    long predictor = tags.integer(TIFF.TAG_PREDICTOR, 1);
    if (predictor > (floats ? 3 : bits == 1 ? 1 : 2) || tags.integer(TIFF.TAG_FILL_ORDER, 1) != 1) {
      throw new InputException("its predictor or its order of bits is not supported" + REWRITE);
    }
  }

  private static void checkHeld(double bytes) {
    if (bytes > MAX_HELD_BYTES) {
      throw new InputException(
          "one strip or row of tiles unpacks to "
              + (long) (bytes / (1 << 20))
              + " MB, and the limit is "
              + (MAX_HELD_BYTES >> 20)
              + " MB; rewrite it with gdal_translate -co BLOCKYSIZE=16 -co INTERLEAVE=BAND");
    }
  }

  /** A cut-off file is refused at once, and not only when a point falls into the lost part. */
  private void checkBlocks(long fileLength) {
    long blocks = (planar ? bands : 1L) * across() * down();
    if (offsets.length != blocks || sizes.length != blocks) {
      throw new InputException(
          "it is cut off or damaged: its list of strips or tiles is incomplete");
    }
    for (int block = 0; block < blocks; block++) {
      if (offsets[block] < 0 || offsets[block] + sizes[block] > fileLength) {
        throw new InputException(
            "it is cut off after " + fileLength + " bytes; download or copy it again");
      }
      if (sizes[block] < 0) {
        throw new InputException("it is damaged: a strip or tile has a negative size");
      }
    }
  }

  /** Whether some blocks are absent, as GDAL's SPARSE_OK leaves those that hold nothing. */
  boolean isSparse() {
    return Arrays.stream(sizes).anyMatch(size -> size == 0);
  }

  int across() {
    return (width - 1) / blockWidth + 1;
  }

  int down() {
    return (height - 1) / blockRows + 1;
  }

  SampleType type() {
    if (format != FLOAT) {
      return SampleType.INTEGER;
    }
    return bits == Float.SIZE ? SampleType.FLOAT32 : SampleType.FLOAT64;
  }

  /** The value of a sample whose bits are the lowest of {@code raw}. */
  double value(long raw) {
    int unused = Long.SIZE - bits;
    return switch (format) {
      case FLOAT ->
          bits == Float.SIZE ? Float.intBitsToFloat((int) raw) : Double.longBitsToDouble(raw);
      case SIGNED -> (double) (raw << unused >> unused);
      default -> raw < 0 ? (double) raw + 0x1p64 : (double) raw;
    };
  }
}
