package org.shaplm.io.raster;

import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.zip.ZipException;
import javax.imageio.IIOException;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Storage;

/** Opens a raster by its content, whatever its name. */
final class RasterFormats {
  private static final List<RasterFormat> ALL = List.of(new GeoTiff.Format());

  private static final int HDF4_MAGIC = 0x0e031301;
  private static final int HDF5_MAGIC = 0x89484446;
  private static final int NETCDF_MAGIC = 0x434446;

  private RasterFormats() {}

  /** Leaves out the sidecars and the granules that often lie beside the rasters. */
  static List<String> rastersAmong(List<String> files) {
    List<String> named =
        files.stream().filter(file -> ALL.stream().anyMatch(f -> f.isNamedLike(file))).toList();
    return named.isEmpty() ? files : named;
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
      throw new InputException(whyNot(file, magic));
    } catch (IOException | RuntimeException e) {
      try {
        stream.close();
      } catch (IOException closing) {
        e.addSuppressed(closing);
      }
      throw refusal(file, e);
    }
  }

  private static String whyNot(String file, int magic) {
    String local = file.replaceFirst("^file:", "");
    if (magic == HDF4_MAGIC) {
      return "it is an HDF4 granule. Convert a layer to GeoTIFF first; for MOD11A1 and MYD11A1:\n"
          + "  gdal_translate 'HDF4_EOS:EOS_GRID:\""
          + local
          + "\":MODIS_Grid_Daily_1km_LST:LST_Day_1km' '"
          + local.replaceFirst("(?i)\\.hdf$", "")
          + ".LST_Day_1km.tif'\n"
          + "gdalinfo lists the layers of other products";
    }
    return magic == HDF5_MAGIC || magic >>> 8 == NETCDF_MAGIC
        ? "it is HDF5 or NetCDF; list its layers with gdalinfo, and convert one with gdal_translate"
        : "it is not a TIFF; convert it with gdal_translate -of GTiff";
  }

  /** A failure of the file system says nothing about the file. */
  static InputException refusal(String file, Exception cause) {
    String reason;
    if (cause instanceof InputException) {
      reason = String.valueOf(cause.getMessage());
    } else if (cause instanceof RuntimeException
        || cause instanceof EOFException
        || cause instanceof ZipException
        || cause instanceof IIOException) {
      reason = "it is cut off or damaged (" + cause + "); download or copy it again";
    } else {
      reason = "the file system failed (" + cause + ")";
    }
    return new InputException("Cannot read the raster " + file + ": " + reason + ".", cause);
  }
}
