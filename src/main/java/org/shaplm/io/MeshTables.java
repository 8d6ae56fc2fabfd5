package org.shaplm.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.geometry.Mesh;

/** Reads a user's own mesh from a table of vertices and a table of triangles. */
@Internal
public final class MeshTables {
  private static final int MOST_ROWS = 1_000_000;

  private MeshTables() {}

  /**
   * Takes the columns named like the sites' coordinates, or x and y, or else the last two, and the
   * triangles' last three columns. Corners count from 0, or from 1 as in R and MATLAB.
   */
  public static Mesh read(
      Storage storage,
      String vertices,
      String triangles,
      TableDialect dialect,
      List<String> coordinates) {
    List<double[]> points;
    List<double[]> corners;
    try (Table table = Table.open(storage, vertices, dialect, List.of())) {
      List<String> names =
          coordinates.stream().allMatch(table::has) ? coordinates : List.of("x", "y");
      boolean named = names.stream().allMatch(table::has);
      points =
          rows(
              table,
              vertices,
              named ? names.stream().mapToInt(table::column).toArray() : last(table, vertices, 2));
    }
    try (Table table = Table.open(storage, triangles, dialect, List.of())) {
      corners = rows(table, triangles, last(table, triangles, 3));
    }
    double[] numbers = corners.stream().flatMapToDouble(Arrays::stream).toArray();
    if (Arrays.stream(numbers).anyMatch(number -> number != Math.rint(number))) {
      throw new InputException(
          triangles + " must hold whole vertex numbers in its last three columns.");
    }
    boolean fromOne =
        Arrays.stream(numbers).allMatch(number -> number >= 1)
            && Arrays.stream(numbers).anyMatch(number -> number == points.size());
    try {
      return new Mesh(
          points.stream().mapToDouble(point -> point[0]).toArray(),
          points.stream().mapToDouble(point -> point[1]).toArray(),
          Arrays.stream(numbers).mapToInt(number -> (int) number - (fromOne ? 1 : 0)).toArray());
    } catch (InputException e) {
      throw new InputException(vertices + " and " + triangles + ": " + e.getMessage(), e);
    }
  }

  private static int[] last(Table table, String path, int count) {
    int width = table.columns().size();
    if (width < count) {
      throw new InputException(path + " needs " + count + " columns, but has " + width + ".");
    }
    return IntStream.range(width - count, width).toArray();
  }

  private static List<double[]> rows(Table table, String path, int[] columns) {
    if (table.columns().stream().allMatch(NumberSpelling::isPlain)) {
      throw new InputException(
          path + " starts with numbers; add a header row that names its columns.");
    }
    List<double[]> rows = new ArrayList<>();
    while (table.next()) {
      double[] row = Arrays.stream(columns).mapToDouble(table::number).toArray();
      if (Arrays.stream(row).anyMatch(Double::isNaN)) {
        throw new InputException(table.where() + ": a mesh cannot have a missing value.");
      }
      if (rows.size() == MOST_ROWS) {
        throw new InputException(path + " has more rows than the limit of " + MOST_ROWS + ".");
      }
      rows.add(row);
    }
    return rows;
  }
}
