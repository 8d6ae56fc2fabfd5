package org.shaplm.io.parquet;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import org.shaplm.Internal;
import org.shaplm.io.Storage;

/** Tells a Parquet file by its first bytes, without loading Parquet's library. */
@Internal
public final class ParquetMagic {
  private ParquetMagic() {}

  public static boolean begins(Storage storage, String path) {
    try (InputStream in = storage.stream(path)) {
      byte[] head = in.readNBytes(5);
      // A page header follows the magic number, where a CSV header would go on in text.
      return new String(head, StandardCharsets.US_ASCII).startsWith("PAR1")
          && (head.length < 5 || head[4] < ' ');
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }
}
