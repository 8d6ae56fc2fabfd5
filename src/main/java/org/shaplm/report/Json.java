package org.shaplm.report;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/** JSON that is safe inside an HTML page. */
final class Json {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
          .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
          .build();

  private Json() {}

  /** One line of ASCII without an opening angle bracket, so no text in it can end its element. */
  static String of(Object value) {
    try {
      return MAPPER.writeValueAsString(value).replace("<", "\\u003c");
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  static JsonGenerator generator(OutputStream out) throws IOException {
    return MAPPER.createGenerator(out);
  }

  /** Reads a scene that was saved in this file, refusing a damaged or newer one. */
  static Scene scene(String text, String path) {
    try {
      JsonNode tree = MAPPER.readTree(text);
      int format = tree.path("format").asInt();
      if (format > Scene.FORMAT) {
        throw new InputException(path + " is from a newer SHAPLM. Read it with that version.");
      }
      if (format < 1) {
        throw new IOException("There is no format number");
      }
      return MAPPER.treeToValue(tree, Scene.class);
    } catch (IOException e) {
      throw new InputException(path + " is cut off or damaged. Fit that group again.", e);
    }
  }

  /** JSON has no infinity, so a number that is not determined becomes null. */
  static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
