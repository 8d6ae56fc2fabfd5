package org.shaplm.io.array;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/**
 * The lowest layer of HDF4: runs of bytes, each known by a tag and a reference number. A "special"
 * element holds only a note of how its bytes are linked, compressed or chunked.
 */
final class Hdf4Elements {
  static final int CHUNKED = 5;

  private static final int UNUSED = 1;
  private static final int LINKED_BLOCK = 20;
  private static final int PACKED_BYTES = 40;
  private static final int SPECIAL = 0x4000;
  private static final int LINKED = 1;
  private static final int COMPRESSED = 3;

  /** Where an element lies. */
  record Span(long start, int length) {}

  private final FileBytes file;
  private final Map<Integer, Span> spans = new LinkedHashMap<>();

  /** Reads the chain of descriptor blocks, and so finds out at once if the file is cut off. */
  Hdf4Elements(FileBytes file) {
    this.file = file;
    Set<Long> seen = new HashSet<>();
    for (long block = Integer.BYTES; block != 0; ) {
      if (!seen.add(block)) {
        throw FileBytes.damaged("its directory runs in a circle");
      }
      ByteBuffer head = file.read(block, 6);
      ByteBuffer entries = file.read(block + 6, 12L * head.getChar());
      while (entries.hasRemaining()) {
        int key = entries.getInt();
        Span span = new Span(entries.getInt(), entries.getInt());
        if (key >>> 16 > UNUSED && span.length() > 0) {
          file.require(span.start(), span.length());
          spans.put(key, span);
        }
      }
      block = head.getInt();
    }
  }

  FileBytes file() {
    return file;
  }

  List<Integer> references(int tag) {
    List<Integer> references = new ArrayList<>();
    for (int key : spans.keySet()) {
      if (key >>> 16 == tag) {
        references.add(key & 0xffff);
      }
    }
    return references;
  }

  /** Null unless the element is stored as it is. */
  @Nullable Span plain(int tag, int reference) {
    return spans.get((tag << 16) | reference);
  }

  /** The note of a special element, which starts with its kind. Null for any other. */
  @Nullable ByteBuffer special(int tag, int reference) {
    Span span = plain(tag | SPECIAL, reference);
    return span == null ? null : file.read(span.start(), span.length());
  }

  /** An element's bytes, joined and unpacked. Null if none were written. */
  @Nullable ByteBuffer read(int tag, int reference) {
    ByteBuffer note = special(tag, reference);
    if (note == null) {
      Span span = plain(tag, reference);
      return span == null ? null : file.read(span.start(), span.length());
    }
    int kind = note.getChar();
    if (kind == LINKED) {
      return linked(note);
    }
    if (kind == COMPRESSED && tag != PACKED_BYTES) {
      return unpacked(note);
    }
    throw unsupported("its data lie in another file, or are stored in a rare way (" + kind + ")");
  }

  ByteBuffer require(int tag, int reference) {
    ByteBuffer bytes = read(tag, reference);
    if (bytes == null) {
      throw FileBytes.damaged("its element " + tag + "/" + reference + " is absent");
    }
    return bytes;
  }

  private ByteBuffer linked(ByteBuffer note) {
    int length = note.getInt();
    file.require(0, length);
    byte[] bytes = new byte[Chunks.bytes(new int[] {length}, 1)];
    int done = 0;
    for (int next = note.getChar(14); done < length; ) {
      ByteBuffer table = block(next);
      next = table.getChar();
      do {
        ByteBuffer block = block(table.getChar());
        int count = Math.min(block.remaining(), length - done);
        block.get(bytes, done, count);
        done += count;
      } while (done < length && table.hasRemaining());
    }
    return ByteBuffer.wrap(bytes);
  }

  private ByteBuffer block(int reference) {
    Span span = plain(LINKED_BLOCK, reference);
    if (span == null) {
      throw FileBytes.damaged("a chain of blocks ends early");
    }
    return file.read(span.start(), span.length());
  }

  private @Nullable ByteBuffer unpacked(ByteBuffer note) {
    int size = Chunks.bytes(new int[] {note.getInt(4)}, 1);
    if (size == 0) {
      return null;
    }
    byte[] packed = require(PACKED_BYTES, note.getChar(8)).array();
    int coder = note.getChar(12);
    return ByteBuffer.wrap(
        switch (coder) {
          case 0 -> packed;
          case 1 -> Unpacking.runLengths(packed, size);
          case 4 -> Unpacking.inflate(packed, size);
          default -> throw unsupported("its compression (code " + coder + ") is not supported");
        });
  }

  private static InputException unsupported(String reason) {
    return new InputException(reason + "; rewrite it with hrepack -t '*:GZIP 1'");
  }
}
