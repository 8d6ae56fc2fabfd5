package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;

/** The boxes of equal shape in which an array is read. Within one, the last index runs fastest. */
@Internal
public interface Chunks {
  /** The most that one piece of any raster may unpack to. */
  long MAX_BYTES = 256L << 20;

  int[] shape();

  /**
   * The elements of the chunk that starts at these indices, from position 0 and in their byte
   * order. Null if it was never written.
   */
  @Nullable ByteBuffer read(int[] origin);

  /** The bytes of a box, which is refused if they are too many to hold. */
  static int bytes(int[] shape, int elementBytes) {
    double bytes = Arrays.stream(shape).asDoubleStream().reduce(elementBytes, (a, b) -> a * b);
    if (bytes > MAX_BYTES) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "one chunk or row of chunks unpacks to %.0f MB, and the limit is %d MB; rewrite it in"
                  + " smaller chunks, with nccopy -c, h5repack -l or hrepack -c",
              bytes / (1 << 20),
              MAX_BYTES >> 20));
    }
    return (int) bytes;
  }
}
