package org.shaplm.io.raster;

import com.twelvemonkeys.io.enc.Decoder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import javax.imageio.IIOException;

/** LZW as section 13 of TIFF 6.0 has it: high bits first, and codes that widen one step early. */
final class LzwDecoder implements Decoder {
  private static final int CODES = 4096;

  /** The size of buffer that {@link #decode} needs: no string is longer than the table. */
  static final int ROOM = 2 * CODES;

  private static final int CLEAR = 256;
  private static final int END = 257;

  /** A code stands for its prefix's string and one more byte. */
  private final short[] prefix = new short[CODES];

  private final byte[] suffix = new byte[CODES];
  private final short[] extraLength = new short[CODES];
  private int next = END + 1;
  private int previous = -1;
  private byte previousStart;
  private int bits;
  private int bitCount;
  private boolean ended;

  @Override
  public int decode(InputStream in, ByteBuffer out) throws IOException {
    while (!ended && out.remaining() > CODES) {
      int code = readCode(in);
      ended = code == END;
      if (code == CLEAR) {
        next = END + 1;
        previous = -1;
      } else if (!ended) {
        expand(code, out);
      }
    }
    return out.position();
  }

  private void expand(int code, ByteBuffer out) throws IIOException {
    if (code > next || (code == next && previous < 0)) {
      throw new IIOException("an LZW code is not in the table");
    }
    boolean grows = previous >= 0 && next < CODES;
    if (grows) {
      // Right if this code is the new one itself; for any other it is put right below.
      prefix[next] = (short) previous;
      suffix[next] = previousStart;
      extraLength[next] = (short) (extraLength[previous] + 1);
    }
    int start = out.position();
    int link = code;
    for (int at = start + extraLength[code]; at > start; at--) {
      out.put(at, suffix[link]);
      link = prefix[link];
    }
    out.put(start, (byte) link).position(start + extraLength[code] + 1);
    previous = code;
    previousStart = (byte) link;
    if (grows) {
      suffix[next++] = previousStart;
    }
  }

  private int readCode(InputStream in) throws IOException {
    int width = Math.min(12, Integer.SIZE - Integer.numberOfLeadingZeros(next + 1));
    while (bitCount < width) {
      int more = in.read();
      if (more < 0) {
        return END;
      }
      bits = (bits << 8) | more;
      bitCount += 8;
    }
    bitCount -= width;
    return (bits >> bitCount) & ((1 << width) - 1);
  }
}
