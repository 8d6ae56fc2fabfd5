package org.shaplm.io.raster;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.shaplm.io.Storage;

/** Makes and reads small rasters for tests. */
public final class Rasters {
  static final Storage STORAGE = new Storage();

  private Rasters() {}

  /** A north-up grid of square pixels. */
  public static Grid grid(
      String crs, double left, double top, double pixel, int width, int height) {
    return new Grid(
        width, height, new double[] {left, pixel, 0, top, 0, -pixel}, GeoKeys.named(crs));
  }

  /** Writes a function of each pixel's centre, in the grid's own coordinates. */
  public static Path write(Path file, Grid grid, DoubleBinaryOperator value) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, encode(grid, value, false));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] encode(Grid grid, DoubleBinaryOperator value, boolean big) {
    GeoTiffEncoder encoder = new GeoTiffEncoder(grid, List.of("a<b&c"), false);
    ByteArrayOutputStream strips = new ByteArrayOutputStream();
    long[] sizes = new long[GeoTiffEncoder.strips(grid)];
    int rows = GeoTiffEncoder.stripRows(grid);
    for (int strip = 0; strip < sizes.length; strip++) {
      Locations centres = grid.centres(strip * rows, Math.min(rows, grid.height() - strip * rows));
      double[] values = new double[centres.size()];
      Arrays.setAll(values, i -> value.applyAsDouble(centres.x(i), centres.y(i)));
      byte[] bytes = encoder.strip(new double[][] {values});
      sizes[strip] = bytes.length;
      strips.writeBytes(bytes);
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(encoder.header(sizes, big));
    file.writeBytes(strips.toByteArray());
    return file.toByteArray();
  }

  /** Writes bands with these names, of which the k-th holds k, counted from 1. */
  public static Path stack(Path file, Grid grid, String... names) {
    GeoTiffEncoder encoder = new GeoTiffEncoder(grid, List.of(names), false);
    double[][] bands = new double[names.length][grid.width() * grid.height()];
    for (int band = 0; band < bands.length; band++) {
      Arrays.fill(bands[band], band + 1);
    }
    byte[] strip = encoder.strip(bands);
    try {
      Files.write(file, encoder.header(new long[] {strip.length}));
      return Files.write(file, strip, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Grid gridOf(Path file) {
    return RasterVariable.gridOf(file.toString(), STORAGE);
  }

  /** Every pixel of a band counted from 1, with NaN for no-data. */
  public static double[] read(Path file, int band) {
    Grid grid = gridOf(file);
    return values(
        file,
        new RasterSettings(band, null, null, null, false, null),
        grid.centres(0, grid.height()));
  }

  static double[] values(Path file, RasterSettings settings, Locations points) {
    try (Mosaic mosaic =
        new Mosaic(List.of(new Slice(file.toString(), Slice.UNSEEN, null)), settings, STORAGE)) {
      Samples samples = mosaic.sample(points);
      double[] values = new double[points.size()];
      Arrays.setAll(values, samples::value);
      return values;
    }
  }
}
