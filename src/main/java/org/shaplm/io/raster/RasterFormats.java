package org.shaplm.io.raster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdIOException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipException;
import javax.imageio.IIOException;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Storage;

/** Opens a raster by its content, whatever its name. */
final class RasterFormats {
  private static final RasterFormat GEOTIFF = new GeoTiff.Format();
  private static final RasterFormat ARRAYS = new ArraySource.Format();
  private static final List<RasterFormat> ALL = List.of(GEOTIFF, ARRAYS);

  private RasterFormats() {}

  /**
   * Leaves out the sidecars. Where granules lie beside the GeoTIFFs that were made of them, it
   * takes the granules only if {@code byVariable}.
   */
  static List<String> rastersAmong(List<String> files, boolean byVariable) {
    for (RasterFormat format : byVariable ? List.of(ARRAYS, GEOTIFF) : ALL) {
      List<String> named = files.stream().filter(format::isNamedLike).toList();
      if (!named.isEmpty()) {
        return named;
      }
    }
    return files;
  }

  static boolean isNamedLikeRaster(String file) {
    return ALL.stream().anyMatch(format -> format.isNamedLike(file));
  }

  /** By its name, or else by its first bytes. */
  static boolean isRaster(String file, Storage storage) {
    if (isNamedLikeRaster(file)) {
      return true;
    }
    try (InputStream in = storage.open(file)) {
      byte[] start = Arrays.copyOf(in.readNBytes(Integer.BYTES), Integer.BYTES);
      int magic = ByteBuffer.wrap(start).getInt();
      // A table's header may well start with II, MM or CDF, but then goes on in text.
      return (start[2] == 0 || start[3] < ' ' || start[0] < 0)
          && ALL.stream().anyMatch(format -> format.startsWith(magic));
    } catch (IOException e) {
      throw Storage.failure("read", file, e);
    }
  }

  /** The file is placed by its own coordinate system unless one is given. */
  static RasterSource open(String file, @Nullable String crs, Storage storage) {
    long length = storage.size(file);
    ImageInputStream stream = new HadoopImageStream(storage.open(file), length);
    try {
      int magic = stream.readInt();
      stream.seek(0);
      for (RasterFormat format : ALL) {
        if (format.startsWith(magic)) {
          return format.open(file, stream, crs, storage);
        }
      }
      throw new InputException(whyNot(magic));
    } catch (IOException | RuntimeException e) {
      try {
        stream.close();
      } catch (IOException closing) {
        e.addSuppressed(closing);
      }
      throw refusal(file, e);
    }
  }

  private static String whyNot(int magic) {
    String start =
        new String(ByteBuffer.allocate(Integer.BYTES).putInt(magic).array(), ISO_8859_1).strip();
    if (start.startsWith("<") || start.startsWith("{") || start.equals("HTTP")) {
      return "it is text, such as a server's page for a login or an error; download it again";
    }
    if (start.startsWith("PK") || magic >>> 16 == 0x1f8b) {
      return "it is a zip or gzip archive; unpack it first";
    }
    return (start.equals("GRIB") ? "it is GRIB" : "it is not a TIFF, NetCDF or HDF file")
        + "; convert it with gdal_translate -of GTiff";
  }

  /** A failure of the file system says nothing about the file. */
  static InputException refusal(String file, Exception thrown) {
    // jHDF wraps what the file's bytes throw.
    Throwable cause = thrown;
    for (Throwable inner = thrown; inner != null; inner = inner.getCause()) {
      if (inner instanceof InputException || inner instanceof IOException) {
        cause = inner;
        break;
      }
    }
    String reason;
    if (cause instanceof InputException) {
      reason = String.valueOf(cause.getMessage());
    } else if (cause instanceof RuntimeException
        || cause instanceof EOFException
        || cause instanceof ZipException
        || cause instanceof ZstdIOException
        || cause instanceof IIOException) {
      reason = "it is cut off or damaged (" + cause + "); download or copy it again";
    } else {
      reason = "the file system failed (" + cause + ")";
    }
    return new InputException("Cannot read the raster " + file + ": " + reason + ".", thrown);
  }
}
