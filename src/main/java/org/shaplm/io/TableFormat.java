package org.shaplm.io;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import org.shaplm.Internal;
import org.shaplm.io.parquet.ParquetTableWriter;

/** The formats in which tables are written. */
@Internal
public enum TableFormat {
  CSV,
  PARQUET;

  /** The ending of a file's name, with its dot. */
  public String extension() {
    return "." + name().toLowerCase(Locale.ROOT);
  }

  /** Starts a table; closing the writer closes the stream. */
  public TableWriter open(OutputStream out, List<Column> columns) throws IOException {
    return this == CSV
        ? new CsvWriter(out, columns.stream().map(Column::name).toList())
        : new ParquetTableWriter(out, columns);
  }
}
