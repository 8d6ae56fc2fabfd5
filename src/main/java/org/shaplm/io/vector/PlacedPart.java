package org.shaplm.io.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.Column;
import org.shaplm.io.ColumnNames;
import org.shaplm.io.CsvWriter;
import org.shaplm.io.TablePart;
import org.shaplm.io.crs.Reprojection;

/** Features as a plain table, with each point's coordinates in two columns. */
final class PlacedPart implements TablePart {
  private final FeaturePart features;
  private final @Nullable Reprojection reprojection;
  private final List<String> names;
  private final int xColumn;
  private final int yColumn;
  private double[] place = {Double.NaN, Double.NaN};

  private PlacedPart(FeaturePart features, PointColumns points, @Nullable Reprojection way) {
    this.features = features;
    reprojection = way;
    names = new ArrayList<>(features.columns());
    xColumn = columnFor(points.x());
    yColumn = columnFor(points.y());
  }

  static PlacedPart of(FeaturePart features, PointColumns points, String file) {
    try {
      String stated = features.system();
      String target = points.system();
      String source = points.source();
      if (!Objects.equals(stated, points.stated())) {
        if (stated == null || target == null) {
          throw new InputException(
              file + " does not state the coordinate system of the table's first file.");
        }
        source = Systems.definition(file, stated, "");
      }
      boolean moves = source != null && target != null && !source.equals(target);
      return new PlacedPart(
          features,
          points,
          moves
              ? new Reprojection(Objects.requireNonNull(source), Objects.requireNonNull(target))
              : null);
    } catch (InputException e) {
      features.close();
      throw e;
    }
  }

  /** A column that has the name already was found to repeat the coordinate. */
  private int columnFor(String name) {
    int[] found = ColumnNames.matches(names, name);
    if (found.length == 0) {
      names.add(name);
    }
    return found.length == 0 ? names.size() - 1 : found[0];
  }

  @Override
  public List<String> columns() {
    return names;
  }

  @Override
  public boolean next() {
    if (!features.next()) {
      return false;
    }
    Shape shape = features.shape();
    if (!shape.isPoint() && !shape.isEmpty()) {
      throw notAPoint(where(), shape);
    }
    place = new double[] {shape.x(), shape.y()};
    if (reprojection != null && shape.isPoint()) {
      place =
          reprojection
              .apply(shape.x(), shape.y())
              .orElseThrow(() -> Systems.unplaced(where(), shape.x(), shape.y()));
    }
    return true;
  }

  static InputException notAPoint(String where, Shape shape) {
    return new InputException(
        (where + " is a " + shape.kind() + ", and a table needs single points. ")
            + "Name columns of coordinates with --lonlat or --coords; an area goes with"
            + " --boundary.");
  }

  @Override
  public String text(int column) {
    if (!isCoordinate(column)) {
      return features.text(column);
    }
    return Double.isNaN(number(column)) ? "" : CsvWriter.format(number(column));
  }

  @Override
  public double number(int column) {
    return isCoordinate(column) ? place[column == xColumn ? 0 : 1] : features.number(column);
  }

  @Override
  public Column.Type type(int column) {
    return isCoordinate(column) ? Column.Type.NUMBER : features.type(column);
  }

  @Override
  public boolean lacksZone(int column) {
    return !isCoordinate(column) && features.lacksZone(column);
  }

  @Override
  public String where() {
    return features.where();
  }

  @Override
  public void close() {
    features.close();
  }

  private boolean isCoordinate(int column) {
    return column == xColumn || column == yColumn;
  }
}
