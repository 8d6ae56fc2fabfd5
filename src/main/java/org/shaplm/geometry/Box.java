package org.shaplm.geometry;

import org.shaplm.Internal;

/** A bounding box. */
@Internal
public record Box(double minX, double minY, double maxX, double maxY) {
  public static Box of(Points points) {
    double minX = Double.POSITIVE_INFINITY;
    double minY = Double.POSITIVE_INFINITY;
    double maxX = Double.NEGATIVE_INFINITY;
    double maxY = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < points.size(); i++) {
      minX = Math.min(minX, points.x()[i]);
      minY = Math.min(minY, points.y()[i]);
      maxX = Math.max(maxX, points.x()[i]);
      maxY = Math.max(maxY, points.y()[i]);
    }
    return new Box(minX, minY, maxX, maxY);
  }

  public double longerSide() {
    return Math.max(maxX - minX, maxY - minY);
  }
}
