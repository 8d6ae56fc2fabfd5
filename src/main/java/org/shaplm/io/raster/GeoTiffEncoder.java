package org.shaplm.io.raster;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.InflaterInputStream;
import org.shaplm.Internal;

/**
 * Encodes a map as deflated strips. Each stands alone, so tasks can make them apart. Behind a
 * header they are a plain GeoTIFF, and {@link TilePyramid} cuts them into the tiles of a
 * cloud-optimised one.
 *
 * @param bands the name of each band
 * @param integers whether samples are 32-bit integers, or else 32-bit floats
 */
@Internal
public record GeoTiffEncoder(Grid grid, List<String> bands, boolean integers)
    implements Serializable {
  static final int NO_LABEL = -1;
  private static final int STRIP_PIXELS = 1 << 15;
  private static final int DEFLATE = 8;

  /** Leaves room for the header below the 4 GB that a classic TIFF can address. */
  static final long MAX_CLASSIC_BYTES = 4_000_000_000L;

  /** The rows in every strip but the last. */
  public static int stripRows(Grid grid) {
    return Math.min(grid.height(), Math.max(1, STRIP_PIXELS / grid.width()));
  }

  public static int strips(Grid grid) {
    return (grid.height() + stripRows(grid) - 1) / stripRows(grid);
  }

  /** Compresses one strip, given by band and pixel. NaN is written as the declared no-data. */
  public byte[] strip(double[][] values) {
    ByteBuffer raw = ByteBuffer.allocate(Integer.BYTES * values.length * values[0].length);
    for (int pixel = 0; pixel < values[0].length; pixel++) {
      for (double[] band : values) {
        raw.putInt(bits(band[pixel]));
      }
    }
    return deflate(raw.array());
  }

  /** A value as it is stored. */
  int bits(double value) {
    if (integers) {
      return Double.isNaN(value) ? NO_LABEL : (int) value;
    }
    return Float.floatToIntBits(Double.isNaN(value) ? -Float.MAX_VALUE : (float) value);
  }

  static byte[] inflate(byte[] strip) throws IOException {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(strip))) {
      return in.readAllBytes();
    }
  }

  static byte[] deflate(byte[] raw) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    deflater.setInput(raw);
    deflater.finish();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 14];
    while (!deflater.finished()) {
      packed.write(buffer, 0, deflater.deflate(buffer));
    }
    deflater.end();
    return packed.toByteArray();
  }

  /** All that comes before strips of these sizes. */
  public byte[] header(long[] stripBytes) {
    return header(stripBytes, Arrays.stream(stripBytes).sum() > MAX_CLASSIC_BYTES);
  }

  byte[] header(long[] stripBytes, boolean big) {
    TiffDirectory tags = directory(grid.width(), grid.height(), false, big);
    tags.longs(TIFF.TAG_ROWS_PER_STRIP, stripRows(grid));
    long[] offsets = new long[stripBytes.length];
    tags.longs(TIFF.TAG_STRIP_BYTE_COUNTS, stripBytes);
    tags.longs(TIFF.TAG_STRIP_OFFSETS, offsets);
    offsets[0] = TiffDirectory.toBytes(new byte[0], List.of(tags)).length;
    for (int strip = 1; strip < offsets.length; strip++) {
      offsets[strip] = offsets[strip - 1] + stripBytes[strip - 1];
    }
    tags.longs(TIFF.TAG_STRIP_OFFSETS, offsets);
    return TiffDirectory.toBytes(new byte[0], List.of(tags));
  }

  /** The tags of the map or of an overview, but for those of its strips or tiles. */
  TiffDirectory directory(int width, int height, boolean overview, boolean big) {
    TiffDirectory tags = new TiffDirectory(big);
    tags.longs(TIFF.TAG_IMAGE_WIDTH, width);
    tags.longs(TIFF.TAG_IMAGE_HEIGHT, height);
    describeSamples(tags);
    if (overview) {
      tags.flags(TIFF.TAG_SUBFILE_TYPE, 1);
    } else {
      nameBands(tags);
      place(tags);
    }
    return tags;
  }

  private void describeSamples(TiffDirectory tags) {
    tags.shorts(TIFF.TAG_COMPRESSION, DEFLATE);
    tags.shorts(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1);
    tags.shorts(TIFF.TAG_PLANAR_CONFIGURATION, 1);
    tags.shorts(TIFF.TAG_SAMPLES_PER_PIXEL, bands.size());
    tags.shorts(TIFF.TAG_EXTRA_SAMPLES, new int[bands.size() - 1]);
    tags.shorts(TIFF.TAG_BITS_PER_SAMPLE, perBand(Integer.SIZE));
    tags.shorts(TIFF.TAG_SAMPLE_FORMAT, perBand(integers ? TiffLayout.SIGNED : TiffLayout.FLOAT));
    tags.text(
        TiffTags.GDAL_NO_DATA,
        integers ? Integer.toString(NO_LABEL) : Double.toString(-Float.MAX_VALUE));
  }

  private void nameBands(TiffDirectory tags) {
    StringBuilder names = new StringBuilder("<GDALMetadata>");
    for (int band = 0; band < bands.size(); band++) {
      // GDAL unescapes an item twice.
      names
          .append("<Item name=\"DESCRIPTION\" sample=\"" + band + "\" role=\"description\">")
          .append(escape(escape(bands.get(band))))
          .append("</Item>");
    }
    tags.text(TiffTags.GDAL_METADATA, names + "</GDALMetadata>");
  }

  private void place(TiffDirectory tags) {
    double[] a = grid.affine();
    if (a[2] == 0 && a[4] == 0 && a[1] > 0 && a[5] < 0) {
      tags.doubles(TiffTags.PIXEL_SCALE, a[1], -a[5], 0);
      tags.doubles(TiffTags.TIE_POINTS, 0, 0, 0, a[0], a[3], 0);
    } else {
      tags.doubles(
          TiffTags.TRANSFORMATION,
          a[1],
          a[2],
          0,
          a[0],
          a[4],
          a[5],
          0,
          a[3],
          0,
          0,
          0,
          0,
          0,
          0,
          0,
          1);
    }
    tags.shorts(TiffTags.GEO_KEYS, grid.keys().directory());
    tags.doubles(TiffTags.GEO_DOUBLES, grid.keys().doubles());
    tags.text(TiffTags.GEO_TEXT, grid.keys().text());
  }

  private int[] perBand(int value) {
    return IntStream.range(0, bands.size()).map(band -> value).toArray();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
