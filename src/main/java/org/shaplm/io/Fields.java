package org.shaplm.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.shaplm.Internal;

/**
 * A JSON object whose members are text, exact numbers, arrays of either, or more such objects.
 * Getters throw {@link IllegalArgumentException} when a member is absent or of another kind.
 */
@Internal
public final class Fields {
  private static final int MAX_DEPTH = 16;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .build();

  private final Map<String, Object> members = new LinkedHashMap<>();

  /** An object of text members, in the map's order. */
  public static Fields of(Map<String, String> texts) {
    Fields fields = new Fields();
    fields.members.putAll(texts);
    return fields;
  }

  /**
   * Adds a member: a String, Boolean, Integer, Double, {@code int[]}, {@code double[]} or Fields,
   * or a List of any one of these.
   */
  public Fields put(String name, Object value) {
    members.put(name, value);
    return this;
  }

  public boolean has(String name) {
    return members.containsKey(name);
  }

  public String text(String name) {
    return get(name, String.class);
  }

  public boolean flag(String name) {
    return get(name, Boolean.class);
  }

  public double number(String name) {
    return get(name, Double.class);
  }

  public double[] numbers(String name) {
    return get(name, double[].class);
  }

  public int[] integers(String name) {
    return integers(numbers(name));
  }

  public double[][] matrix(String name) {
    return list(name, double[].class).toArray(double[][]::new);
  }

  public Fields object(String name) {
    return get(name, Fields.class);
  }

  public <T> List<T> list(String name, Class<T> element) {
    // An empty array is read as one of numbers.
    if (members.get(name) instanceof double[] numbers && numbers.length == 0) {
      return List.of();
    }
    List<?> values = get(name, List.class);
    return values.stream().map(value -> cast(name, value, element)).toList();
  }

  /** All members, which must be text. */
  public Map<String, String> texts() {
    Map<String, String> texts = new LinkedHashMap<>();
    members.keySet().forEach(name -> texts.put(name, text(name)));
    return texts;
  }

  public void write(OutputStream out) throws IOException {
    try (JsonGenerator json = JSON.createGenerator(out)) {
      write(json, this);
    }
  }

  /** Reads a stream to its end, so that any checksum around it is verified. */
  public static Fields read(InputStream in) throws IOException {
    try (JsonParser json = JSON.createParser(in)) {
      if (json.nextToken() == JsonToken.START_OBJECT
          && read(json, 0) instanceof Fields fields
          && json.nextToken() == null) {
        return fields;
      }
      throw new JsonParseException(json, "Expected one object");
    }
  }

  public static int[] integers(double[] numbers) {
    return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
  }

  private <T> T get(String name, Class<T> type) {
    if (!members.containsKey(name)) {
      throw new IllegalArgumentException("it lacks \"" + name + "\"");
    }
    return cast(name, members.get(name), type);
  }

  private static <T> T cast(String name, Object value, Class<T> type) {
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException("its \"" + name + "\" is of the wrong kind");
    }
    return type.cast(value);
  }

  private static void write(JsonGenerator json, Object value) throws IOException {
    if (value instanceof double[] numbers) {
      if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
        throw new IllegalStateException(
            "A value of " + json.getOutputContext().pathAsPointer() + " is not finite");
      }
      json.writeArray(numbers, 0, numbers.length);
    } else if (value instanceof int[] numbers) {
      json.writeArray(numbers, 0, numbers.length);
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object element : list) {
        write(json, element);
      }
      json.writeEndArray();
    } else if (value instanceof Fields fields) {
      json.writeStartObject();
      for (Map.Entry<String, Object> member : fields.members.entrySet()) {
        json.writeFieldName(member.getKey());
        write(json, member.getValue());
      }
      json.writeEndObject();
    } else {
      json.writeObject(value);
    }
  }

  private static Object read(JsonParser json, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw new JsonParseException(json, "Nested too deeply");
    }
    return switch (json.currentToken()) {
      case START_OBJECT -> readObject(json, depth);
      case START_ARRAY -> readArray(json, depth);
      case VALUE_STRING, VALUE_NULL -> json.getText();
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      default -> json.getDoubleValue();
    };
  }

  private static Fields readObject(JsonParser json, int depth) throws IOException {
    Fields fields = new Fields();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      json.nextToken();
      fields.put(name, read(json, depth + 1));
    }
    return fields;
  }

  private static Object readArray(JsonParser json, int depth) throws IOException {
    if (json.nextToken().isNumeric() || json.hasToken(JsonToken.END_ARRAY)) {
      DoubleStream.Builder numbers = DoubleStream.builder();
      for (; !json.hasToken(JsonToken.END_ARRAY); json.nextToken()) {
        numbers.add(json.getDoubleValue());
      }
      return numbers.build().toArray();
    }
    List<Object> values = new ArrayList<>();
    for (; !json.hasToken(JsonToken.END_ARRAY); json.nextToken()) {
      values.add(read(json, depth + 1));
    }
    return values;
  }
}
