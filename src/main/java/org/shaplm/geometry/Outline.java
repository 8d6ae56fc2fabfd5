package org.shaplm.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Polygons as plain numbers. A polygon is its shell and then its holes. A ring is x0, y0, x1, y1
 * and so on, in either direction, closed or not. Immutable.
 */
public record Outline(List<List<double[]>> polygons) implements Serializable {
  public Outline {
    polygons = copy(polygons);
  }

  /** Copies of the rings. */
  @Override
  public List<List<double[]>> polygons() {
    return copy(polygons);
  }

  /** One polygon: its shell, then its holes. */
  public static Outline polygon(double[]... rings) {
    return new Outline(List.of(List.of(rings)));
  }

  /** The vertices of all rings. */
  public Points vertices() {
    double[] all =
        polygons.stream().flatMap(List::stream).flatMapToDouble(Arrays::stream).toArray();
    double[] x = new double[all.length / 2];
    double[] y = new double[x.length];
    Arrays.setAll(x, i -> all[2 * i]);
    Arrays.setAll(y, i -> all[2 * i + 1]);
    return new Points(x, y);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Outline that && Arrays.deepEquals(nested(), that.nested());
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(nested());
  }

  @Override
  public String toString() {
    return "Outline[" + polygons.size() + " polygons]";
  }

  private Object[] nested() {
    return polygons.stream().map(List::toArray).toArray();
  }

  private static List<List<double[]>> copy(List<List<double[]>> polygons) {
    return polygons.stream().map(rings -> rings.stream().map(double[]::clone).toList()).toList();
  }
}
