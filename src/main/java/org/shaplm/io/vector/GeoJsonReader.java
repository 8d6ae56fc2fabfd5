package org.shaplm.io.vector;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.ColumnNames;
import org.shaplm.io.NumberSpelling;
import org.shaplm.io.csv.CsvRecords;

/**
 * Streams the features of GeoJSON, whatever the order of its members. They may stand in a
 * collection, in an array or one after another, and a bare geometry counts as one.
 */
final class GeoJsonReader {
  private final JsonTokens tokens;
  private final JsonParser parser;
  private final boolean withProperties;
  private @Nullable String system;
  private int vertices;
  private long propertyChars;

  /** The properties that are null are empty text; arrays and objects are left out. */
  record Feature(Map<String, Object> properties, Shape shape) {}

  /** Nested arrays of positions: an array holds either positions or more arrays. */
  private record Nest(double[] positions, List<Nest> children) {}

  GeoJsonReader(String path, Reader text, boolean withProperties) throws IOException {
    tokens = new JsonTokens(path, text);
    parser = tokens.parser();
    this.withProperties = withProperties;
  }

  /** What the {@code crs} member names, which may come after the last feature. */
  @Nullable String system() {
    return system;
  }

  /** Null at the end. */
  @Nullable Feature next() throws IOException {
    while (tokens.next() != JsonToken.NOT_AVAILABLE) {
      vertices = 0;
      propertyChars = 0;
      if (parser.hasToken(JsonToken.START_OBJECT)) {
        Feature feature = readObject(true);
        if (feature != null) {
          return feature;
        }
      } else if (parser.hasToken(JsonToken.FIELD_NAME)) {
        // The members of a collection that follow its features.
        String member = parser.currentName();
        tokens.next();
        readOther(member);
      }
    }
    return null;
  }

  /** Null for a collection of features, which is left at the start of its array. */
  private @Nullable Feature readObject(boolean mayCollect) throws IOException {
    String type = "";
    Object id = null;
    Nest coordinates = null;
    Map<String, Object> properties = new LinkedHashMap<>();
    List<Shape> shapes = new ArrayList<>();
    while (tokens.next() == JsonToken.FIELD_NAME) {
      String member = parser.currentName();
      JsonToken value = tokens.next();
      if (member.equals("type") && value == JsonToken.VALUE_STRING) {
        type = parser.getText().strip();
      } else if (member.equals("coordinates") && value == JsonToken.START_ARRAY) {
        tokens.next();
        coordinates = readNest();
      } else if (member.equals("features") && value == JsonToken.START_ARRAY && mayCollect) {
        return null;
      } else if (List.of("features", "geometry", "geometries").contains(member)) {
        readShapes(shapes);
      } else if (member.equals("properties") && value == JsonToken.START_OBJECT && withProperties) {
        readProperties(properties);
      } else if (member.equals("id") && value.isScalarValue()) {
        id = scalar();
      } else {
        readOther(member);
      }
    }
    if (id != null && properties.keySet().stream().noneMatch("id"::equalsIgnoreCase)) {
      properties.put("id", id);
    }
    if (coordinates != null) {
      shapes.add(shape(type, coordinates));
    }
    return new Feature(properties, merged(shapes));
  }

  private void readShapes(List<Shape> shapes) throws IOException {
    if (parser.hasToken(JsonToken.START_ARRAY)) {
      while (tokens.next() != JsonToken.END_ARRAY) {
        readShapes(shapes);
      }
    } else if (parser.hasToken(JsonToken.START_OBJECT)) {
      Feature inner = readObject(false);
      if (inner != null && !inner.shape().isEmpty()) {
        shapes.add(inner.shape());
      }
    }
  }

  private static Shape merged(List<Shape> shapes) {
    if (shapes.size() < 2) {
      return shapes.isEmpty() ? Shape.NONE : shapes.get(0);
    }
    List<List<double[]>> polygons =
        shapes.stream().flatMap(shape -> shape.polygons().stream()).toList();
    return polygons.isEmpty() ? Shape.other("GeometryCollection") : Shape.area(polygons);
  }

  /** GeoJSON of 2008 names a system as {"properties": {"name": ...}}, and its drafts by a code. */
  private void readOther(String member) throws IOException {
    if (!member.equals("crs") || !parser.hasToken(JsonToken.START_OBJECT)) {
      tokens.skipValue();
      return;
    }
    String named = "an unnamed one";
    for (int outside = tokens.depth() - 1; tokens.depth() > outside; ) {
      if (tokens.next().isScalarValue()) {
        String name = String.valueOf(parser.currentName());
        if (List.of("name", "href", "code").contains(name)) {
          named = (name.equals("code") ? "EPSG:" : "") + parser.getText();
        }
      }
    }
    if (system != null && !system.equals(named)) {
      throw tokens.refusal("a second coordinate system is named. Give all features one");
    }
    system = named;
  }

  private void readProperties(Map<String, Object> properties) throws IOException {
    while (tokens.next() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      if (tokens.next().isScalarValue()) {
        properties.put(name, scalar());
        propertyChars += name.length() + parser.getTextLength();
      } else {
        tokens.skipValue();
      }
      if (properties.size() > CsvRecords.MAX_COLUMNS) {
        throw tokens.refusal("more properties than the limit of " + CsvRecords.MAX_COLUMNS);
      }
      if (propertyChars > CsvRecords.MAX_RECORD_CHARS) {
        throw tokens.refusal(
            "a feature is longer than the limit of " + CsvRecords.MAX_RECORD_CHARS + " characters");
      }
    }
  }

  private Object scalar() throws IOException {
    String text = parser.getText();
    return switch (parser.currentToken()) {
      case VALUE_NUMBER_INT -> text.length() < 19 ? (Object) Long.valueOf(text) : text;
      case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> "";
      default -> text;
    };
  }

  /** Reads an array from its first element on. */
  private Nest readNest() throws IOException {
    DoubleStream.Builder positions = DoubleStream.builder();
    List<Nest> children = new ArrayList<>();
    if (parser.currentToken().isScalarValue()) {
      readPosition(positions);
      return new Nest(positions.build().toArray(), children);
    }
    for (; !parser.hasToken(JsonToken.END_ARRAY); tokens.next()) {
      if (!parser.hasToken(JsonToken.START_ARRAY)) {
        throw tokens.refusal("expected an array of coordinates");
      }
      if (++vertices > Shape.MAX_VERTICES) {
        throw tokens.refusal(Shape.TOO_MANY_VERTICES);
      }
      if (tokens.next().isScalarValue()) {
        readPosition(positions);
      } else {
        children.add(readNest());
      }
    }
    return new Nest(positions.build().toArray(), children);
  }

  private void readPosition(DoubleStream.Builder positions) throws IOException {
    int count = 0;
    for (; !parser.hasToken(JsonToken.END_ARRAY); tokens.next()) {
      if (count++ < 2) {
        positions.add(coordinate());
      } else {
        tokens.skipValue();
      }
    }
    if (count < 2) {
      throw tokens.refusal("a position needs two coordinates");
    }
  }

  /** In a table a point may lack its coordinates, as a row of CSV may. */
  private double coordinate() throws IOException {
    String text = parser.getText().strip();
    double value = NumberSpelling.isPlain(text) ? Double.parseDouble(text) : Double.NaN;
    if (!Double.isFinite(value) && !(withProperties && text.matches("null|NaN"))) {
      throw tokens.refusal(
          "the coordinate \"" + ColumnNames.shorten(text) + "\" is not a finite number");
    }
    return value;
  }

  private Shape shape(String type, Nest coordinates) {
    double[] positions = coordinates.positions();
    List<List<double[]>> polygons = new ArrayList<>();
    if (type.equalsIgnoreCase("Polygon")) {
      addPolygon(coordinates, polygons);
    } else if (type.equalsIgnoreCase("MultiPolygon")) {
      coordinates.children().forEach(polygon -> addPolygon(polygon, polygons));
    } else if (positions.length == 2 && type.matches("(?i)(multi)?point")) {
      return Shape.point(positions[0], positions[1]);
    } else if (positions.length > 0 || !coordinates.children().isEmpty()) {
      return Shape.other(type.isEmpty() ? "geometry without a type" : ColumnNames.shorten(type));
    }
    return Shape.area(polygons);
  }

  private void addPolygon(Nest polygon, List<List<double[]>> polygons) {
    List<double[]> rings = polygon.children().stream().map(Nest::positions).toList();
    if (polygon.positions().length > 0 || rings.stream().anyMatch(ring -> ring.length < 6)) {
      throw tokens.refusal("a polygon must be an array of rings, each of at least three positions");
    }
    if (!rings.isEmpty()) {
      polygons.add(rings);
    }
  }
}
