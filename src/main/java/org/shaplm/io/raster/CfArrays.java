package org.shaplm.io.raster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.CalendarTime;
import org.shaplm.io.array.ArrayFile;
import org.shaplm.io.array.NumberType;
import org.shaplm.io.array.Variable;

/** Places and dates a file's arrays by the CF conventions. */
final class CfArrays {
  private final List<Variable> variables;
  private final @Nullable String crs;
  private final Set<String> warnings;
  private final Map<String, double[]> values = new HashMap<>();
  private final Map<String, List<@Nullable CalendarTime>> times = new HashMap<>();

  private CfArrays(ArrayFile file, @Nullable String crs, Set<String> warnings) {
    this.variables = file.variables();
    this.crs = crs;
    this.warnings = warnings;
  }

  /** At least one. {@code crs} takes the place of the file's own system. */
  static List<PlacedArray> place(ArrayFile file, @Nullable String crs, Set<String> warnings) {
    return new CfArrays(file, crs, warnings).placeAll();
  }

  private List<PlacedArray> placeAll() {
    Set<String> auxiliary = new HashSet<>();
    for (Variable variable : variables) {
      auxiliary.addAll(words(variable, "coordinates"));
      auxiliary.addAll(words(variable, "bounds"));
    }
    List<PlacedArray> placed = new ArrayList<>();
    List<InputException> refusals = new ArrayList<>();
    for (Variable array : variables) {
      boolean isData =
          array.rank() >= 2
              && array.type() != NumberType.TEXT
              && Arrays.stream(array.shape()).allMatch(length -> length > 0)
              && !(auxiliary.contains(array.name()) || isLongitude(array) || isLatitude(array));
      int columns = isData ? dimension(array, CfArrays::isEasting) : -1;
      int rows = isData ? dimension(array, CfArrays::isNorthing) : -1;
      if (columns >= 0 && rows >= 0 && rows != columns) {
        try {
          placed.add(place(array, rows, columns));
        } catch (InputException e) {
          refusals.add(e);
          warnings.add("its layer " + array.path() + " is left out, since " + e.getMessage());
        }
      }
    }
    if (placed.isEmpty()) {
      throw refusals.isEmpty()
          ? new InputException(
              "it has no array on axes of longitude and latitude, or of x and y. Swaths and"
                  + " curvilinear grids are not read; put them on a grid with gdalwarp -geoloc")
          : refusals.get(0);
    }
    return placed;
  }

  private PlacedArray place(Variable array, int rows, int columns) {
    Variable x = Objects.requireNonNull(axis(array, columns, CfArrays::isEasting));
    Variable y = Objects.requireNonNull(axis(array, rows, CfArrays::isNorthing));
    Grid.requireSides(array.shape()[columns], array.shape()[rows]);
    boolean degrees = isLongitude(x) && isLatitude(y);
    Variable mapping = mapping(array);
    GeoKeys keys =
        crs == null
            ? CfSystem.keys(mapping, degrees, CfSystem.unit(x, mapping), warnings)
            : GeoKeys.named(crs);
    RegularAxis east = regular(x, degrees, mapping, keys);
    RegularAxis north = regular(y, false, mapping, keys);
    // A single row or column takes its size from the other axis.
    double width = Math.abs(east.step() == 0 ? north.step() : east.step());
    double height = Math.abs(north.step() == 0 ? width : north.step());
    double[] affine = {
      east.least() - width / 2, width, 0, north.greatest() + height / 2, 0, -height
    };
    if (crs == null) {
      List<String> notes = new ArrayList<>();
      keys = ModisGrid.corrected(keys, affine, notes);
      warnings.addAll(notes);
    }
    Grid grid = new Grid(east.length(), north.length(), affine, keys);

    Variable clock = clock(array);
    int time = timeDimension(array, clock, rows, columns);
    Map<Integer, double[]> labels = new HashMap<>();
    for (int d = 0; d < array.rank(); d++) {
      String dimension = array.dimensions().get(d);
      Variable own = axis(array, d, axis -> axis.path().equals(dimension));
      if (own != null && d != time && d != rows && d != columns) {
        labels.put(d, values(own));
      }
    }
    return new PlacedArray(
        array,
        grid,
        rows,
        columns,
        north.step() > 0,
        east.step() < 0,
        time,
        clock == null ? List.of() : times.computeIfAbsent(clock.path(), unused -> times(clock)),
        labels);
  }

  private RegularAxis regular(
      Variable axis, boolean longitudes, @Nullable Variable mapping, GeoKeys keys) {
    return RegularAxis.of(axis.name(), values(axis), longitudes)
        .times(CfSystem.unitsPer(CfSystem.unit(axis, mapping), keys.crs()));
  }

  /** The array's own, or else the file's only one: xarray easily loses the link. */
  private @Nullable Variable mapping(Variable array) {
    List<String> names = words(array, "grid_mapping");
    List<Variable> mappings =
        variables.stream()
            .filter(
                variable ->
                    names.isEmpty()
                        ? CfSystem.isMapping(variable)
                        : variable.name().equals(Variable.nameIn(names.get(0)).replace(":", "")))
            .sorted(Comparator.comparing(variable -> !isBeside(variable, array)))
            .toList();
    return mappings.isEmpty() || (names.isEmpty() && mappings.size() > 1) ? null : mappings.get(0);
  }

  /** The array's times. In a forecast, those at which it is valid prevail over those of issue. */
  private @Nullable Variable clock(Variable array) {
    List<String> named = words(array, "coordinates");
    return variables.stream()
        .filter(variable -> variable.attributes().text("units").matches("(?is).* since .*"))
        .filter(variable -> variable.type() != NumberType.TEXT)
        .filter(
            variable ->
                (variable.rank() == 1 && array.dimensions().contains(variable.path()))
                    || (named.contains(variable.name()) && runsAlong(variable, array)))
        .min(
            Comparator.comparing(
                    (Variable axis) -> !axis.attributes().text("standard_name").equals("time"))
                .thenComparing(axis -> -axis.rank()))
        .orElse(null);
  }

  private static boolean runsAlong(Variable coordinate, Variable array) {
    return coordinate.rank() == 0
        ? isBeside(coordinate, array)
        : coordinate.rank() == 1 && array.dimensions().contains(coordinate.dimensions().get(0));
  }

  private int timeDimension(Variable array, @Nullable Variable clock, int rows, int columns) {
    for (int d = 0; d < array.rank(); d++) {
      String dimension = array.dimensions().get(d);
      boolean isTime =
          clock == null
              ? Variable.nameIn(dimension).matches("(?i)(valid_)?time|t|day|date|month|band")
              : clock.dimensions().contains(dimension);
      if (isTime && d != rows && d != columns) {
        if (clock != null && clock.shape()[0] < array.shape()[d]) {
          throw new InputException("its axis " + clock.name() + " is unfinished");
        }
        return d;
      }
    }
    return -1;
  }

  private List<@Nullable CalendarTime> times(Variable clock) {
    String units = clock.attributes().text("units");
    String calendar = clock.attributes().text("calendar");
    CfTime axis = CfTime.parse(units, calendar);
    if (axis == null) {
      warnings.add(
          ("its times, \"" + (units + " " + calendar).strip())
              + "\", are not understood; --dates gives them");
      return List.of();
    }
    double[] bounds =
        variables.stream()
            .filter(other -> other.name().equals(clock.attributes().text("bounds")))
            .filter(other -> isBeside(other, clock) && other.type() != NumberType.TEXT)
            // Bounds with units of their own are not on this axis.
            .filter(other -> List.of("", units).contains(other.attributes().text("units")))
            .findFirst()
            .map(this::values)
            .orElse(new double[0]);
    List<@Nullable CalendarTime> dated = TimeAxis.of(axis, values(clock), bounds);
    if (!axis.calendar().isReal()) {
      warnings.add(
          "its calendar is " + calendar + ", and each day stands for the real one of that name");
    }
    if (clock.attributes().text("standard_name").equals("forecast_reference_time")) {
      warnings.add(
          "it is dated by when its forecasts were issued, and not by when they are valid; if"
              + " those differ, --dates gives the right times");
    }
    long undated = dated.stream().filter(Objects::isNull).count();
    if (undated > 0) {
      warnings.add(undated + " of its times have no real date, and are left out");
    }
    return dated;
  }

  private double[] values(Variable axis) {
    return values.computeIfAbsent(axis.path(), unused -> axis.values());
  }

  private int dimension(Variable array, Predicate<Variable> kind) {
    for (int d = array.rank() - 1; d >= 0; d--) {
      if (axis(array, d, kind) != null) {
        return d;
      }
    }
    return -1;
  }

  /** The coordinates along a dimension; those named after it prevail. */
  private @Nullable Variable axis(Variable array, int d, Predicate<Variable> kind) {
    String dimension = array.dimensions().get(d);
    return variables.stream()
        .filter(axis -> axis.dimensions().equals(List.of(dimension)) && !dimension.isEmpty())
        .filter(axis -> axis.shape()[0] == array.shape()[d] && axis.type() != NumberType.TEXT)
        .filter(kind)
        .min(Comparator.comparing(axis -> !axis.path().equals(dimension)))
        .orElse(null);
  }

  private static boolean isBeside(Variable first, Variable second) {
    return first.path().equals(second.path().replaceFirst("[^/]*$", "") + first.name());
  }

  private static List<String> words(Variable variable, String attribute) {
    return Stream.of(variable.attributes().text(attribute).split("\\s+", -1))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private static boolean isLongitude(Variable axis) {
    return isGeographic(axis, "longitude", "lon", "e(ast)?");
  }

  private static boolean isLatitude(Variable axis) {
    return isGeographic(axis, "latitude", "lat", "n(orth)?");
  }

  /** The longitudes of a rotated pole are no true ones, whatever they are called. */
  private static boolean isGeographic(Variable axis, String word, String shortWord, String side) {
    String standard = axis.attributes().text("standard_name");
    return !standard.startsWith("grid_")
        && !standard.startsWith("projection_")
        && (standard.equalsIgnoreCase(word)
            || axis.name().equalsIgnoreCase(word)
            || axis.name().equalsIgnoreCase(shortWord)
            || axis.attributes().text("units").matches("(?i)degrees?_?" + side));
  }

  private static boolean isEasting(Variable axis) {
    return isLongitude(axis) || isPlanar(axis, "x", "easting", "grid_longitude");
  }

  private static boolean isNorthing(Variable axis) {
    return isLatitude(axis) || isPlanar(axis, "y", "northing", "grid_latitude");
  }

  private static boolean isPlanar(Variable axis, String letter, String word, String rotated) {
    return axis.attributes().text("axis").equalsIgnoreCase(letter)
        || Stream.of(letter, letter + "dim", word).anyMatch(axis.name()::equalsIgnoreCase)
        || List.of("projection_" + letter + "_coordinate", rotated)
            .contains(axis.attributes().text("standard_name"));
  }
}
