package org.shaplm.io.raster;

import java.io.Closeable;
import java.util.List;

/**
 * An open raster file of any format, as a list of layers: one for each variable and time. For one
 * thread.
 */
interface RasterSource extends Closeable {
  String name();

  RasterKind kind();

  /** At least one, in the file's order. */
  List<RasterLayer> layers();

  /**
   * The stored value of a pixel, counted as row * width + column; NaN where the file masks it. Ask
   * in order of rows, or they are decoded again and again.
   */
  double stored(int layer, long pixel);

  /** What the user should hear about how the file was understood. */
  List<String> warnings();

  /** Frees any decoded pixels. */
  void release();

  @Override
  void close();
}
