package org.shaplm.io;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.parquet.ParquetTableWriter;
import org.shaplm.io.vector.GeoPackage;

/** The formats in which tables are written. */
@Internal
public enum TableFormat {
  CSV,
  PARQUET,
  /** A GeoPackage of points. */
  GPKG;

  /** The ending of a file's name, with its dot. */
  public String extension() {
    return "." + name().toLowerCase(Locale.ROOT);
  }

  /** Refuses a GeoPackage, for a command that writes none. */
  public TableFormat plain() {
    if (this == GPKG) {
      throw new InputException(
          "--format gpkg is for the results of fit and predict. Give csv or parquet.");
    }
    return this;
  }

  /** Starts a table; closing the writer closes the stream. */
  public TableWriter open(OutputStream out, List<Column> columns) throws IOException {
    return open(out, columns, "rows", null, row -> new double[] {Double.NaN, Double.NaN});
  }

  /**
   * The same, with what a GeoPackage needs besides.
   *
   * @param crs the code of the places' system, if it is known
   * @param places the x and y of each row, from 0 on, asked as the row ends
   */
  public TableWriter open(
      OutputStream out,
      List<Column> columns,
      String layer,
      @Nullable String crs,
      IntFunction<double[]> places)
      throws IOException {
    return switch (this) {
      case CSV -> new CsvWriter(out, columns.stream().map(Column::name).toList());
      case PARQUET -> new ParquetTableWriter(out, columns);
      case GPKG -> GeoPackage.ofPoints(out, layer, crs, columns, places);
    };
  }
}
