package org.shaplm.io.vector;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Column;
import org.shaplm.io.ColumnNames;
import org.shaplm.io.NumberSpelling;
import org.shaplm.io.TextInput;
import org.shaplm.io.Warnings;

/** The cells of a shapefile: a dBASE table, whose records are text of fixed width. */
final class DbfRecords implements AutoCloseable {
  private static final int BLOCK = 32;
  private static final byte END_OF_FIELDS = 0x0d;

  /** By the header's language byte. Its value for "ANSI" stands before UTF-8 as often as not. */
  private static final Map<Integer, String> CODE_PAGES =
      Map.ofEntries(
          Map.entry(0x01, "437"),
          Map.entry(0x02, "850"),
          Map.entry(0x03, "1252"),
          Map.entry(0x13, "932"),
          Map.entry(0x26, "866"),
          Map.entry(0x4d, "936"),
          Map.entry(0x4e, "949"),
          Map.entry(0x4f, "950"),
          Map.entry(0x64, "852"),
          Map.entry(0x65, "866"),
          Map.entry(0xc8, "1250"),
          Map.entry(0xc9, "1251"),
          Map.entry(0xca, "1254"),
          Map.entry(0xcb, "1253"),
          Map.entry(0xcc, "1257"));

  record Field(String name, char code, int start, int width, int decimals) {
    Column.Type type() {
      return switch (code) {
        case 'N', 'F' ->
            decimals > 0 ? Column.Type.NUMBER : width < 19 ? Column.Type.INTEGER : Column.Type.TEXT;
        case 'L' -> Column.Type.FLAG;
        default -> Column.Type.TEXT;
      };
    }
  }

  private final String path;
  private final Warnings warnings;
  private final InputStream in;
  private final List<Field> fields = new ArrayList<>();
  private final long count;
  private final int width;
  private final @Nullable Charset charset;
  private byte[] record = {};

  DbfRecords(ShapefileFiles files, @Nullable String encoding, Warnings warnings)
      throws IOException {
    path = files.name("dbf");
    this.warnings = warnings;
    in = files.open("dbf");
    try {
      ByteBuffer header = ByteBuffer.wrap(in.readNBytes(BLOCK)).order(ByteOrder.LITTLE_ENDIAN);
      if (header.limit() < BLOCK) {
        throw Features.cutOff(path);
      }
      count = Integer.toUnsignedLong(header.getInt(4));
      int start = Short.toUnsignedInt(header.getShort(8));
      width = Short.toUnsignedInt(header.getShort(10));
      if (start <= BLOCK || width == 0 || start + count * width > files.size("dbf")) {
        throw Features.cutOff(path);
      }
      charset = encoding == null ? stated(files, header.get(29)) : TextInput.charset(encoding);
      readFields(ShapeRecords.read(in, start - BLOCK).array());
    } catch (IOException | InputException e) {
      close();
      throw e;
    }
  }

  List<Field> fields() {
    return fields;
  }

  long count() {
    return count;
  }

  /** Reads a record, and tells whether it stands: an editor only marks those that it deletes. */
  boolean next() throws IOException {
    record = ShapeRecords.read(in, width).array();
    return record[0] != '*';
  }

  @Nullable Object cell(int column) {
    Field field = fields.get(column);
    String text = decode(record, field.start(), field.width());
    return switch (field.code()) {
      case 'N', 'F' -> number(text, field);
      case 'L' -> text.matches("[TtYyFfNn]") ? (Object) text.matches("[TtYy]") : null;
      case 'D' ->
          text.matches("0*") ? null : text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3");
      default -> text;
    };
  }

  @Override
  public void close() {
    Features.closeQuietly(in);
  }

  /** A number that is missing is written as stars. */
  private static @Nullable Object number(String text, Field field) {
    String plain = text.replace(',', '.');
    if (!NumberSpelling.isPlain(plain)) {
      return text.matches("(?i)\\**|\\.|-?nan|-?1\\.#(qnan|ind)0*") ? null : text;
    }
    if (field.type() != Column.Type.NUMBER && text.matches("-?\\d+")) {
      return field.type() == Column.Type.INTEGER ? (Object) Long.valueOf(text) : text;
    }
    return Double.valueOf(plain);
  }

  private void readFields(byte[] header) {
    int start = 1;
    for (int at = 0; at + BLOCK <= header.length && header[at] != END_OF_FIELDS; at += BLOCK) {
      Field field =
          new Field(
              decode(header, at, 11),
              (char) header[at + 11],
              start,
              header[at + 16] & 0xff,
              header[at + 17] & 0xff);
      start += field.width();
      if ("CNFLD".indexOf(field.code()) >= 0) {
        fields.add(field);
      } else {
        warnings.add(
            "the column " + ColumnNames.shorten(field.name()) + " is of a type that is not read.",
            () -> path);
      }
    }
    if (start > width) {
      throw Features.cutOff(path);
    }
  }

  private String decode(byte[] bytes, int start, int most) {
    int length = 0;
    while (length < most && bytes[start + length] != 0) {
      length++;
    }
    if (charset != null) {
      return new String(bytes, start, length, charset).strip();
    }
    try {
      ByteBuffer text = ByteBuffer.wrap(bytes, start, length);
      return StandardCharsets.UTF_8.newDecoder().decode(text).toString().strip();
    } catch (CharacterCodingException e) {
      warnings.add(TextInput.GUESSED_CODE_PAGE, () -> path);
      return new String(bytes, start, length, TextInput.charset("windows-1252")).strip();
    }
  }

  /** A .cpg file holds a name such as UTF-8, or a number such as 1250, "ANSI 1250" or 88591. */
  private static @Nullable Charset stated(ShapefileFiles files, byte language) throws IOException {
    String name = files.text("cpg").replaceFirst("(?i)^(ANSI|OEM|CP) ?", "");
    name = name.isEmpty() ? CODE_PAGES.getOrDefault(language & 0xff, "") : name;
    name = name.replaceFirst("^8859-?", "ISO-8859-").replace("65001", "UTF-8");
    for (String spelling : List.of("windows-" + name, "cp" + name, name)) {
      if (spelling.matches("\\p{Alnum}[\\w-]*") && Charset.isSupported(spelling)) {
        return Charset.forName(spelling);
      }
    }
    return null;
  }
}
