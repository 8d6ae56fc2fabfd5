package org.shaplm.io.parquet;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.shaplm.io.Storage;

/**
 * A Parquet file as Spark's reader can take it. That reader fails on a whole file if one column has
 * a logical type newer than itself, such as FLOAT16, so it is shown a footer without such types.
 *
 * @param start where the footer begins
 * @param tail the footer to show from there on; empty if the file's own will do
 * @param newTypes the names of the columns whose type was taken off
 */
record ParquetFooter(Storage storage, String path, long start, byte[] tail, Set<String> newTypes)
    implements InputFile {
  /** The footer's length, and the magic number. */
  private static final int TRAILER = 8;

  private static final int MAGIC = 0x31524150;

  static ParquetFooter read(Storage storage, String path) throws IOException {
    long length = storage.size(path);
    try (FSDataInputStream in = storage.open(path)) {
      byte[] trailer = new byte[TRAILER];
      in.readFully(Math.max(0, length - TRAILER), trailer);
      ByteBuffer end = ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN);
      int size = end.getInt(0);
      if (end.getInt(4) != MAGIC || size <= 0 || size > length - TRAILER) {
        throw new EOFException("no footer");
      }
      byte[] footer = new byte[size];
      in.readFully(length - TRAILER - size, footer);
      FileMetaData metadata = Util.readFileMetaData(new ByteArrayInputStream(footer));
      Set<String> newTypes = new HashSet<>();
      for (SchemaElement column : metadata.getSchema()) {
        if (column.isSetLogicalType() && !column.getLogicalType().isSet()) {
          column.unsetLogicalType();
          newTypes.add(column.getName());
        }
      }
      if (newTypes.isEmpty()) {
        return new ParquetFooter(storage, path, length, new byte[0], newTypes);
      }
      // Sort orders serve only statistics, and may be as new as the types.
      metadata.unsetColumn_orders();
      ByteArrayOutputStream tail = new ByteArrayOutputStream();
      Util.writeFileMetaData(metadata, tail);
      tail.write(end.putInt(0, tail.size()).array());
      return new ParquetFooter(
          storage, path, length - TRAILER - size, tail.toByteArray(), newTypes);
    }
  }

  @Override
  public long getLength() {
    return start + tail.length;
  }

  @Override
  public SeekableInputStream newStream() {
    if (tail.length == 0) {
      return HadoopStreams.wrap(storage.open(path));
    }
    Spliced bytes = new Spliced(storage.open(path), start, tail);
    return new DelegatingSeekableInputStream(bytes) {
      @Override
      public long getPos() {
        return bytes.position;
      }

      @Override
      public void seek(long position) {
        bytes.position = position;
      }
    };
  }

  private static final class Spliced extends InputStream {
    private final FSDataInputStream file;
    private final long start;
    private final byte[] tail;
    private long position;

    Spliced(FSDataInputStream file, long start, byte[] tail) {
      this.file = file;
      this.start = start;
      this.tail = tail;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count;
      if (position < start) {
        file.seek(position);
        count = file.read(target, offset, (int) Math.min(length, start - position));
      } else {
        int from = (int) (position - start);
        count = new ByteArrayInputStream(tail, from, tail.length).read(target, offset, length);
      }
      position += Math.max(0, count);
      return count;
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
