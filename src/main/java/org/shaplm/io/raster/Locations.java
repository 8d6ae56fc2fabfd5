package org.shaplm.io.raster;

import java.util.HashMap;
import java.util.Map;
import org.shaplm.Internal;
import org.shaplm.geometry.Points;

/** Points that remember their coordinates in each system asked for. For one thread. */
@Internal
public final class Locations {
  private final Crs crs;
  private final double[] x;
  private final double[] y;
  private final Map<Crs, Locations> moved = new HashMap<>();

  public Locations(Crs crs, double[] x, double[] y) {
    this.crs = crs;
    this.x = x;
    this.y = y;
  }

  Crs crs() {
    return crs;
  }

  public int size() {
    return x.length;
  }

  public double x(int point) {
    return x[point];
  }

  public double y(int point) {
    return y[point];
  }

  /** The same points in another system, with NaN for any that it cannot hold. */
  public Locations in(Crs target) {
    if (target.equals(crs)) {
      return this;
    }
    return moved.computeIfAbsent(
        target,
        key -> {
          double[][] xy = crs.transform(x, y, key);
          return new Locations(key, xy[0], xy[1]);
        });
  }

  Points points() {
    return new Points(x, y);
  }

  Locations select(int[] points) {
    double[] someX = new double[points.length];
    double[] someY = new double[points.length];
    for (int i = 0; i < points.length; i++) {
      someX[i] = x[points[i]];
      someY[i] = y[points[i]];
    }
    return new Locations(crs, someX, someY);
  }
}
