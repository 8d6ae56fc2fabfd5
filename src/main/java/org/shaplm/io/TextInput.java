package org.shaplm.io;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;

/**
 * A text file, plain or gzipped, in whatever encoding it marks or the user declares. Bytes that are
 * not UTF-8 in an unmarked file are read as Windows-1252, and {@link #warnOfCodePage} tells so.
 * Failures to read are {@link InputException}s that name the file.
 */
@Internal
public final class TextInput extends Reader {
  public static final String GUESSED_CODE_PAGE =
      "not UTF-8, so read as Windows-1252. If names look wrong, give the code page, as in"
          + " --encoding windows-1250.";

  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int PROBE_BYTES = 512;

  private final String path;
  private final InputStream in;
  private final boolean gzipped;
  private final CharsetDecoder decoder;
  private final boolean mayGuess;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER_BYTES).flip();
  private boolean ended;
  private boolean started;
  private boolean guessed;

  private TextInput(String path, InputStream raw, @Nullable String encoding) throws IOException {
    this.path = path;
    gzipped = startsWith(peek(raw), 0x1f, 0x8b);
    in = gzipped ? new BufferedInputStream(new GzipCompressorInputStream(raw, true)) : raw;
    byte[] head = peek(in);
    Charset marked = marked(head);
    refuseBinary(head, marked != null || encoding != null);
    mayGuess = marked == null && encoding == null;
    Charset declared = encoding == null ? StandardCharsets.UTF_8 : charset(encoding);
    decoder = (marked == null ? declared : marked).newDecoder();
  }

  /** Opens a file; {@code encoding} is used unless the file has a byte-order mark. */
  public static TextInput open(Storage storage, String path, @Nullable String encoding) {
    InputStream raw = new BufferedInputStream(storage.stream(path), BUFFER_BYTES);
    try {
      return new TextInput(path, raw, encoding);
    } catch (IOException | InputException e) {
      try {
        raw.close();
      } catch (IOException closing) {
        e.addSuppressed(closing);
      }
      throw e instanceof InputException refusal ? refusal : unreadable(path, e, false);
    }
  }

  /** Whether any text read so far was taken for Windows-1252. */
  public boolean guessedCodePage() {
    return guessed;
  }

  /** Tells the user if so. */
  public void warnOfCodePage(Warnings warnings) {
    if (guessedCodePage()) {
      warnings.add(GUESSED_CODE_PAGE, () -> path);
    }
  }

  /** Reads at most so many characters, to tell the file's kind by. */
  public String start(int most) {
    char[] start = new char[most];
    return new String(start, 0, Math.max(0, read(start, 0, most)));
  }

  @Override
  public int read(char[] target, int offset, int length) {
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decode();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    return count;
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  private void decode() {
    fill();
    chars.clear();
    CoderResult result = decoder.decode(bytes, chars, ended);
    while (result.isError() && chars.hasRemaining()) {
      if (!mayGuess) {
        throw new InputException(
            path
                + " is not valid "
                + decoder.charset()
                + " text. It may be cut off; otherwise name its character set with --encoding.");
      }
      guessed = true;
      chars.put(new String(new byte[] {bytes.get()}, WESTERN));
      result = decoder.decode(bytes, chars, ended);
    }
    chars.flip();
    while (!started && chars.hasRemaining() && chars.charAt(0) == '\uFEFF') {
      chars.get();
    }
    started = true;
  }

  private void fill() {
    try {
      bytes.compact();
      int wanted = bytes.remaining();
      int count = in.readNBytes(bytes.array(), bytes.position(), wanted);
      ended = count < wanted;
      bytes.position(bytes.position() + count).flip();
    } catch (IOException e) {
      throw unreadable(path, e, gzipped);
    }
  }

  private static InputException unreadable(String path, Exception cause, boolean gzipped) {
    if (gzipped
        || cause instanceof EOFException
        || cause instanceof ZipException
        || String.valueOf(cause.getMessage()).contains("Truncated")) {
      return new InputException(
          path + " is a gzip file that is cut off or damaged. Copy or download it again.", cause);
    }
    return Storage.failure("read", path, cause);
  }

  private void refuseBinary(byte[] head, boolean encodingKnown) {
    String kind = null;
    if (startsWith(head, 'P', 'K', 3, 4)) {
      kind = "a zip archive or an Excel workbook. Unpack it, or save it as text";
    } else if (startsWith(head, 0xd0, 0xcf, 0x11, 0xe0)) {
      kind = "an Excel workbook. Save it as CSV";
    } else if (startsWith(head, 0, 0, 0x27, 0x0a)) {
      kind = "a shapefile, not text";
    } else if (!encodingKnown && isMostlyNotText(head)) {
      kind = "a binary file, not text";
    }
    if (kind != null) {
      throw new InputException(path + " is " + kind + ".");
    }
  }

  private static @Nullable Charset marked(byte[] head) {
    if (startsWith(head, 0xef, 0xbb, 0xbf)) {
      return StandardCharsets.UTF_8;
    }
    if (startsWith(head, 0xff, 0xfe, 0, 0) || startsWith(head, 0, 0, 0xfe, 0xff)) {
      return Charset.forName("UTF-32");
    }
    if (startsWith(head, 0xff, 0xfe) || startsWith(head, 0xfe, 0xff)) {
      return StandardCharsets.UTF_16;
    }
    // Without a mark, UTF-16 shows as a zero in every second byte of its digits and delimiters.
    int even = zeros(head, 0);
    int odd = zeros(head, 1);
    if (Math.max(even, odd) > head.length / 4 && Math.min(even, odd) <= head.length / 64) {
      return odd > even ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    return null;
  }

  /** The character set that --encoding names. */
  public static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "Unknown --encoding " + name + ". Examples: UTF-8, windows-1250, ISO-8859-1, Shift_JIS.",
          e);
    }
  }

  /** A stray NUL from a fixed-width export does not make a file binary. */
  private static boolean isMostlyNotText(byte[] head) {
    int controls = 0;
    for (byte value : head) {
      controls += value >= 0 && value < ' ' && !Character.isWhitespace(value) ? 1 : 0;
    }
    return controls > 2 + head.length / 16;
  }

  private static int zeros(byte[] head, int parity) {
    int count = 0;
    for (int i = parity; i < head.length; i += 2) {
      count += head[i] == 0 ? 1 : 0;
    }
    return count;
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(PROBE_BYTES);
    byte[] head = in.readNBytes(PROBE_BYTES);
    in.reset();
    return head;
  }

  private static boolean startsWith(byte[] head, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= head.length || (head[i] & 0xff) != prefix[i]) {
        return false;
      }
    }
    return true;
  }
}
