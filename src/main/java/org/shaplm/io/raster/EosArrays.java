package org.shaplm.io.raster;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.array.ArrayFile;
import org.shaplm.io.array.NumberType;
import org.shaplm.io.array.Variable;

/** Places the arrays of an HDF-EOS granule, such as MODIS's in HDF4 and VIIRS's in HDF5. */
final class EosArrays {
  private static final Pattern VALUE = Pattern.compile("\\bVALUE\\s*=\\s*\"([^\"]*)\"");

  /** In days. A day's orbits may reach into the days on either side. */
  private static final int SHORTEST_COMPOSITE = 4;

  /**
   * What the structural metadata say of one grid.
   *
   * @param fields the names of the dimensions of each
   */
  private record Structure(Map<String, String> settings, Map<String, List<String>> fields) {
    String text(String name) {
      return settings.getOrDefault(name, "");
    }

    /** None for DEFAULT. */
    double[] numbers(String name) {
      return text(name).matches("|DEFAULT")
          ? new double[0]
          : Arrays.stream(text(name).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    }
  }

  private EosArrays() {}

  /** Empty for a file without such grids. {@code crs} takes the place of their own system. */
  static List<PlacedArray> place(ArrayFile file, @Nullable String crs) {
    List<@Nullable CalendarTime> times = new ArrayList<>();
    CalendarTime start = CalendarTime.parse(inventory(file, "RANGEBEGINNINGDATE"));
    if (start != null) {
      times.add(start);
    }
    List<PlacedArray> placed = new ArrayList<>();
    for (Structure structure : structures(file.attributes().joinedText("StructMetadata"))) {
      Grid grid = grid(structure, crs);
      for (Variable array : file.variables()) {
        List<String> dimensions = structure.fields().getOrDefault(array.name(), List.of());
        int rows = dimensions.indexOf("YDim");
        int columns = dimensions.indexOf("XDim");
        if (rows < 0 || columns < 0 || !belongs(array, structure.text("GridName"))) {
          continue;
        }
        if (dimensions.size() != array.rank()
            || array.shape()[rows] != grid.height()
            || array.shape()[columns] != grid.width()) {
          throw new InputException("it is damaged: " + array.name() + " does not fit its grid");
        }
        placed.add(new PlacedArray(array, grid, rows, columns, false, false, -1, times, Map.of()));
      }
    }
    return placed;
  }

  /** The days of a composite, and 1 for any other granule. */
  static int days(ArrayFile file) {
    CalendarTime first = CalendarTime.parse(inventory(file, "RANGEBEGINNINGDATE"));
    CalendarTime last = CalendarTime.parse(inventory(file, "RANGEENDINGDATE"));
    if (first == null || last == null) {
      return 1;
    }
    boolean endsAsItBegins = inventory(file, "RANGEENDINGTIME").startsWith("00:00:00");
    int days = (int) ChronoUnit.DAYS.between(first.date(), last.date()) + (endsAsItBegins ? 0 : 1);
    return days < SHORTEST_COMPOSITE ? 1 : days;
  }

  /** An item of the granule's inventory, such as SHORTNAME; empty if it is absent. */
  static String inventory(ArrayFile file, String item) {
    String core = file.attributes().joinedText("CoreMetadata");
    int at = core.indexOf("= " + item + "\n");
    Matcher value = VALUE.matcher(core);
    return at >= 0 && value.find(at) ? value.group(1) : file.attributes().text(item);
  }

  /** Two grids may have fields of one name. HDF5 files them by grid, and HDF4 their dimensions. */
  private static boolean belongs(Variable array, String grid) {
    List<String> named = array.dimensions().stream().filter(name -> name.contains(":")).toList();
    return array.type() != NumberType.TEXT
        && (array.path().contains("/")
            ? array.path().contains("/" + grid + "/")
            : named.isEmpty() || named.stream().anyMatch(name -> name.endsWith(":" + grid)));
  }

  private static List<Structure> structures(String metadata) {
    List<Structure> grids = new ArrayList<>();
    Structure open = null;
    for (String line : metadata.lines().toList()) {
      int cut = line.indexOf('=');
      String key = line.substring(0, Math.max(cut, 0)).strip();
      String value = unwrapped(line.substring(cut + 1));
      if (key.endsWith("GROUP") && value.startsWith("GRID_")) {
        open = key.equals("GROUP") ? new Structure(new HashMap<>(), new HashMap<>()) : null;
        if (open != null) {
          grids.add(open);
        }
      } else if (open != null && key.equals("DimList")) {
        open.fields().put(open.text("DataFieldName"), List.of(value.split(",", -1)));
      } else if (open != null) {
        open.settings().put(key, value);
      }
    }
    return grids;
  }

  private static String unwrapped(String value) {
    return value.replace("\"", "").replace("(", "").replace(")", "").strip();
  }

  private static Grid grid(Structure structure, @Nullable String crs) {
    String projection = structure.text("Projection").replace("HE5_", "");
    double[] first = structure.numbers("UpperLeftPointMtrs");
    double[] last = structure.numbers("LowerRightMtrs");
    if (projection.equals("GCTP_GEO")) {
      first = first.length == 0 ? new double[] {-180, 90} : degrees(first);
      last = last.length == 0 ? new double[] {180, -90} : degrees(last);
    }
    String origin = structure.text("GridOrigin");
    if (first.length != 2 || last.length != 2 || !(origin.isEmpty() || origin.endsWith("_UL"))) {
      throw new InputException("its grid does not state its corners, or starts at another one");
    }
    long width = Long.parseLong(structure.text("XDim"));
    long height = Long.parseLong(structure.text("YDim"));
    double[] affine = {
      first[0], (last[0] - first[0]) / width, 0, first[1], 0, (last[1] - first[1]) / height
    };
    return new Grid(
        width, height, affine, GeoKeys.named(crs == null ? system(structure, projection) : crs));
  }

  /** Angles are packed as DDDMMMSSS, though some products write plain degrees. */
  private static double[] degrees(double[] packed) {
    return Arrays.stream(packed)
        .map(
            angle -> {
              double size = Math.abs(angle);
              double minutes = Math.floor(size % 1e6 / 1e3) + size % 1e3 / 60;
              return size <= 360
                  ? angle
                  : Math.copySign(Math.floor(size / 1e6) + minutes / 60, angle);
            })
        .toArray();
  }

  private static String system(Structure structure, String projection) {
    // The radius, the central meridian, and the false easting and northing.
    double[] given = Arrays.copyOf(structure.numbers("ProjParams"), 8);
    if (projection.equals("GCTP_SNSOID")
        && Math.abs(given[0] - ModisGrid.RADIUS) < 1
        && given[4] == 0
        && given[6] == 0
        && given[7] == 0) {
      return "modis";
    }
    if (projection.equals("GCTP_GEO")) {
      return Crs.LON_LAT.definition();
    }
    throw TiffPlacement.withRemedy(
        new InputException(
            "its projection " + projection + " is neither MODIS's sinusoidal nor geographic"));
  }
}
