package org.shaplm.io.raster;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.Version;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.Storage;
import org.shaplm.io.array.NetCdf3Writer;
import org.shaplm.io.array.NumberType;
import org.shaplm.io.crs.GridMapping;

/**
 * Gathers finished maps into one NetCDF file of the CF conventions, with a variable for each band.
 * It reads and writes a row at a time.
 */
@Internal
public final class MapCube {
  public static final String FILE = "maps.nc";

  private static final String MAPPING = "crs";
  private static final double DAY = 86_400;

  /** The maps of one day, or of one group that is no date. */
  public record Step(String name, String group, @Nullable CalendarTime time) {}

  private final MapFiles files;
  private final Grid grid;
  private final List<Step> steps = new ArrayList<>();
  private final boolean dated;
  private final boolean periods;
  private final int labelBytes;

  private MapCube(MapFiles files, List<Step> given) {
    this.files = files;
    grid = files.plan().grid();
    steps.addAll(given);
    dated = given.stream().allMatch(step -> step.time() != null);
    periods = dated && given.stream().allMatch(step -> end(step) > start(step));
    if (dated) {
      steps.sort(Comparator.comparingDouble(MapCube::start));
    }
    labelBytes = 4 * (given.stream().mapToInt(step -> label(step).length).max().orElse(0) / 4 + 1);
  }

  /** Refuses, before any map is made, a grid that the format cannot hold. */
  public static void require(Grid grid) {
    if (grid.affine()[2] != 0 || grid.affine()[4] != 0) {
      throw new InputException("--cube needs a grid that is not rotated. Name one with --grid.");
    }
    if ((long) Float.BYTES * grid.width() * grid.height() > NetCdf3Writer.MAX_BYTES) {
      throw new InputException(
          "--cube holds maps of at most a billion pixels. Name a smaller grid with --grid.");
    }
  }

  /** Writes the cube beside the maps of these steps. */
  public static void write(MapFiles files, List<Step> steps) {
    files.storage().write(Storage.join(files.output(), FILE), new MapCube(files, steps)::writeTo);
  }

  private void writeTo(OutputStream file) throws IOException {
    DataOutputStream out = new DataOutputStream(file);
    out.write(header());
    out.writeInt(0);
    for (int column = 0; column < grid.width(); column++) {
      out.writeDouble(grid.x(column + 0.5, 0));
    }
    for (int row = 0; row < grid.height(); row++) {
      out.writeDouble(grid.y(0, row + 0.5));
    }
    for (Step step : steps) {
      if (!dated) {
        out.write(Arrays.copyOf(label(step), labelBytes));
      } else {
        out.writeDouble(start(step));
      }
      if (periods) {
        out.writeDouble(start(step));
        out.writeDouble(end(step));
      }
      for (MapLayer layer : files.plan().layers()) {
        copy(layer, step, out);
      }
    }
  }

  private byte[] header() throws IOException {
    String along = dated ? "time" : "group";
    boolean degrees = grid.crs().isGeographic();
    String x = degrees ? "lon" : "x";
    String y = degrees ? "lat" : "y";
    NetCdf3Writer cube = new NetCdf3Writer(along, steps.size());
    cube.dimension(y, grid.height());
    cube.dimension(x, grid.width());
    cube.variable(MAPPING, NumberType.INT32, List.of(), GridMapping.of(grid.crs().definition()));
    cube.variable(x, NumberType.FLOAT64, List.of(x), axis("X", "longitude", "degrees_east"));
    cube.variable(y, NumberType.FLOAT64, List.of(y), axis("Y", "latitude", "degrees_north"));
    defineSteps(cube, along);
    Set<String> taken = new HashSet<>();
    for (MapLayer layer : files.plan().layers()) {
      GeoTiffEncoder encoder = files.plan().encoder(layer);
      for (String band : encoder.bands()) {
        // A band is named after a user's column, and NetCDF takes few signs in a name.
        String name = band.replaceAll("[^A-Za-z0-9_]+", "_").replaceFirst("_$", "");
        while (!taken.add(name)) {
          name += "_";
        }
        Map<String, Object> about =
            new HashMap<>(Map.of("long_name", band, "grid_mapping", MAPPING));
        if (encoder.integers()) {
          about.put("_FillValue", GeoTiffEncoder.NO_LABEL);
        } else {
          about.put("_FillValue", -Float.MAX_VALUE);
        }
        if (!dated) {
          about.put("coordinates", along);
        }
        NumberType type = encoder.integers() ? NumberType.INT32 : NumberType.FLOAT32;
        cube.variable(name, type, List.of(along, y, x), about);
      }
    }
    return cube.header(Map.of("Conventions", "CF-1.8", "source", "SHAPLM " + Version.current()));
  }

  private void defineSteps(NetCdf3Writer cube, String along) {
    if (!dated) {
      cube.dimension("characters", labelBytes);
      cube.variable(
          along, NumberType.TEXT, List.of(along, "characters"), Map.of("_Encoding", "utf-8"));
      return;
    }
    Map<String, Object> about = new HashMap<>(Map.of("standard_name", "time", "axis", "T"));
    about.put("units", "seconds since 1970-01-01 00:00:00");
    about.put("calendar", "proleptic_gregorian");
    cube.variable(along, NumberType.FLOAT64, List.of(along), about);
    if (periods) {
      about.put("bounds", "time_bounds");
      cube.dimension("ends", 2);
      cube.variable("time_bounds", NumberType.FLOAT64, List.of(along, "ends"), Map.of());
    }
  }

  private Map<String, Object> axis(String letter, String angle, String angleUnit) {
    if (grid.crs().isGeographic()) {
      return Map.of("axis", letter, "standard_name", angle, "units", angleUnit);
    }
    double metres = grid.crs().system().metresPerUnit();
    return Map.of(
        "axis",
        letter,
        "standard_name",
        letter.equals("X") ? "projection_x_coordinate" : "projection_y_coordinate",
        "units",
        CfSystem.unitOf(metres));
  }

  private void copy(MapLayer layer, Step step, OutputStream out) throws IOException {
    GeoTiffEncoder encoder = files.plan().encoder(layer);
    String file = Storage.join(files.output(), layer.file(step.name()));
    ByteBuffer line = ByteBuffer.allocate(Integer.BYTES * grid.width());
    try (RasterSource map = RasterFormats.open(file, null, files.storage())) {
      for (int band = 0; band < encoder.bands().size(); band++) {
        for (long row = 0; row < grid.height(); row++) {
          for (int column = 0; column < grid.width(); column++) {
            line.putInt(encoder.bits(map.stored(band, row * grid.width() + column)));
          }
          out.write(line.clear().array());
        }
      }
    }
  }

  private static byte[] label(Step step) {
    return step.group().getBytes(StandardCharsets.UTF_8);
  }

  /** In seconds since 1970. */
  private static double start(Step step) {
    CalendarTime time = Objects.requireNonNull(step.time()).in(ZoneOffset.UTC);
    return (double) time.start().toEpochSecond(ZoneOffset.UTC);
  }

  private static double end(Step step) {
    CalendarTime time = Objects.requireNonNull(step.time());
    LocalDate day = time.date();
    return switch (time.precision()) {
      case MONTH -> start(step) + DAY * day.lengthOfMonth();
      case DAY -> start(step) + DAY;
      case TIME -> start(step);
    };
  }
}
