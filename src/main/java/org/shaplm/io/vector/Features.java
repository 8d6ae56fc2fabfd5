package org.shaplm.io.vector;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.io.Storage;
import org.shaplm.io.TableDialect;
import org.shaplm.io.TablePart;
import org.shaplm.io.TextInput;
import org.shaplm.io.Warnings;
import org.shaplm.io.csv.CsvPart;
import org.shaplm.io.parquet.ParquetMagic;
import org.shaplm.io.parquet.ParquetPart;

/** Opens one file of a table or an outline, in the format that its first bytes show. */
@Internal
public final class Features {
  private static final int PROBE = 512;

  private final Storage storage;
  private final LayerPath path;
  private final TableDialect dialect;
  private final Collection<String> wanted;
  private final Warnings warnings;

  /** The path may name a layer, and {@code wanted} tells a header from a title. */
  public Features(
      Storage storage,
      String path,
      TableDialect dialect,
      Collection<String> wanted,
      Warnings warnings) {
    this.storage = storage;
    this.path = LayerPath.of(path);
    this.dialect = dialect;
    this.wanted = wanted;
    this.warnings = warnings;
  }

  /** The file's cells, with the coordinates of its points if the dialect asks for them. */
  public TablePart table() {
    PointColumns points = dialect.points();
    TablePart part = points == null ? vector(Purpose.TABLE) : withShapes(Purpose.TABLE);
    if (points != null && part instanceof FeaturePart features) {
      return PlacedPart.of(features, points, path.file());
    }
    return part == null ? plain(warnings) : part;
  }

  /** Null if the file has no geometries. */
  @Nullable FeaturePart withShapes(Purpose purpose) {
    FeaturePart part = vector(purpose);
    if (part instanceof GeoPackagePart layer && !layer.hasGeometry()) {
      part.close();
      return null;
    }
    if (part != null) {
      return part;
    }
    // The search reads the first rows once more, and their warnings would count twice.
    boolean[] searched = {false};
    Supplier<TablePart> opener =
        () -> {
          TablePart opened = plain(searched[0] ? warnings : new Warnings());
          searched[0] = true;
          return opened;
        };
    return GeometryColumn.find(opener, this::sidecar);
  }

  private String sidecar() {
    try (ShapefileFiles files = ShapefileFiles.beside(storage, path.file())) {
      // A .prj that belongs to a shapefile of the same name says nothing of this table.
      return files.size("shx") < 0 ? files.text("prj") : "";
    } catch (IOException e) {
      throw Storage.failure("read the .prj of", path.file(), e);
    }
  }

  private TablePart plain(Warnings heard) {
    return ParquetMagic.begins(storage, path.file())
        ? ParquetPart.open(storage, path.file())
        : CsvPart.open(storage, path.file(), dialect, wanted, heard);
  }

  /** Null for delimited text and Parquet. */
  private @Nullable FeaturePart vector(Purpose purpose) {
    String file = path.file();
    byte[] head;
    try (InputStream in = storage.stream(file)) {
      head = in.readNBytes(16);
    } catch (IOException e) {
      throw Storage.failure("read", file, e);
    }
    String start = new String(head, StandardCharsets.ISO_8859_1);
    if (start.startsWith("SQLite format 3\0")) {
      boolean withFid = wanted.stream().anyMatch("fid"::equalsIgnoreCase);
      return new GeoPackagePart(storage, path, dialect, purpose, withFid);
    }
    if (start.startsWith("PK\3\4")) {
      return new ShapefilePart(
          ShapefileFiles.zipped(storage, path, purpose), dialect, purpose, warnings);
    }
    if (head.length >= 4 && ByteBuffer.wrap(head).getInt() == ShapeRecords.MAGIC) {
      if (file.matches("(?i).*\\.shx")) {
        throw new InputException(file + " is the index of a shapefile. Name its .shp file.");
      }
      return new ShapefilePart(ShapefileFiles.beside(storage, file), dialect, purpose, warnings);
    }
    if (file.matches("(?i).*\\.(shp|gpkg|zip)")) {
      throw new InputException(
          file + " is not what its ending says. It is cut off, or a file of another kind.");
    }
    if (file.matches("(?i).*\\.dbf")) {
      throw new InputException(file + " holds the columns of a shapefile. Name its .shp file.");
    }
    return !start.matches("(?s)[\\w\"].*") && isJson()
        ? new GeoJsonPart(storage, file, dialect, purpose, warnings)
        : null;
  }

  private boolean isJson() {
    try (TextInput text = TextInput.open(storage, path.file(), dialect.encoding())) {
      return GeoJsonPart.isJson(text.start(PROBE));
    }
  }

  static InputException cutOff(String place) {
    return new InputException(place + " is cut off or damaged. Copy or download it again.");
  }

  /** Closes what was only read, so that a failure to close loses nothing. */
  static void closeQuietly(@Nullable AutoCloseable... resources) {
    for (AutoCloseable resource : resources) {
      try {
        if (resource != null) {
          resource.close();
        }
      } catch (Exception ignored) {
        // The others must still be closed.
      }
    }
  }
}
