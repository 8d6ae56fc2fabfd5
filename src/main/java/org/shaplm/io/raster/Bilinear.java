package org.shaplm.io.raster;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Interpolates between the centres of the four pixels around a point, also across the edge of a
 * tile. As in gdalwarp, a point has a value only if its own pixel has one, and neighbours without
 * one drop out.
 */
final class Bilinear {
  private static final int CORNERS = 4;

  private Bilinear() {}

  /** {@code nearest} gives the pixel that holds each point. */
  static Samples sample(Locations points, Function<Locations, Samples> nearest) {
    Samples samples = nearest.apply(points);
    Map<Crs, List<Integer>> bySystem = new LinkedHashMap<>();
    for (int i = 0; i < points.size(); i++) {
      if (samples.gap(i) == null) {
        bySystem.computeIfAbsent(samples.tile(i).grid().crs(), crs -> new ArrayList<>()).add(i);
      }
    }
    bySystem.forEach((crs, chosen) -> blend(samples, points.in(crs), chosen, nearest));
    return samples;
  }

  private static void blend(
      Samples samples,
      Locations points,
      List<Integer> chosen,
      Function<Locations, Samples> nearest) {
    double[] x = new double[CORNERS * chosen.size()];
    double[] y = new double[x.length];
    double[] weights = new double[x.length];
    for (int k = 0; k < chosen.size(); k++) {
      int point = chosen.get(k);
      Grid grid = samples.tile(point).grid();
      double east = grid.wrapped(points.x(point), points.y(point));
      double column = grid.column(east, points.y(point)) - 0.5;
      double row = grid.row(east, points.y(point)) - 0.5;
      for (int corner = 0; corner < CORNERS; corner++) {
        double nearColumn = Math.floor(column) + (corner & 1);
        double nearRow = Math.floor(row) + (corner >> 1);
        int at = CORNERS * k + corner;
        x[at] = grid.x(nearColumn + 0.5, nearRow + 0.5);
        y[at] = grid.y(nearColumn + 0.5, nearRow + 0.5);
        weights[at] = (1 - Math.abs(column - nearColumn)) * (1 - Math.abs(row - nearRow));
      }
    }
    Samples corners = nearest.apply(new Locations(points.crs(), x, y));
    for (int k = 0; k < chosen.size(); k++) {
      // Summing differences leaves a flat field exactly as it is.
      double own = samples.value(chosen.get(k));
      double sum = 0;
      double weight = 0;
      for (int at = CORNERS * k; at < CORNERS * (k + 1); at++) {
        if (corners.gap(at) == null) {
          sum += weights[at] * (corners.value(at) - own);
          weight += weights[at];
        }
      }
      samples.replace(chosen.get(k), weight == 0 ? own : own + sum / weight);
    }
  }
}
