package org.shaplm.io.raster;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.FSDataInputStream;
import org.shaplm.io.raster.TilePyramid.Level;
import org.shaplm.io.raster.TilePyramid.Span;

/**
 * Writes a cloud-optimised GeoTIFF: all directories first, and then the tiles from the smallest
 * overview up, so that a viewer fetches only the ranges that it shows.
 */
final class CloudOptimisedTiff {
  /** GDAL knows the layout by this note, which promises the frame around each tile. */
  private static final String LAYOUT =
      """
      LAYOUT=IFDS_BEFORE_DATA
      BLOCK_ORDER=ROW_MAJOR
      BLOCK_LEADER=SIZE_AS_UINT4
      BLOCK_TRAILER=LAST_4_BYTES_REPEATED
      KNOWN_INCOMPATIBLE_EDITION=NO
      """
          + " ";

  private static final int FRAME = 2 * Integer.BYTES;

  private final GeoTiffEncoder encoder;
  private final TilePyramid pyramid;
  private final boolean big;

  CloudOptimisedTiff(GeoTiffEncoder encoder, TilePyramid pyramid) {
    this(
        encoder,
        pyramid,
        // Each tile also has an offset and a size in the header.
        pyramid.levels().stream()
                .flatMap(level -> level.tiles().stream())
                .mapToLong(tile -> tile.length() + 2L * FRAME)
                .sum()
            > GeoTiffEncoder.MAX_CLASSIC_BYTES);
  }

  CloudOptimisedTiff(GeoTiffEncoder encoder, TilePyramid pyramid, boolean big) {
    this.encoder = encoder;
    this.pyramid = pyramid;
    this.big = big;
  }

  /** {@code tiles} holds what the pyramid wrote. */
  void write(FSDataInputStream tiles, OutputStream out) throws IOException {
    out.write(header(header(0).length));
    List<Level> levels = pyramid.levels();
    for (int k = levels.size() - 1; k >= 0; k--) {
      for (Span tile : levels.get(k).tiles()) {
        ByteBuffer framed = ByteBuffer.allocate(tile.length() + FRAME);
        framed.order(ByteOrder.LITTLE_ENDIAN).putInt(tile.length());
        tiles.seek(tile.start());
        tiles.readFully(framed.array(), Integer.BYTES, tile.length());
        framed.putInt(Integer.BYTES + tile.length(), framed.getInt(tile.length()));
        out.write(framed.array());
      }
    }
  }

  private byte[] header(long dataStart) {
    List<Level> levels = pyramid.levels();
    TiffDirectory[] directories = new TiffDirectory[levels.size()];
    long next = dataStart;
    for (int k = levels.size() - 1; k >= 0; k--) {
      Level level = levels.get(k);
      long[] sizes = level.tiles().stream().mapToLong(Span::length).toArray();
      long[] offsets = new long[sizes.length];
      for (int tile = 0; tile < sizes.length; tile++) {
        offsets[tile] = next + Integer.BYTES;
        next += sizes[tile] + FRAME;
      }
      TiffDirectory tags = encoder.directory(level.width(), level.height(), k > 0, big);
      tags.shorts(TIFF.TAG_TILE_WIDTH, pyramid.side());
      tags.shorts(TIFF.TAG_TILE_HEIGTH, pyramid.side());
      tags.longs(TIFF.TAG_TILE_OFFSETS, offsets);
      tags.longs(TIFF.TAG_TILE_BYTE_COUNTS, sizes);
      directories[k] = tags;
    }
    String note =
        String.format(Locale.ROOT, "GDAL_STRUCTURAL_METADATA_SIZE=%06d bytes\n", LAYOUT.length());
    return TiffDirectory.toBytes(
        (note + LAYOUT).getBytes(StandardCharsets.US_ASCII), List.of(directories));
  }
}
