package org.shaplm.io.array;

import com.github.luben.zstd.Zstd;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Undoes the compression and the filters of HDF. Nothing may unpack to more than it should. */
final class Unpacking {
  private Unpacking() {}

  /** At most {@code room} bytes. The stream's own checksum is verified. */
  static byte[] inflate(byte[] packed, int room) {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(packed);
      byte[] bytes = new byte[room];
      int size = inflater.inflate(bytes);
      if (!inflater.finished() && (inflater.inflate(new byte[1]) > 0 || !inflater.finished())) {
        throw FileBytes.damaged("a compressed chunk has the wrong size");
      }
      return size == room ? bytes : Arrays.copyOf(bytes, size);
    } catch (DataFormatException e) {
      throw FileBytes.damaged("a compressed chunk cannot be unpacked (" + e.getMessage() + ")");
    } finally {
      inflater.end();
    }
  }

  static byte[] zstd(byte[] packed, int room) {
    return Zstd.decompress(packed, room);
  }

  /** HDF4's run lengths: a count with its high bit set repeats one byte, and any other copies. */
  static byte[] runLengths(byte[] packed, int size) {
    byte[] bytes = new byte[size];
    ByteBuffer in = ByteBuffer.wrap(packed);
    for (int at = 0; at < size; ) {
      int code = in.get();
      int count = Math.min(size - at, code < 0 ? (code & 0x7f) + 3 : code + 1);
      if (code < 0) {
        Arrays.fill(bytes, at, at + count, in.get());
      } else {
        in.get(bytes, at, count);
      }
      at += count;
    }
    return bytes;
  }

  /** A shuffled chunk has the first bytes of all elements, then all second bytes, and so on. */
  static byte[] unshuffle(byte[] shuffled, int elementBytes) {
    byte[] bytes = shuffled.clone();
    int count = shuffled.length / elementBytes;
    for (int k = 0; k < elementBytes; k++) {
      for (int i = 0, from = k * count; i < count; i++) {
        bytes[i * elementBytes + k] = shuffled[from + i];
      }
    }
    return bytes;
  }

  /** Verifies the Fletcher checksum that ends a chunk, and takes it off. */
  static byte[] withoutChecksum(byte[] summed) {
    int size = summed.length - Integer.BYTES;
    long low = 0;
    long high = 0;
    for (int at = 0; at < size; at += 2) {
      low += ((summed[at] & 0xff) << 8) | (at + 1 < size ? summed[at + 1] & 0xff : 0);
      low %= 0xffff;
      high += low;
    }
    int stated = ByteBuffer.wrap(summed).order(ByteOrder.LITTLE_ENDIAN).getInt(size);
    if ((stated & 0xffff) % 0xffff != low || (stated >>> 16) % 0xffff != high % 0xffff) {
      throw FileBytes.damaged("a chunk fails its checksum");
    }
    return Arrays.copyOf(summed, size);
  }
}
