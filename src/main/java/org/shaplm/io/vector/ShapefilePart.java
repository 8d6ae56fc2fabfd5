package org.shaplm.io.vector;

import java.io.EOFException;
import java.io.IOException;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Storage;
import org.shaplm.io.TableDialect;
import org.shaplm.io.Warnings;
import org.shaplm.io.crs.SystemText;

/** A shapefile, whose geometries and cells lie in two files and are paired by their order. */
final class ShapefilePart extends TypedPart {
  private final ShapefileFiles files;
  private final ShapeRecords shapes;
  private final @Nullable DbfRecords cells;
  private final String system;
  private Shape shape = Shape.NONE;
  private long read;

  ShapefilePart(ShapefileFiles files, TableDialect dialect, Purpose purpose, Warnings warnings) {
    super(dialect);
    this.files = files;
    DbfRecords table = null;
    try {
      system = files.text("prj");
      if (files.size("dbf") >= 0) {
        Warnings heard = purpose == Purpose.TABLE ? warnings : new Warnings();
        table = new DbfRecords(files, dialect.encoding(), heard);
        table.fields().forEach(field -> addColumn(field.name(), field.type()));
      } else if (purpose == Purpose.TABLE) {
        throw new InputException(
            (files.name("shp") + " has its columns in " + files.name("dbf"))
                + ", which is missing. Copy all the files of the shapefile.");
      }
      cells = table;
      shapes = new ShapeRecords(files);
    } catch (IOException | InputException e) {
      Features.closeQuietly(table, files);
      throw e instanceof IOException failure ? unreadable(failure) : (InputException) e;
    }
  }

  @Override
  public boolean next() {
    try {
      for (Shape found = shapes.next(); found != null; found = shapes.next()) {
        shape = found;
        if (cells != null && ++read > cells.count()) {
          throw unpaired();
        }
        if (cells == null || cells.next()) {
          return true;
        }
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    if (cells != null && read != cells.count()) {
      throw unpaired();
    }
    return false;
  }

  @Override
  @Nullable Object cell(int column) {
    return cells == null ? null : cells.cell(column);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public @Nullable String system() {
    return SystemText.isUndefined(system) ? null : system;
  }

  @Override
  public String where() {
    return shapes.where();
  }

  @Override
  public void close() {
    Features.closeQuietly(shapes, cells, files);
  }

  private InputException unpaired() {
    return new InputException(
        (files.name("shp") + " and " + files.name("dbf"))
            + " differ in their number of features, so they do not belong together. Copy all the"
            + " files of the shapefile again.");
  }

  private InputException unreadable(IOException e) {
    return e instanceof EOFException || e instanceof ZipException
        ? Features.cutOff(files.name("shp"))
        : Storage.failure("read", files.name("shp"), e);
  }
}
