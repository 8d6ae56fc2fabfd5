package org.shaplm.io.vector;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Column;
import org.shaplm.io.Storage;
import org.shaplm.io.TableDialect;
import org.shaplm.io.TextInput;
import org.shaplm.io.Warnings;
import org.shaplm.io.csv.CsvRecords;

/** A GeoJSON file. For a table it is read twice, since any feature may add a property. */
final class GeoJsonPart extends TypedPart {
  private final String path;
  private final Warnings warnings;
  private final TextInput input;
  private final GeoJsonReader reader;
  private @Nullable String system;
  private GeoJsonReader.Feature feature = new GeoJsonReader.Feature(Map.of(), Shape.NONE);
  private long number;

  GeoJsonPart(
      Storage storage, String path, TableDialect dialect, Purpose purpose, Warnings warnings) {
    super(dialect);
    this.path = path;
    this.warnings = purpose == Purpose.TABLE ? warnings : new Warnings();
    try {
      if (purpose == Purpose.TABLE) {
        try (TextInput first = TextInput.open(storage, path, dialect.encoding())) {
          findColumns(new GeoJsonReader(path, first, true));
        }
      }
      input = TextInput.open(storage, path, dialect.encoding());
      reader = new GeoJsonReader(path, input, purpose == Purpose.TABLE);
    } catch (IOException e) {
      throw JsonTokens.unreadable(path, e);
    }
  }

  /** Whether a text starts as JSON's objects do, alone or in an array. */
  static boolean isJson(String start) {
    return start.matches("(?s)[\\s\\x1e]*+(\\[\\s*+)?\\{\\s*+([\"/].*)?|\\s*+/[/*].*\\{\\s*+\".*");
  }

  private void findColumns(GeoJsonReader all) throws IOException {
    Set<String> names = new LinkedHashSet<>();
    Map<String, Column.Type> types = new HashMap<>();
    boolean placed = false;
    long count = 0;
    for (var found = all.next(); found != null; found = all.next(), count++) {
      placed |= !found.shape().isEmpty();
      names.addAll(found.properties().keySet());
      found
          .properties()
          .forEach(
              (name, value) -> {
                if (!value.equals("")) {
                  types.merge(name, typeOf(value), Column.Type::common);
                }
              });
      if (names.size() > CsvRecords.MAX_COLUMNS) {
        throw new InputException(
            path + " has more properties than the limit of " + CsvRecords.MAX_COLUMNS + ".");
      }
    }
    if (count > 0 && !placed && names.stream().allMatch("id"::equals)) {
      throw new InputException(path + " is JSON, but holds no GeoJSON features. Save it as CSV.");
    }
    names.forEach(name -> addColumn(name, types.getOrDefault(name, Column.Type.TEXT)));
    system = all.system();
  }

  private static Column.Type typeOf(Object value) {
    if (value instanceof Number) {
      return value instanceof Long ? Column.Type.INTEGER : Column.Type.NUMBER;
    }
    return value instanceof Boolean ? Column.Type.FLAG : Column.Type.TEXT;
  }

  @Override
  public boolean next() {
    GeoJsonReader.Feature found;
    try {
      found = reader.next();
    } catch (IOException e) {
      throw JsonTokens.unreadable(path, e);
    }
    if (found == null) {
      input.warnOfCodePage(warnings);
      return false;
    }
    feature = found;
    number++;
    return true;
  }

  @Override
  @Nullable Object cell(int column) {
    return feature.properties().get(columns().get(column));
  }

  @Override
  public Shape shape() {
    return feature.shape();
  }

  /** For an outline it is known only after the last feature. */
  @Override
  public @Nullable String system() {
    return system == null ? reader.system() : system;
  }

  @Override
  public String where() {
    return path + ", feature " + number;
  }

  @Override
  public void close() {
    input.close();
  }
}
