package org.shaplm.io.raster;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.twelvemonkeys.imageio.util.IIOUtil;
import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.zip.InflaterInputStream;
import javax.imageio.stream.ImageInputStream;

/** Unpacks a TIFF's strips and tiles. */
final class TiffCompression {
  private static final int NONE = 1;
  private static final int LZW = 5;
  private static final int DEFLATE = 8;
  private static final int OLD_DEFLATE = 32946;
  private static final int PACK_BITS = 32773;
  private static final int ZSTD = 50000;

  private TiffCompression() {}

  static boolean isKnown(long code) {
    return Set.of(NONE, LZW, DEFLATE, OLD_DEFLATE, PACK_BITS, ZSTD).contains((int) code);
  }

  /** libtiff ignores the predictor's tag under the others. */
  static boolean takesPredictor(int code) {
    return code != NONE && code != PACK_BITS;
  }

  /** Closing the result leaves the file open. */
  static InputStream open(ImageInputStream file, long offset, long size, int code)
      throws IOException {
    file.seek(offset);
    InputStream packed = IIOUtil.createStreamAdapter(file, size);
    return switch (code) {
      case LZW ->
          new DecoderStream(new BufferedInputStream(packed), new LzwDecoder(), LzwDecoder.ROOM);
      case DEFLATE, OLD_DEFLATE -> new InflaterInputStream(packed);
      case PACK_BITS -> new DecoderStream(packed, new PackBitsDecoder());
      case ZSTD -> new ZstdInputStreamNoFinalizer(packed, RecyclingBufferPool.INSTANCE);
      default -> packed;
    };
  }
}
