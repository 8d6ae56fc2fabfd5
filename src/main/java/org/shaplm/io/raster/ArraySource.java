package org.shaplm.io.raster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.Storage;
import org.shaplm.io.array.ArrayFile;
import org.shaplm.io.array.FileBytes;

/** An open NetCDF, HDF4 or HDF5 file. */
final class ArraySource implements RasterSource {
  private static final Pattern GRANULE = Pattern.compile("(?is).*\\.(hdf[45]?|h[45]|he[245])");
  private static final Pattern CUBE = Pattern.compile("(?is).*\\.(nc[34]?|cdf|netcdf)");
  private static final int MOST_IDLE = 8;

  /** A file as it was when it was parsed. */
  private record Version(String file, long length, long modified, @Nullable String crs) {}

  private record Idle(Version version, SoftReference<ArrayLayers> layers) {}

  /**
   * The cubes that this thread closed last, oldest first. A cube is opened for each of its days,
   * and its time axis and index of chunks take longer to read than a day does.
   */
  private static final ThreadLocal<List<Idle>> IDLE = ThreadLocal.withInitial(ArrayList::new);

  private final Version version;
  private final ImageInputStream stream;
  private final ArrayLayers layers;
  private boolean closed;

  static final class Format implements RasterFormat {
    @Override
    public boolean isNamedLike(String file) {
      return isNamedLikeGranule(file) || isNamedLikeCube(file);
    }

    @Override
    public boolean startsWith(int magic) {
      return ArrayFile.startsWith(magic);
    }

    @Override
    public RasterSource open(
        String file, ImageInputStream stream, @Nullable String crs, Storage storage)
        throws IOException {
      return new ArraySource(
          new Version(file, stream.length(), storage.modified(file), crs), stream);
    }
  }

  private ArraySource(Version version, ImageInputStream stream) {
    this.version = version;
    this.stream = stream;
    ArrayLayers idle = takeIdle(version);
    FileBytes bytes = idle == null ? new FileBytes(version.length()) : idle.bytes();
    bytes.attach(stream);
    layers = idle == null ? new ArrayLayers(version.file(), bytes, version.crs()) : idle;
  }

  static boolean isNamedLikeGranule(String file) {
    return GRANULE.matcher(file).matches();
  }

  static boolean isNamedLikeCube(String file) {
    return CUBE.matcher(file).matches();
  }

  private static @Nullable ArrayLayers takeIdle(Version version) {
    List<Idle> idle = IDLE.get();
    for (int k = 0; k < idle.size(); k++) {
      if (idle.get(k).version().equals(version)) {
        return idle.remove(k).layers().get();
      }
    }
    return null;
  }

  @Override
  public String name() {
    return version.file();
  }

  @Override
  public RasterKind kind() {
    return layers.kind();
  }

  @Override
  public List<RasterLayer> layers() {
    return layers.layers();
  }

  @Override
  public double stored(int layer, long pixel) {
    try {
      return layers.stored(layer, pixel);
    } catch (RuntimeException e) {
      throw RasterFormats.refusal(name(), e);
    }
  }

  @Override
  public List<String> warnings() {
    return layers.warnings();
  }

  @Override
  public void release() {
    layers.release();
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    layers.release();
    layers.bytes().attach(null);
    if (kind().hasTimeAxis()) {
      List<Idle> idle = IDLE.get();
      idle.add(new Idle(version, new SoftReference<>(layers)));
      if (idle.size() > MOST_IDLE) {
        idle.remove(0);
      }
    }
    try {
      stream.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
