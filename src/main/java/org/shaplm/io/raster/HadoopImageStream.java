package org.shaplm.io.raster;

import java.io.IOException;
import javax.imageio.stream.ImageInputStreamImpl;
import org.apache.hadoop.fs.FSDataInputStream;

/** Lets ImageIO seek in a Hadoop file, with no local copy. */
final class HadoopImageStream extends ImageInputStreamImpl {
  private static final int AFTER_A_JUMP = 1 << 12;

  private final FSDataInputStream file;
  private final long length;
  private final byte[] buffer = new byte[1 << 16];
  private long bufferStart;
  private int buffered;

  HadoopImageStream(FSDataInputStream file, long length) {
    this.file = file;
    this.length = length;
  }

  @Override
  public int read() throws IOException {
    return fill() ? buffer[(int) (streamPos++ - bufferStart)] & 0xff : -1;
  }

  /** Reads all that is asked for, since ImageIO takes a short read for the end of the file. */
  @Override
  public int read(byte[] target, int offset, int count) throws IOException {
    int done = 0;
    while (done < count && fill()) {
      int from = (int) (streamPos - bufferStart);
      int step = Math.min(count - done, buffered - from);
      System.arraycopy(buffer, from, target, offset + done, step);
      streamPos += step;
      done += step;
    }
    return done == 0 && count > 0 ? -1 : done;
  }

  private boolean fill() throws IOException {
    bitOffset = 0;
    if (streamPos >= length) {
      return false;
    }
    if (streamPos < bufferStart || streamPos >= bufferStart + buffered) {
      // The records of a cube's time axis lie far apart, and each is a few bytes.
      boolean far = buffered > 0 && Math.abs(streamPos - bufferStart) > 2L * buffer.length;
      int count = (int) Math.min(far ? AFTER_A_JUMP : buffer.length, length - streamPos);
      buffered = 0;
      if (far) {
        file.readFully(streamPos, buffer, 0, count);
      } else {
        file.seek(streamPos);
        file.readFully(buffer, 0, count);
      }
      bufferStart = streamPos;
      buffered = count;
    }
    return true;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void close() throws IOException {
    super.close();
    file.close();
  }
}
