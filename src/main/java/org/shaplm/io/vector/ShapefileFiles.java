package org.shaplm.io.vector;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.shaplm.InputException;
import org.shaplm.io.Storage;
import org.shaplm.io.crs.SystemText;

/** The files that make one shapefile, by their endings: side by side, or in a zip archive. */
abstract class ShapefileFiles implements AutoCloseable {
  private final String stem;

  private ShapefileFiles(String stem) {
    this.stem = stem;
  }

  /** The name of the file with an ending, for a message. */
  String name(String ending) {
    return stem + "." + ending;
  }

  /** In bytes; -1 if there is no such file. */
  abstract long size(String ending);

  abstract InputStream open(String ending) throws IOException;

  @Override
  public void close() {}

  /** A small text file, such as the .prj; empty if there is none. */
  final String text(String ending) throws IOException {
    if (size(ending) < 0) {
      return "";
    }
    try (InputStream in = open(ending)) {
      byte[] bytes = in.readNBytes(SystemText.MAX_CHARS + 1);
      if (bytes.length > SystemText.MAX_CHARS) {
        throw new InputException(
            name(ending) + " is larger than the limit of " + SystemText.MAX_CHARS + " bytes.");
      }
      boolean wide = bytes.length > 1 && (bytes[0] & 0xfe) == 0xfe;
      return new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
          .replaceAll("[\\x00\\x1a\\uFEFF]", "")
          .strip();
    }
  }

  /** The files beside one, which itself counts as the .shp. */
  static ShapefileFiles beside(Storage storage, String path) {
    return new Loose(storage, path);
  }

  static ShapefileFiles zipped(Storage storage, LayerPath path, Purpose purpose) {
    LocalCopy copy = LocalCopy.of(storage, path.file());
    ZipFile zip = null;
    try {
      // Names that are not marked as UTF-8 are in any code page, and this one takes every byte.
      zip = new ZipFile(copy.file().toFile(), StandardCharsets.ISO_8859_1);
      Map<String, String> layers = layers(zip);
      if (layers.isEmpty()) {
        throw new InputException(
            path.file()
                + " is an Excel workbook, or a zip archive without a shapefile. Unpack it, or save"
                + " it as text.");
      }
      String layer = path.layer() == null ? null : inFolder(path.layer(), layers);
      return new Zipped(path.file(), copy, zip, purpose.choose(path.file(), layer, layers));
    } catch (IOException | RuntimeException e) {
      Features.closeQuietly(zip, copy);
      throw e instanceof InputException refusal
          ? refusal
          : new InputException(
              path.file() + " is a zip archive that is cut off or damaged. Download it again.", e);
    }
  }

  /** A layer may be named without its folder and ending. */
  private static String inFolder(String named, Map<String, String> layers) {
    String stem = stemOf(named.endsWith(".shp") ? named : named + ".shp");
    List<String> found = layers.keySet().stream().filter(n -> n.endsWith("/" + stem)).toList();
    return found.size() == 1 && !layers.containsKey(stem) ? found.get(0) : stem;
  }

  private static Map<String, String> layers(ZipFile zip) throws IOException {
    Map<String, String> layers = new TreeMap<>();
    for (ZipEntry entry : zip.stream().toList()) {
      String name = entry.getName();
      // macOS adds a hidden twin of every file.
      if (name.matches("(?is).*\\.shp") && !Storage.name(name).startsWith(".")) {
        try (InputStream in = zip.getInputStream(entry)) {
          layers.put(stemOf(name), ShapeRecords.kind(ByteBuffer.wrap(in.readNBytes(36))));
        }
      }
    }
    return layers;
  }

  private static String stemOf(String path) {
    return path.replaceFirst("\\.[^./]*$", "");
  }

  private static final class Loose extends ShapefileFiles {
    private final Storage storage;
    private final String path;

    Loose(Storage storage, String path) {
      super(stemOf(path));
      this.storage = storage;
      this.path = path;
    }

    @Override
    String name(String ending) {
      if (ending.equals("shp")) {
        return path;
      }
      String capitals = super.name(ending.toUpperCase(Locale.ROOT));
      return !storage.exists(super.name(ending)) && storage.exists(capitals)
          ? capitals
          : super.name(ending);
    }

    @Override
    long size(String ending) {
      String file = name(ending);
      return storage.exists(file) ? storage.size(file) : -1;
    }

    @Override
    InputStream open(String ending) {
      return new BufferedInputStream(storage.stream(name(ending)));
    }
  }

  private static final class Zipped extends ShapefileFiles {
    private final LocalCopy copy;
    private final ZipFile zip;
    private final Map<String, ZipEntry> entries = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    Zipped(String path, LocalCopy copy, ZipFile zip, String layer) {
      super(path + ":" + layer);
      this.copy = copy;
      this.zip = zip;
      zip.stream()
          .filter(entry -> entry.getName().startsWith(layer + "."))
          .forEach(entry -> entries.put(entry.getName().substring(layer.length() + 1), entry));
    }

    @Override
    long size(String ending) {
      ZipEntry entry = entries.get(ending);
      return entry == null ? -1 : entry.getSize();
    }

    @Override
    InputStream open(String ending) throws IOException {
      ZipEntry entry = entries.get(ending);
      if (entry == null) {
        throw new ZipException("there is no such file");
      }
      return new BufferedInputStream(new Verified(zip.getInputStream(entry), entry));
    }

    @Override
    public void close() {
      Features.closeQuietly(zip, copy);
    }
  }

  /** Java's reader leaves an entry's checksum to its caller. */
  private static final class Verified extends CheckedInputStream {
    private final ZipEntry entry;
    private long count;

    Verified(InputStream in, ZipEntry entry) {
      super(in, new CRC32());
      this.entry = entry;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int read = super.read(target, offset, length);
      count += Math.max(read, 0);
      if (count >= entry.getSize() && getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("its checksum is wrong");
      }
      return read;
    }
  }
}
