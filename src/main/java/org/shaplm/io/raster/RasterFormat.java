package org.shaplm.io.raster;

import java.io.IOException;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.Storage;

/** A kind of raster file. {@link RasterFormats} lists them. */
interface RasterFormat {
  /** Whether a file in a folder is named like one of this kind, and so is no sidecar. */
  boolean isNamedLike(String file);

  /** Whether a file with these first four bytes is of this kind. */
  boolean startsWith(int magic);

  /**
   * Reads the header. The source closes the stream.
   *
   * @param crs takes the place of the file's own system
   */
  RasterSource open(String file, ImageInputStream stream, @Nullable String crs, Storage storage)
      throws IOException;
}
