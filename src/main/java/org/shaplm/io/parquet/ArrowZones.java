package org.shaplm.io.parquet;

import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;

/** Parquet holds instants alone. pandas, Polars and R keep each column's zone in Arrow's schema. */
final class ArrowZones {
  private ArrowZones() {}

  /** By column; empty where the file does not say, or says it in a way that cannot be read. */
  static Map<String, ZoneId> of(Map<String, String> fileMetadata) {
    String encoded = fileMetadata.get("ARROW:schema");
    if (encoded == null) {
      return Map.of();
    }
    try {
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(encoded));
      // The message follows its length, which since Arrow 0.15 follows a marker of -1.
      bytes.position(bytes.getInt(0) == -1 ? 8 : 4);
      Schema schema = new Schema();
      Message.getRootAsMessage(bytes).header(schema);
      Map<String, ZoneId> zones = new HashMap<>();
      for (int i = 0; i < schema.fieldsLength(); i++) {
        Field field = schema.fields(i);
        Timestamp type = new Timestamp();
        if (field.typeType() == Type.Timestamp
            && field.type(type) != null
            && type.timezone() != null) {
          zones.put(field.name(), ZoneId.of(type.timezone()));
        }
      }
      return zones;
    } catch (RuntimeException unreadable) {
      return Map.of();
    }
  }
}
