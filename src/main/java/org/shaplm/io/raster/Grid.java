package org.shaplm.io.raster;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.Box;
import org.shaplm.geometry.Points;
import org.shaplm.io.crs.CoordinateSystem;

/** Where a raster's pixels lie. Columns and rows count from the corner of the first pixel. */
@Internal
public final class Grid implements Serializable {
  public static final int MAX_SIDE = 1_000_000;

  private static final long serialVersionUID = 1L;

  /** In pixels. The corners of neighbouring tiles agree only to the digits that were stored. */
  private static final double ALIGNMENT = 1e-3;

  /** The share of a pixel by which our places may differ from PROJ's. */
  private static final double PIXEL_SHARE = 0.1;

  /** In metres. The realisations of WGS 84 and of the datums tied to it differ as much. */
  private static final double DATUM_BLUR = 5;

  private final int width;
  private final int height;
  private final double[] affine;
  private final GeoKeys keys;
  private final Crs crs;
  private final boolean geographic;

  /**
   * The affine map is in GDAL's order: x = a0 + a1 column + a2 row, y = a3 + a4 column + a5 row.
   */
  Grid(long width, long height, double[] affine, GeoKeys keys) {
    requireSides(width, height);
    this.width = (int) width;
    this.height = (int) height;
    this.affine = affine.clone();
    this.keys = keys.withAreaPixels();
    this.crs = keys.crs();
    this.geographic = crs.isGeographic();
    if (determinant() == 0 || !Arrays.stream(affine).allMatch(Double::isFinite)) {
      throw new InputException("its pixels have no size or no place");
    }
  }

  static void requireSides(long width, long height) {
    if (Math.min(width, height) < 1 || Math.max(width, height) > MAX_SIDE) {
      throw new InputException(
          "it is " + width + " by " + height + " pixels, and a side must have 1 to " + MAX_SIDE);
    }
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  public Crs crs() {
    return crs;
  }

  /** For example "1200 by 1200 pixels of 500.0 by 500.0, in EPSG:32633". */
  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%d by %d pixels of %s by %s, in %s",
        width,
        height,
        (float) Math.hypot(affine[1], affine[4]),
        (float) Math.hypot(affine[2], affine[5]),
        crs.definition());
  }

  Box extent() {
    return Box.of(
        new Points(
            new double[] {x(0, 0), x(width, 0), x(0, height), x(width, height)},
            new double[] {y(0, 0), y(width, 0), y(0, height), y(width, height)}));
  }

  double[] affine() {
    return affine.clone();
  }

  GeoKeys keys() {
    return keys;
  }

  /** The centres of the pixels in a band of rows, row by row. */
  public Locations centres(int firstRow, int rows) {
    double[] x = new double[rows * width];
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      int row = firstRow + i / width;
      x[i] = x(i % width + 0.5, row + 0.5);
      y[i] = y(i % width + 0.5, row + 0.5);
    }
    return new Locations(crs, x, y);
  }

  /** The middles of the cells that cut the grid into {@code side} by {@code side}. */
  Locations lattice(int side) {
    double[] x = new double[side * side];
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      int cellRow = i / side;
      double column = (i % side + 0.5) * width / side;
      double row = (cellRow + 0.5) * height / side;
      x[i] = x(column, row);
      y[i] = y(column, row);
    }
    return new Locations(crs, x, y);
  }

  /** Refuses to relate these pixels to places in a system that we cannot reach closely enough. */
  void requireAgreement(Crs other, String name) {
    if (other.equals(crs)) {
      return;
    }
    CoordinateSystem system = crs.system();
    double pixel = Math.sqrt(Math.abs(determinant())) * system.metresPerUnit();
    double metres = system.disagreement() + other.system().disagreement();
    if (metres > Math.max(PIXEL_SHARE * pixel, DATUM_BLUR)) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "Cannot place %s: between %s and %s our datum shift may differ from PROJ's by %.0f m,"
                  + " and its pixels are %.0f m wide. Bring the rasters and the stations into one"
                  + " system, with gdalwarp or ogr2ogr.",
              name,
              crs.definition(),
              other.definition(),
              metres,
              pixel));
    }
  }

  /** The pixel that holds a point, as row * width + column, or -1 beyond the grid. */
  long pixel(double x, double y) {
    long pixel = pixelAt(x, y);
    // Climate grids often run from 0 to 360 degrees, and Pacific ones past 180.
    return pixel < 0 && geographic ? Math.max(pixelAt(x + 360, y), pixelAt(x - 360, y)) : pixel;
  }

  /** A point's x, moved by a turn of the earth if that brings it onto the grid. */
  double wrapped(double x, double y) {
    return !geographic || pixelAt(x, y) >= 0 ? x : pixelAt(x + 360, y) >= 0 ? x + 360 : x - 360;
  }

  private long pixelAt(double x, double y) {
    double column = column(x, y);
    double row = row(x, y);
    return column >= 0 && column < width && row >= 0 && row < height
        ? ((long) row) * width + ((long) column)
        : -1;
  }

  boolean coincidesWith(Grid other) {
    return width == other.width
        && height == other.height
        && crs.equals(other.crs)
        && Arrays.equals(affine, other.affine);
  }

  /** This grid, grown by whole pixels to cover another in the same coordinate system. */
  public Grid covering(Grid other) {
    if (!crs.equals(other.crs)) {
      throw new InputException(
          "the tiles are in different coordinate systems, "
              + crs.definition()
              + " and "
              + other.crs.definition());
    }
    double left = 0;
    double top = 0;
    double right = width;
    double bottom = height;
    for (int corner = 0; corner < 4; corner++) {
      int column = corner % 2 * other.width;
      int row = corner / 2 * other.height;
      double x = other.x(column, row);
      double y = other.y(column, row);
      left = Math.min(left, Math.floor(column(x, y) + ALIGNMENT));
      right = Math.max(right, Math.ceil(column(x, y) - ALIGNMENT));
      top = Math.min(top, Math.floor(row(x, y) + ALIGNMENT));
      bottom = Math.max(bottom, Math.ceil(row(x, y) - ALIGNMENT));
    }
    double[] grown = {x(left, top), affine[1], affine[2], y(left, top), affine[4], affine[5]};
    return new Grid((long) (right - left), (long) (bottom - top), grown, keys);
  }

  double x(double column, double row) {
    return affine[0] + affine[1] * column + affine[2] * row;
  }

  double y(double column, double row) {
    return affine[3] + affine[4] * column + affine[5] * row;
  }

  double column(double x, double y) {
    return affine[5] / determinant() * (x - affine[0])
        - affine[2] / determinant() * (y - affine[3]);
  }

  double row(double x, double y) {
    return affine[1] / determinant() * (y - affine[3])
        - affine[4] / determinant() * (x - affine[0]);
  }

  private double determinant() {
    return affine[1] * affine[5] - affine[2] * affine[4];
  }
}
