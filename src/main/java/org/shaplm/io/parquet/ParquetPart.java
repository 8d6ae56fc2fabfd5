package org.shaplm.io.parquet;

import java.io.EOFException;
import java.io.IOException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopCodecs;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Column;
import org.shaplm.io.Storage;
import org.shaplm.io.TablePart;

/** The flat columns of a Parquet file, read without Spark SQL, which takes seconds to start. */
@Internal
public final class ParquetPart implements TablePart {
  private final String path;
  private final ParquetFileReader file;
  private final MessageType schema;
  private final List<ParquetColumn> fields;
  private @Nullable RecordReader<Group> records;
  private @Nullable Group record;
  private long leftInGroup;
  private long row;

  private ParquetPart(String path, ParquetFileReader file, Set<String> newTypes) {
    Map<String, ZoneId> zones = ArrowZones.of(file.getFileMetaData().getKeyValueMetaData());
    this.path = path;
    this.file = file;
    List<Type> flat =
        file.getFileMetaData().getSchema().getFields().stream()
            .filter(field -> field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED))
            .toList();
    schema = new MessageType("table", flat);
    fields =
        flat.stream()
            .map(
                field ->
                    new ParquetColumn(
                        field.asPrimitiveType(),
                        schema.getFieldIndex(field.getName()),
                        zones.get(field.getName()),
                        newTypes.contains(field.getName())))
            .toList();
    file.setRequestedSchema(schema);
  }

  public static boolean isParquet(Storage storage, String path) {
    return ParquetMagic.begins(storage, path);
  }

  public static TablePart open(Storage storage, String path) {
    try {
      var options =
          HadoopReadOptions.builder(storage.configuration())
              .usePageChecksumVerification()
              .withCodecFactory(
                  new ParquetCodecs(HadoopCodecs.newFactory(storage.configuration(), 0), path))
              .build();
      ParquetFooter footer = ParquetFooter.read(storage, path);
      return new ParquetPart(path, ParquetFileReader.open(footer, options), footer.newTypes());
    } catch (IOException | RuntimeException e) {
      throw damaged(path, e);
    }
  }

  @Override
  public List<String> columns() {
    return schema.getFields().stream().map(Type::getName).toList();
  }

  /** What the writer stored under a key; null if nothing. */
  public @Nullable String metadata(String key) {
    return file.getFileMetaData().getKeyValueMetaData().get(key);
  }

  @Override
  public boolean next() {
    try {
      while (records == null || leftInGroup == 0) {
        PageReadStore pages = file.readNextRowGroup();
        if (pages == null) {
          return false;
        }
        leftInGroup = pages.getRowCount();
        records =
            new ColumnIOFactory()
                .getColumnIO(schema)
                .getRecordReader(pages, new GroupRecordConverter(schema));
      }
      record = records.read();
    } catch (IOException | RuntimeException e) {
      throw damaged(path, e);
    }
    leftInGroup--;
    row++;
    return true;
  }

  @Override
  public String text(int column) {
    return record == null ? "" : fields.get(column).text(record);
  }

  @Override
  public double number(int column) {
    return record == null ? Double.NaN : fields.get(column).number(record);
  }

  @Override
  public Column.Type type(int column) {
    return fields.get(column).type();
  }

  @Override
  public boolean lacksZone(int column) {
    return fields.get(column).lacksZone();
  }

  @Override
  public String where() {
    return path + ", row " + row;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  /** Only a missing footer proves that the file is cut off. */
  private static InputException damaged(String path, Exception cause) {
    if (cause instanceof InputException known) {
      return known;
    }
    return new InputException(
        cause instanceof EOFException
            ? path + " is a Parquet file that is cut off. Copy or write it again."
            : "Cannot decode the Parquet file "
                + path
                + " ("
                + cause
                + "). If other programs can, write it again with their default options.",
        cause);
  }
}
