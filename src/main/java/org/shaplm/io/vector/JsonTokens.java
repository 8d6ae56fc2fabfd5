package org.shaplm.io.vector;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import org.shaplm.InputException;
import org.shaplm.io.ColumnNames;
import org.shaplm.io.Storage;

/** The tokens of a GeoJSON text, with limits on their depth and length. */
final class JsonTokens {
  static final int MAX_TOKEN_CHARS = 4_000_000;

  /** RFC 8142 sets this before each feature of a sequence. */
  private static final char RECORD_SEPARATOR = 0x1e;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private final String path;
  private final JsonParser parser;
  private int depth;
  private int tokenChars;

  JsonTokens(String path, Reader text) throws IOException {
    this.path = path;
    parser = JSON.createParser(new Metered(text));
  }

  /** For the current token. Only {@link #next} may move it on. */
  JsonParser parser() {
    return parser;
  }

  int depth() {
    return depth;
  }

  /** The next token, or NOT_AVAILABLE at the end of the file. */
  JsonToken next() throws IOException {
    tokenChars = 0;
    JsonToken token = parser.nextToken();
    if (token == null) {
      return JsonToken.NOT_AVAILABLE;
    }
    depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
    if (depth > Shape.MAX_DEPTH) {
      throw refusal("nested deeper than the limit of " + Shape.MAX_DEPTH + " levels");
    }
    return token;
  }

  void skipValue() throws IOException {
    int outside = parser.currentToken().isStructStart() ? depth - 1 : depth;
    while (depth > outside) {
      next();
    }
  }

  InputException refusal(String reason) {
    return new InputException(
        path + ", line " + parser.currentLocation().getLineNr() + ": " + reason + ".");
  }

  static InputException unreadable(String path, IOException failure) {
    if (!(failure instanceof JsonProcessingException e)) {
      return Storage.failure("read", path, failure);
    }
    String line = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
    String reason = e.getOriginalMessage().split(" \\(|: ", 2)[0];
    return new InputException(
        path
            + line
            + (reason.contains("end-of-input")
                ? " is cut off; copy it again."
                : " is not GeoJSON: "
                    + ColumnNames.shorten(reason)
                    + ". ogr2ogr -f GeoJSON converts other formats."),
        e);
  }

  /** Stops the parser from gathering an endless name, number or string. */
  private final class Metered extends FilterReader {
    Metered(Reader in) {
      super(in);
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
      int count = super.read(target, offset, length);
      for (int i = offset; i < offset + count; i++) {
        target[i] = target[i] == RECORD_SEPARATOR ? ' ' : target[i];
      }
      tokenChars += Math.max(count, 0);
      if (tokenChars > MAX_TOKEN_CHARS) {
        throw refusal("a value is longer than the limit of " + MAX_TOKEN_CHARS + " characters");
      }
      return count;
    }
  }
}
