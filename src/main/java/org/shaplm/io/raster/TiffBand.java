package org.shaplm.io.raster;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;

/**
 * One band of a TIFF image. It decodes only the blocks that are asked for, and holds at most one
 * row of them. ImageIO's decoders treat a TIFF as a picture, and so cannot give every band of a
 * stack.
 */
final class TiffBand {
  private static final int DIFFERENCES = 2;
  private static final int FLOAT_DIFFERENCES = 3;

  private final ImageInputStream file;
  private final TiffLayout layout;
  private final int index;
  private final int bytes;
  private final double absent;

  /** The samples of one pixel in a block, and which of them is this band's. */
  private final int stride;

  private final int sample;

  /** Of each block in the current row of blocks, this band's samples, high byte first. */
  private final byte[] @Nullable [] blocks;

  private int blockRow = -1;

  /** The pixels of a block that a sparse file leaves out have the value {@code absent}. */
  TiffBand(ImageInputStream file, TiffLayout layout, int index, double absent) {
    this.absent = absent;
    this.file = file;
    this.layout = layout;
    this.index = index;
    bytes = (layout.bits() + 7) / 8;
    stride = layout.planar() ? 1 : layout.bands();
    sample = layout.planar() ? 0 : index;
    blocks = new byte[layout.across()][];
  }

  int index() {
    return index;
  }

  double value(int row, int column) throws IOException {
    if (row / layout.blockRows() != blockRow) {
      release();
      blockRow = row / layout.blockRows();
    }
    int blockColumn = column / layout.blockWidth();
    byte[] block = blocks[blockColumn];
    if (block == null) {
      block = decode(blockColumn);
      blocks[blockColumn] = block;
    }
    int pixel = row % layout.blockRows() * layout.blockWidth() + column % layout.blockWidth();
    return block.length == 0 ? absent : layout.value(join(block, pixel * bytes, 1));
  }

  void release() {
    Arrays.fill(blocks, null);
  }

  private byte[] decode(int blockColumn) throws IOException {
    int plane = layout.planar() ? index : 0;
    int block = (plane * layout.down() + blockRow) * layout.across() + blockColumn;
    if (layout.sizes()[block] == 0) {
      return new byte[0];
    }
    int rows = Math.min(layout.blockRows(), layout.height() - blockRow * layout.blockRows());
    byte[] line = new byte[(int) (((long) layout.blockWidth() * stride * layout.bits() + 7) / 8)];
    byte[] samples = new byte[rows * layout.blockWidth() * bytes];
    try (InputStream unpacked =
        TiffCompression.open(
            file,
            (long) layout.offsets()[block],
            (long) layout.sizes()[block],
            layout.compression())) {
      DataInputStream in = new DataInputStream(unpacked);
      for (int row = 0; row < rows; row++) {
        in.readFully(line);
        extract(line, samples, row * layout.blockWidth() * bytes);
      }
    }
    return samples;
  }

  private void extract(byte[] line, byte[] samples, int start) {
    int predictor = TiffCompression.takesPredictor(layout.compression()) ? layout.predictor() : 1;
    if (predictor == FLOAT_DIFFERENCES) {
      for (int i = stride; i < line.length; i++) {
        line[i] = (byte) (line[i] + line[i - stride]);
      }
    }
    boolean lowFirst = file.getByteOrder() == ByteOrder.LITTLE_ENDIAN;
    long raw = 0;
    for (int column = 0; column < layout.blockWidth(); column++) {
      int at = column * stride + sample;
      if (layout.bits() == 1) {
        raw = (line[at / 8] >> (7 - at % 8)) & 1;
      } else if (predictor == FLOAT_DIFFERENCES) {
        // The line holds all high bytes first, then all second bytes, and so on.
        raw = join(line, at, line.length / bytes);
      } else {
        long stored = lowFirst ? join(line, (at + 1) * bytes - 1, -1) : join(line, at * bytes, 1);
        raw = predictor == DIFFERENCES ? raw + stored : stored;
      }
      for (int k = 0; k < bytes; k++) {
        samples[start + column * bytes + k] = (byte) (raw >> (8 * (bytes - 1 - k)));
      }
    }
  }

  /** A sample's bytes, from the highest, which lie {@code step} apart. */
  private long join(byte[] source, int highest, int step) {
    long raw = 0;
    for (int k = 0; k < bytes; k++) {
      raw = (raw << 8) | (source[highest + k * step] & 0xff);
    }
    return raw;
  }
}
