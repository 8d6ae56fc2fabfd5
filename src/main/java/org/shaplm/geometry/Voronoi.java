package org.shaplm.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shaplm.Internal;
import org.shaplm.geometry.mesh.Delaunay;

/** The sides of the sites' Voronoi cells, as the dual of their Delaunay triangulation. */
@Internal
public final class Voronoi {
  private final Points points;
  private final int siteCount;
  private final Delaunay delaunay;

  /** The sites are distinct, and the cells are exact around them and the working unit square. */
  public Voronoi(Points sites) {
    siteCount = sites.size();
    Box box = Box.of(sites);
    double reach = Math.max(Math.max(-box.minX(), -box.minY()), Math.max(box.maxX(), box.maxY()));
    // Four far corners close the outer cells, so that no side is a ray.
    double far = Math.ceil(8 * Math.max(1, reach));
    double[] x = Arrays.copyOf(sites.x(), siteCount + 4);
    double[] y = Arrays.copyOf(sites.y(), siteCount + 4);
    for (int corner = 0; corner < 4; corner++) {
      x[siteCount + corner] = corner % 2 == 0 ? -far : far;
      y[siteCount + corner] = corner < 2 ? -far : far;
    }
    points = new Points(x, y);
    delaunay = new Delaunay(points);
  }

  /** The sides between cells whose sites differ in label, each as x0, y0, x1, y1. */
  public List<double[]> sidesBetween(int[] label) {
    List<double[]> sides = new ArrayList<>();
    for (int e = 0; e < delaunay.halfEdgeCount(); e++) {
      int a = delaunay.origin(e);
      int b = delaunay.origin(Delaunay.next(e));
      if (a < b && b < siteCount && label[a] != label[b]) {
        double[] from = circumcentre(e / 3);
        double[] to = circumcentre(delaunay.twin(e) / 3);
        sides.add(new double[] {from[0], from[1], to[0], to[1]});
      }
    }
    return sides;
  }

  private double[] circumcentre(int triangle) {
    int apex = delaunay.origin(3 * triangle);
    double x = points.x()[apex];
    double y = points.y()[apex];
    double bx = points.x()[delaunay.origin(3 * triangle + 1)] - x;
    double by = points.y()[delaunay.origin(3 * triangle + 1)] - y;
    double cx = points.x()[delaunay.origin(3 * triangle + 2)] - x;
    double cy = points.y()[delaunay.origin(3 * triangle + 2)] - y;
    double b = bx * bx + by * by;
    double c = cx * cx + cy * cy;
    // Kahan's determinant, since the products nearly cancel in a thin triangle.
    double product = by * cx;
    double cross = 2 * (Math.fma(bx, cy, -product) + Math.fma(-by, cx, product));
    return new double[] {x + (cy * b - by * c) / cross, y + (bx * c - cx * b) / cross};
  }
}
