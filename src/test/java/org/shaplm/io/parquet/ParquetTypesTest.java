package org.shaplm.io.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.IntType;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MilliSeconds;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.UUIDType;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.shaplm.io.Column;
import org.shaplm.io.Storage;
import org.shaplm.io.Table;
import org.shaplm.io.TableDialect;

/** Files of one cell, laid out by hand, since Spark's writer has none of these features. */
class ParquetTypesTest {
  private static final byte[] MIDNIGHT_IN_ZAGREB =
      int64(Instant.parse("2006-07-04T22:00:00Z").toEpochMilli());

  @TempDir Path folder;

  private CompressionCodec codec = CompressionCodec.UNCOMPRESSED;
  private List<KeyValue> metadata = List.of();

  @Test
  void localMidnightKeepsItsDayWhereTheFileHasTheZone() throws IOException {
    ByteArrayOutputStream schema = new ByteArrayOutputStream();
    Field field =
        Field.nullable("cell", new ArrowType.Timestamp(TimeUnit.MILLISECOND, "Europe/Zagreb"));
    MessageSerializer.serialize(
        new WriteChannel(Channels.newChannel(schema)), new Schema(List.of(field)));
    metadata =
        List.of(
            new KeyValue("ARROW:schema")
                .setValue(Base64.getEncoder().encodeToString(schema.toByteArray())));
    try (Table table = open(write(timestamp(true), MIDNIGHT_IN_ZAGREB), TableDialect.DETECT)) {
      assertThat(table.label(0)).isEqualTo("2006-07-05");
      assertThat(table.date(0)).isEqualTo("2006-07-05");
      assertThat(table.warnings()).isEmpty();
    }
  }

  @Test
  void anInstantWithoutAZoneIsAnnouncedUntilOneIsNamed() throws IOException {
    Path file = write(timestamp(true), MIDNIGHT_IN_ZAGREB);
    try (Table table = open(file, TableDialect.DETECT)) {
      assertThat(table.label(0)).isEqualTo("2006-07-04T22:00:00Z");
      assertThat(table.warnings()).singleElement().asString().contains("row 1", "--time-zone");
    }
    try (Table table = open(file, inZagreb())) {
      assertThat(table.label(0)).isEqualTo("2006-07-05");
      assertThat(table.warnings()).isEmpty();
    }
  }

  @Test
  void aTimeOnTheLocalClockIsNeverMoved() throws IOException {
    Path file = write(timestamp(false), MIDNIGHT_IN_ZAGREB);
    try (Table table = open(file, TableDialect.DETECT)) {
      assertThat(table.label(0)).isEqualTo("2006-07-04T22:00:00");
    }
    try (Table table = open(file, inZagreb())) {
      assertThat(table.label(0)).isEqualTo("2006-07-04T22:00:00+02:00");
    }
  }

  @Test
  void idsKeepTheirUsualSpelling() throws IOException {
    byte[] id = HexFormat.of().parseHex("f81d4fae7dec11d0a76500a0c91e6bf6");
    SchemaElement raw = column(Type.FIXED_LEN_BYTE_ARRAY).setType_length(16);
    assertThat(text(write(raw, id))).isEqualTo("f81d4fae7dec11d0a76500a0c91e6bf6");
    assertThat(text(write(raw.setLogicalType(LogicalType.UUID(new UUIDType())), id)))
        .isEqualTo("f81d4fae-7dec-11d0-a765-00a0c91e6bf6");
    SchemaElement unsigned =
        column(Type.INT64).setLogicalType(LogicalType.INTEGER(new IntType((byte) 64, false)));
    try (Table table = open(write(unsigned, int64(-2)), TableDialect.DETECT)) {
      assertThat(table.text(0)).isEqualTo("18446744073709551614");
      assertThat(table.type(0)).isEqualTo(Column.Type.TEXT);
    }
  }

  @Test
  void halfFloatsAreRead() throws IOException {
    SchemaElement half =
        column(Type.FIXED_LEN_BYTE_ARRAY)
            .setType_length(2)
            .setLogicalType(LogicalType.UUID(new UUIDType()));
    Path file = write(half, HexFormat.of().parseHex("60cd"));
    // UUID is member 14 of the union of logical types, and FLOAT16 member 15.
    String bytes = HexFormat.of().formatHex(Files.readAllBytes(file));
    assertThat(bytes).containsOnlyOnce("ec0000");
    Files.write(file, HexFormat.of().parseHex(bytes.replace("ec0000", "fc0000")));
    try (Table table = open(file, TableDialect.DETECT)) {
      assertThat(table.number(0)).isEqualTo(-21.5);
    }
  }

  @Test
  void brotliIsReadAndAnAbsentCodecIsNamed() throws IOException {
    codec = CompressionCodec.BROTLI;
    assertThat(text(write(column(Type.INT64), int64(42)))).isEqualTo("42");
    codec = CompressionCodec.LZO;
    Path file = write(column(Type.INT64), int64(42));
    assertThatThrownBy(() -> text(file))
        .hasMessageContaining("compressed with LZO")
        .hasMessageNotContaining("damaged");
  }

  private static TableDialect inZagreb() {
    return new TableDialect(null, null, null, List.of(), null, ZoneId.of("Europe/Zagreb"));
  }

  private static SchemaElement timestamp(boolean instant) {
    var unit = org.apache.parquet.format.TimeUnit.MILLIS(new MilliSeconds());
    return column(Type.INT64)
        .setLogicalType(LogicalType.TIMESTAMP(new TimestampType(instant, unit)));
  }

  private static SchemaElement column(Type type) {
    return new SchemaElement("cell").setType(type).setRepetition_type(FieldRepetitionType.REQUIRED);
  }

  private static byte[] int64(long value) {
    return ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(value).array();
  }

  /** RFC 7932: a block that is stored as it is, and an empty last one. */
  private static byte[] brotli(byte[] bytes) {
    return ByteBuffer.allocate(bytes.length + 4)
        .put(new byte[] {(byte) ((bytes.length - 1) << 4), 0, 0x10})
        .put(bytes)
        .put((byte) 3)
        .array();
  }

  private Path write(SchemaElement column, byte[] value) throws IOException {
    byte[] magic = "PAR1".getBytes(StandardCharsets.US_ASCII);
    byte[] page = codec == CompressionCodec.BROTLI ? brotli(value) : value;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(magic);
    Util.writePageHeader(
        new PageHeader(PageType.DATA_PAGE, value.length, page.length)
            .setData_page_header(new DataPageHeader(1, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
        out);
    out.write(page);
    int end = out.size();
    ColumnMetaData chunk =
        new ColumnMetaData(
            column.getType(),
            List.of(Encoding.PLAIN),
            List.of("cell"),
            codec,
            1,
            end - 4,
            end - 4,
            4);
    RowGroup rows = new RowGroup(List.of(new ColumnChunk(4).setMeta_data(chunk)), end - 4, 1);
    List<SchemaElement> schema = List.of(new SchemaElement("table").setNum_children(1), column);
    Util.writeFileMetaData(
        new FileMetaData(1, schema, 1, List.of(rows)).setKey_value_metadata(metadata), out);
    out.write(int64(out.size() - end), 0, 4);
    out.write(magic);
    return Files.write(folder.resolve("one.parquet"), out.toByteArray());
  }

  private static Table open(Path file, TableDialect dialect) {
    Table table = Table.open(new Storage(), file.toString(), dialect, List.of());
    assertThat(table.next()).isTrue();
    return table;
  }

  private static String text(Path file) {
    try (Table table = open(file, TableDialect.DETECT)) {
      return table.text(0);
    }
  }
}
