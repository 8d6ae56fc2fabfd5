package org.shaplm.io.vector;

import java.util.ArrayList;
import java.util.List;
import org.shaplm.InputException;
import org.shaplm.geometry.Box;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.domain.LongSides;
import org.shaplm.io.crs.Reprojection;

/** Reprojects an outline. Its sides are straight in its own system, so long ones gain vertices. */
final class OutlineWarp {
  /** How far a side may stray from its true course, as a share of the outline's size. */
  private static final double SAG = 1e-5;

  private static final int MOST_HALVINGS = 12;

  private final String file;
  private final Reprojection way;
  private final boolean shortWay;
  private final double tolerance;
  private int vertices;

  private OutlineWarp(String file, Outline outline, Reprojection way) {
    this.file = file;
    this.way = way;
    shortWay = way.fromDegrees() && LongSides.of(outline) == LongSides.ACROSS_THE_ANTIMERIDIAN;
    Box box = Box.of(outline.vertices());
    double size = Math.hypot(box.maxX() - box.minX(), box.maxY() - box.minY());
    tolerance = SAG * size * way.targetUnitsPerSourceUnit();
  }

  static Outline of(String file, Outline outline, Reprojection way) {
    OutlineWarp warp = new OutlineWarp(file, outline, way);
    return new Outline(
        outline.polygons().stream().map(rings -> rings.stream().map(warp::ring).toList()).toList());
  }

  private double[] ring(double[] flat) {
    List<double[]> points = new ArrayList<>();
    double[] from = {flat[0], flat[1]};
    points.add(moved(from));
    boolean closed = flat[0] == flat[flat.length - 2] && flat[1] == flat[flat.length - 1];
    for (int i = 2; i <= (closed ? flat.length - 2 : flat.length); i += 2) {
      double[] to = {flat[i % flat.length], flat[(i + 1) % flat.length]};
      follow(points, from, to, moved(to), 0);
      from = to;
    }
    if (way.toDegrees() && !way.fromDegrees()) {
      unwrap(points);
    }
    double[] ring = new double[2 * points.size()];
    for (int i = 0; i < ring.length; i++) {
      ring[i] = points.get(i / 2)[i % 2];
    }
    return ring;
  }

  private void follow(List<double[]> points, double[] from, double[] to, double[] end, int depth) {
    if (depth < MOST_HALVINGS && !(way.fromDegrees() && way.toDegrees())) {
      double[] start = points.get(points.size() - 1);
      double[] middle = {from[0] + across(from, to, shortWay) / 2, (from[1] + to[1]) / 2};
      middle[0] = shortWay ? Math.IEEEremainder(middle[0], 360) : middle[0];
      double[] between = moved(middle);
      boolean wraps = way.toDegrees();
      double sag =
          Math.hypot(
              across(start, between, wraps) - across(start, end, wraps) / 2,
              between[1] - (start[1] + end[1]) / 2);
      // A side that bends like an S has its middle on the chord, so a long one is halved anyway.
      double length = Math.hypot(across(start, end, wraps), end[1] - start[1]);
      if (sag > tolerance || length > tolerance / SAG / 8) {
        follow(points, from, middle, between, depth + 1);
        follow(points, middle, to, end, depth + 1);
        return;
      }
    }
    if (++vertices > Shape.MAX_VERTICES) {
      throw new InputException(file + ", once reprojected, has " + Shape.TOO_MANY_VERTICES + ".");
    }
    points.add(end);
  }

  private static double across(double[] from, double[] to, boolean wraps) {
    return wraps ? Math.IEEEremainder(to[0] - from[0], 360) : to[0] - from[0];
  }

  /** Lets longitudes run on past 180, unless the ring goes round a pole and so could not close. */
  private static void unwrap(List<double[]> points) {
    double[] turns = new double[points.size()];
    double most = 0;
    for (int i = 1; i < turns.length; i++) {
      turns[i] = turns[i - 1] + Math.rint((points.get(i - 1)[0] - points.get(i)[0]) / 360);
      most = Math.max(most, points.get(i)[0] + 360 * turns[i]);
    }
    if (turns[turns.length - 1] == 0) {
      for (int i = 0; i < turns.length; i++) {
        points.get(i)[0] += 360 * (most > 360 ? turns[i] - 1 : turns[i]);
      }
    }
  }

  private double[] moved(double[] point) {
    return way.apply(point[0], point[1])
        .orElseThrow(() -> Systems.unplaced(file, point[0], point[1]));
  }
}
