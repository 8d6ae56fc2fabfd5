package org.shaplm.geometry.domain;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.algorithm.MinimumDiameter;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.shaplm.Internal;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Predicates;

/** The convex hull of many points, with JTS objects for only the outer ones. */
@Internal
public final class Hull {
  private static final int[] DX = {1, 1, 0, -1, -1, -1, 0, 1};
  private static final int[] DY = {0, 1, 1, 1, 0, -1, -1, -1};

  /** Narrower than this share of its length, a hull is a line whose coordinates were rounded. */
  private static final double LEAST_WIDTH = 1e-5;

  private Hull() {}

  public static Geometry of(Points points) {
    double[] x = points.x();
    double[] y = points.y();
    int[] extreme = new int[DX.length];
    for (int k = 0; k < extreme.length; k++) {
      for (int i = 0; i < x.length; i++) {
        if (DX[k] * (x[i] - x[extreme[k]]) + DY[k] * (y[i] - y[extreme[k]]) > 0) {
          extreme[k] = i;
        }
      }
    }
    List<Coordinate> outer = new ArrayList<>();
    for (int i = 0; i < x.length; i++) {
      if (!strictlyInside(x, y, extreme, i)) {
        outer.add(new Coordinate(x[i], y[i]));
      }
    }
    Coordinate[] sorted = outer.stream().sorted().distinct().toArray(Coordinate[]::new);
    return new ConvexHull(sorted, Polygons.FACTORY).getConvexHull().norm();
  }

  public static boolean isLine(Geometry hull) {
    return hull.getDimension() < 2
        || new MinimumDiameter(hull, true).getLength() < LEAST_WIDTH * hull.getLength() / 2;
  }

  private static boolean strictlyInside(double[] x, double[] y, int[] ring, int i) {
    boolean inside = false;
    for (int k = 0; k < ring.length; k++) {
      int a = ring[k];
      int b = ring[(k + 1) % ring.length];
      if (a != b) {
        if (Predicates.orientation(x[a], y[a], x[b], y[b], x[i], y[i]) <= 0) {
          return false;
        }
        inside = true;
      }
    }
    return inside;
  }
}
