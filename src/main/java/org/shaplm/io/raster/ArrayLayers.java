package org.shaplm.io.raster;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.Storage;
import org.shaplm.io.array.ArrayFile;
import org.shaplm.io.array.FileBytes;
import org.shaplm.io.array.Planes;
import org.shaplm.io.array.Variable;

/**
 * A NetCDF or HDF file as layers: one for each variable, level and time. It holds nothing open, so
 * that it can be kept between the days of a cube. For one thread.
 */
final class ArrayLayers {
  private static final int MAX_LAYERS = 1_000_000;

  /**
   * Where a layer lies in the file.
   *
   * @param array tells the arrays apart
   * @param indices along each dimension but that of time, whose index is {@code step}
   * @param standIn gives the pixels that this one lacks
   */
  private record Plane(
      int array, PlacedArray placed, int[] indices, int step, @Nullable Plane standIn) {}

  private final FileBytes bytes;
  private final RasterKind kind;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<RasterLayer> layers = new ArrayList<>();
  private final List<Plane> planes = new ArrayList<>();
  private final Cursor cursor = new Cursor();
  private final Cursor standInCursor = new Cursor();

  /** {@code crs} takes the place of the file's own system. */
  ArrayLayers(String name, FileBytes bytes, @Nullable String crs) {
    this.bytes = bytes;
    ArrayFile file = ArrayFile.parse(bytes);
    List<PlacedArray> eos = EosArrays.place(file, crs);
    List<PlacedArray> arrays = eos.isEmpty() ? CfArrays.place(file, crs, warnings) : eos;
    String product = EosArrays.inventory(file, "SHORTNAME");
    kind =
        new RasterKind(
            eos.isEmpty() ? file.format() : file.format() + "-EOS",
            product,
            true,
            eos.isEmpty() && arrays.stream().anyMatch(array -> !array.times().isEmpty()),
            eos.isEmpty() ? 1 : EosArrays.days(file));
    for (PlacedArray placed : arrays) {
      Variable array = placed.array();
      add(
          placed,
          uniqueName(array, arrays),
          eos.isEmpty()
              ? Packing.ofCf(array)
              : Packing.ofEos(array, product.isEmpty() ? Storage.name(name) : product, warnings));
    }
    if (layers.isEmpty()) {
      throw new InputException("none of its times has a real date");
    }
  }

  /** Arrays of one name are told apart by their groups or, in HDF4, by their grids. */
  private static String uniqueName(Variable array, List<PlacedArray> all) {
    if (all.stream().filter(other -> other.array().name().equals(array.name())).count() == 1) {
      return array.name();
    }
    String dimension = array.dimensions().get(0);
    return dimension.contains(":") && !array.path().contains("/")
        ? dimension.substring(dimension.indexOf(':') + 1) + "/" + array.name()
        : array.path();
  }

  private void add(PlacedArray placed, String name, Calibration calibration) {
    Variable array = placed.array();
    int first = layers.size();
    int steps = placed.time() < 0 ? 1 : array.shape()[placed.time()];
    List<Integer> extra = placed.extraDimensions();
    int versions = placed.versionDimension();
    double levels = extra.stream().mapToDouble(d -> array.shape()[d]).reduce(1, (a, b) -> a * b);
    if (layers.size() + levels * steps > MAX_LAYERS) {
      throw new InputException(
          "it has more than " + MAX_LAYERS + " layers; split it by variable or by year");
    }
    for (int level = 0; level < levels; level++) {
      int[] indices = new int[array.rank()];
      StringBuilder suffix = new StringBuilder();
      for (int k = extra.size() - 1, rest = level; k >= 0; k--) {
        int d = extra.get(k);
        indices[d] = rest % array.shape()[d];
        rest /= array.shape()[d];
        double[] labels = placed.labels().get(d);
        suffix.insert(
            0, ":" + CsvWriter.format(labels == null ? indices[d] + 1 : labels[indices[d]]));
      }
      int[] preliminary = indices.clone();
      if (versions >= 0) {
        preliminary[versions] = 1;
      }
      String variable = name + suffix;
      String unit = array.attributes().text("units");
      for (int step = 0; step < steps; step++) {
        CalendarTime time = placed.times().isEmpty() ? null : placed.times().get(step);
        if (time != null || placed.times().isEmpty()) {
          layers.add(
              new RasterLayer(
                  variable, time, placed.grid(), calibration, unit, Packing.sampleType(array)));
          Plane standIn = versions < 0 ? null : new Plane(first, placed, preliminary, step, null);
          planes.add(new Plane(first, placed, indices, step, standIn));
        }
      }
    }
  }

  FileBytes bytes() {
    return bytes;
  }

  RasterKind kind() {
    return kind;
  }

  List<RasterLayer> layers() {
    return layers;
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  double stored(int layer, long pixel) {
    Plane plane = planes.get(layer);
    double value = cursor.value(plane, pixel);
    Plane standIn = plane.standIn();
    return standIn != null
            && (Double.isNaN(value) || layers.get(layer).calibration().noData().contains(value))
        ? standInCursor.value(standIn, pixel)
        : value;
  }

  void release() {
    cursor.release();
    standInCursor.release();
  }

  /** Keeps the chunks of the array that it read last. */
  private static final class Cursor {
    private @Nullable Plane current;
    private @Nullable Planes reader;

    @SuppressWarnings("ReferenceEquality")
    double value(Plane plane, long pixel) {
      PlacedArray placed = plane.placed();
      if (plane != current || reader == null) {
        reader = select(plane);
        current = plane;
      }
      Grid grid = placed.grid();
      int row = (int) (pixel / grid.width());
      int column = (int) (pixel % grid.width());
      return reader.value(
          placed.southFirst() ? grid.height() - 1 - row : row,
          placed.eastFirst() ? grid.width() - 1 - column : column);
    }

    private Planes select(Plane plane) {
      PlacedArray placed = plane.placed();
      Variable array = placed.array();
      Planes chosen =
          reader != null && current != null && current.array() == plane.array()
              ? reader
              : new Planes(
                  array, Packing.type(array), placed.rows(), placed.columns(), placed.time());
      int[] indices = plane.indices().clone();
      if (placed.time() >= 0) {
        indices[placed.time()] = plane.step();
      }
      chosen.select(indices);
      return chosen;
    }

    void release() {
      if (reader != null) {
        reader.release();
      }
    }
  }
}
