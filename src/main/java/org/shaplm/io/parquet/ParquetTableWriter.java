package org.shaplm.io.parquet;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.shaplm.Internal;
import org.shaplm.io.Column;
import org.shaplm.io.TableWriter;

/** Snappy-compressed Parquet in which every column may hold nulls. */
@Internal
public final class ParquetTableWriter implements TableWriter {
  private static final long ROW_GROUP_BYTES = 32L << 20;

  private final MessageType schema;
  private final ParquetWriter<Group> writer;
  private Group row;
  private int column;

  public ParquetTableWriter(OutputStream out, List<Column> columns) throws IOException {
    schema = new MessageType("table", columns.stream().map(ParquetTableWriter::field).toList());
    writer =
        ExampleParquetWriter.builder(new Target(out))
            .withConf(new Configuration(false))
            .withType(schema)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .build();
    row = new SimpleGroup(schema);
  }

  @Override
  public TableWriter text(String value) {
    if (value.isEmpty()) {
      return missing();
    }
    row.add(column++, value);
    return this;
  }

  @Override
  public TableWriter number(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalStateException(
          "The value of " + schema.getFieldName(column) + " is " + value);
    }
    row.add(column++, value);
    return this;
  }

  @Override
  public TableWriter integer(long value) {
    row.add(column++, value);
    return this;
  }

  @Override
  public TableWriter flag(boolean value) {
    row.add(column++, value);
    return this;
  }

  @Override
  public TableWriter missing() {
    column++;
    return this;
  }

  @Override
  public void endRow() throws IOException {
    writer.write(row);
    row = new SimpleGroup(schema);
    column = 0;
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }

  private static Type field(Column column) {
    var builder =
        switch (column.type()) {
          case TEXT ->
              Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
          case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE);
          case INTEGER -> Types.optional(PrimitiveTypeName.INT64);
          case FLAG -> Types.optional(PrimitiveTypeName.BOOLEAN);
        };
    return builder.named(column.name());
  }

  /** Lets Parquet write to a stream that is already open. */
  private static final class Target extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    Target(OutputStream out) {
      this.out = out;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      position += length;
    }

    @Override
    public void close() throws IOException {
      out.close();
    }

    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
