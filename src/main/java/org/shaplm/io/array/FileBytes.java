package org.shaplm.io.array;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;

/**
 * A file's bytes by position. The stream can be swapped, so that a parsed header outlives it and
 * holds nothing open. For one thread.
 */
@Internal
public final class FileBytes {
  private final long length;
  private @Nullable ImageInputStream stream;

  public FileBytes(long length) {
    this.length = length;
  }

  /** The caller closes the stream. */
  public void attach(@Nullable ImageInputStream stream) {
    this.stream = stream;
  }

  long length() {
    return length;
  }

  /** Refuses a file that ends before these bytes do. */
  void require(long start, long count) {
    if (start < 0 || count < 0) {
      throw damaged("it points before its own start");
    }
    if (count > length - start) {
      throw new InputException(
          "it is cut off after " + length + " bytes; download or copy it again");
    }
  }

  /** High byte first. */
  ByteBuffer read(long start, long count) {
    require(start, count);
    byte[] bytes = new byte[Chunks.bytes(new int[] {Math.toIntExact(count)}, 1)];
    read(start, bytes, 0, bytes.length);
    return ByteBuffer.wrap(bytes);
  }

  void read(long start, byte[] target, int offset, int count) {
    try {
      Objects.requireNonNull(stream).seek(start);
      stream.readFully(target, offset, count);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static InputException damaged(String sign) {
    return new InputException("it is damaged: " + sign + "; download or copy it again");
  }
}
