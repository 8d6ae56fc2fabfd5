package org.shaplm.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.shaplm.InputException;
import org.shaplm.geometry.Outline;

/**
 * Reads the polygons of a GeoJSON geometry, feature or collection, whatever the order of its
 * members. Points and lines are passed over, and so are heights.
 */
public final class GeoJsonOutline {
  static final int MAX_DEPTH = 100;
  static final int MAX_VERTICES = 5_000_000;
  static final int MAX_TOKEN_CHARS = 4_000_000;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final String path;
  private final JsonParser parser;
  private final List<List<double[]>> polygons = new ArrayList<>();
  private int depth;
  private int vertices;
  private int tokenChars;

  /** Nested arrays of positions: an array holds either positions or more arrays. */
  private record Nest(double[] positions, List<Nest> children) {}

  private GeoJsonOutline(String path, Reader text) throws IOException {
    this.path = path;
    parser = JSON.createParser(new Metered(text));
  }

  /** Reads a file, plain or gzipped. */
  public static Outline read(Storage storage, String path) {
    try (TextInput text = TextInput.open(storage, path, null)) {
      return new GeoJsonOutline(path, text).outline();
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
      String reason = e.getOriginalMessage().split(" \\(|: ", 2)[0];
      throw new InputException(
          path
              + line
              + (reason.contains("end-of-input")
                  ? " is cut off; copy it again."
                  : " is not GeoJSON: "
                      + ColumnNames.shorten(reason)
                      + ". ogr2ogr -f GeoJSON converts other formats."),
          e);
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  private Outline outline() throws IOException {
    // Several values in a row are newline-delimited GeoJSON.
    while (next() != JsonToken.NOT_AVAILABLE) {
      readObjects();
    }
    if (polygons.isEmpty()) {
      throw new InputException(
          path + " has no Polygon or MultiPolygon. A boundary must be an area in GeoJSON.");
    }
    return new Outline(polygons);
  }

  private void readObjects() throws IOException {
    if (parser.hasToken(JsonToken.START_ARRAY)) {
      while (next() != JsonToken.END_ARRAY) {
        readObjects();
      }
    } else if (parser.hasToken(JsonToken.START_OBJECT)) {
      readObject();
    }
  }

  private void readObject() throws IOException {
    String type = "";
    Nest coordinates = new Nest(new double[0], List.of());
    while (next() == JsonToken.FIELD_NAME) {
      String member = parser.currentName();
      JsonToken value = next();
      if (member.equals("type") && value == JsonToken.VALUE_STRING) {
        type = parser.getText().strip();
      } else if (member.equals("coordinates") && value == JsonToken.START_ARRAY) {
        next();
        coordinates = readNest();
      } else if (List.of("features", "geometry", "geometries").contains(member)) {
        readObjects();
      } else {
        skipValue();
      }
    }
    if (type.equalsIgnoreCase("Polygon")) {
      addPolygon(coordinates);
    } else if (type.equalsIgnoreCase("MultiPolygon")) {
      coordinates.children().forEach(this::addPolygon);
    }
  }

  /** Reads an array from its first element on. */
  private Nest readNest() throws IOException {
    DoubleStream.Builder positions = DoubleStream.builder();
    List<Nest> children = new ArrayList<>();
    if (parser.currentToken().isScalarValue()) {
      readPosition(positions);
      return new Nest(positions.build().toArray(), children);
    }
    for (; !parser.hasToken(JsonToken.END_ARRAY); next()) {
      if (!parser.hasToken(JsonToken.START_ARRAY)) {
        throw refusal("expected an array of coordinates");
      }
      if (++vertices > MAX_VERTICES) {
        throw refusal(
            "more vertices than the limit of "
                + MAX_VERTICES
                + ". Simplify the outline, as with ogr2ogr -simplify");
      }
      if (next().isScalarValue()) {
        readPosition(positions);
      } else {
        children.add(readNest());
      }
    }
    return new Nest(positions.build().toArray(), children);
  }

  private void readPosition(DoubleStream.Builder positions) throws IOException {
    int count = 0;
    for (; !parser.hasToken(JsonToken.END_ARRAY); next()) {
      if (count++ < 2) {
        positions.add(coordinate());
      } else {
        skipValue();
      }
    }
    if (count < 2) {
      throw refusal("a position needs two coordinates");
    }
  }

  private double coordinate() throws IOException {
    String text = parser.getText().strip();
    double value = NumberSpelling.isPlain(text) ? Double.parseDouble(text) : Double.NaN;
    if (!Double.isFinite(value)) {
      throw refusal("the coordinate \"" + ColumnNames.shorten(text) + "\" is not a finite number");
    }
    return value;
  }

  private void addPolygon(Nest polygon) {
    List<double[]> rings = polygon.children().stream().map(Nest::positions).toList();
    if (polygon.positions().length > 0 || rings.stream().anyMatch(ring -> ring.length < 6)) {
      throw refusal("a polygon must be an array of rings, each of at least three positions");
    }
    if (!rings.isEmpty()) {
      polygons.add(rings);
    }
  }

  private void skipValue() throws IOException {
    int outside = parser.currentToken().isStructStart() ? depth - 1 : depth;
    while (depth > outside) {
      next();
    }
  }

  /** The next token, or NOT_AVAILABLE at the end of the file. */
  private JsonToken next() throws IOException {
    tokenChars = 0;
    JsonToken token = parser.nextToken();
    if (token == null) {
      return JsonToken.NOT_AVAILABLE;
    }
    depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
    if (depth > MAX_DEPTH) {
      throw refusal("nested deeper than the limit of " + MAX_DEPTH + " levels");
    }
    return token;
  }

  private InputException refusal(String reason) {
    return new InputException(
        path + ", line " + parser.currentLocation().getLineNr() + ": " + reason + ".");
  }

  /** Stops the parser from gathering an endless name, number or string. */
  private final class Metered extends FilterReader {
    Metered(Reader in) {
      super(in);
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
      int count = super.read(target, offset, length);
      tokenChars += Math.max(count, 0);
      if (tokenChars > MAX_TOKEN_CHARS) {
        throw refusal("a value is longer than the limit of " + MAX_TOKEN_CHARS + " characters");
      }
      return count;
    }
  }
}
