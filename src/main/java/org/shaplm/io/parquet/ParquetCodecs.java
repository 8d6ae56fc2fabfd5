package org.shaplm.io.parquet;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.brotli.dec.BrotliInputStream;
import org.shaplm.InputException;

/** Hadoop's codecs and Brotli, which Arrow writes and Spark does not bring. */
record ParquetCodecs(CompressionCodecFactory hadoop, String path)
    implements CompressionCodecFactory {

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    return hadoop.getCompressor(codec);
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    try {
      return codec == CompressionCodecName.BROTLI ? new Brotli() : hadoop.getDecompressor(codec);
    } catch (RuntimeException absent) {
      throw new InputException(
          path
              + " is compressed with "
              + codec
              + ", which is not installed. Write it with Snappy, gzip, Zstandard or Brotli.",
          absent);
    }
  }

  @Override
  public void release() {
    hadoop.release();
  }

  private static final class Brotli implements BytesInputDecompressor {
    @Override
    public BytesInput decompress(BytesInput packed, int size) throws IOException {
      return BytesInput.from(unpack(packed, size));
    }

    @Override
    public void decompress(ByteBuffer packed, int packedSize, ByteBuffer out, int size)
        throws IOException {
      byte[] bytes = new byte[packedSize];
      packed.get(bytes);
      out.put(unpack(BytesInput.from(bytes), size));
    }

    private static byte[] unpack(BytesInput packed, int size) throws IOException {
      try (InputStream in = new BrotliInputStream(packed.toInputStream())) {
        byte[] bytes = in.readNBytes(size);
        if (bytes.length < size) {
          throw new EOFException("a page ends early");
        }
        return bytes;
      }
    }

    @Override
    public void release() {}
  }
}
