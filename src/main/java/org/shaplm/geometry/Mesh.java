package org.shaplm.geometry;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;

/**
 * A triangulation with counter-clockwise triangles, three vertex numbers to each. Immutable, and
 * equal by content. The accessors that return arrays copy them, so loops use those that take an
 * index.
 */
public final class Mesh implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] x;
  private final double[] y;
  private final int[] triangles;
  private final int[] neighbours;
  private final int[] boundary;
  private final Buckets buckets;

  public Mesh(double[] x, double[] y, int[] triangles) {
    this.x = x.clone();
    this.y = y.clone();
    this.triangles = triangles.clone();
    checkNumbers();
    List<Box> boxes = new ArrayList<>();
    for (int t = 0; t < triangleCount(); t++) {
      orient(t);
      int[] v = Arrays.copyOfRange(triangles, 3 * t, 3 * t + 3);
      double[] xs = {x[v[0]], x[v[1]], x[v[2]]};
      double[] ys = {y[v[0]], y[v[1]], y[v[2]]};
      boxes.add(Box.of(new Points(xs, ys)));
    }
    int[] across = findNeighbours();
    this.neighbours = across;
    this.boundary = IntStream.range(0, across.length).filter(e -> across[e] < 0).toArray();
    this.buckets =
        new Buckets(Box.of(new Points(x, y)), 1 + (int) (2 * Math.sqrt(boxes.size())), boxes);
  }

  public double[] x() {
    return x.clone();
  }

  public double x(int vertex) {
    return x[vertex];
  }

  public double[] y() {
    return y.clone();
  }

  public double y(int vertex) {
    return y[vertex];
  }

  public int[] triangles() {
    return triangles.clone();
  }

  /** The vertex at a triangle's corner 0, 1 or 2. */
  public int vertex(int triangle, int corner) {
    return triangles[3 * triangle + corner];
  }

  public int vertexCount() {
    return x.length;
  }

  public int triangleCount() {
    return triangles.length / 3;
  }

  /** The triangle across the edge opposite a corner (0, 1 or 2), or -1 on the boundary. */
  public int neighbour(int triangle, int corner) {
    return neighbours[3 * triangle + corner];
  }

  public double area(int triangle) {
    int apex = triangles[3 * triangle];
    return side(3 * triangle, x[apex], y[apex]) / 2;
  }

  /** The first triangle that contains a point, or else the nearest one. */
  public int locate(double px, double py) {
    int cell = buckets.cell(px, py);
    for (int at = buckets.start(cell); at < buckets.start(cell + 1); at++) {
      if (contains(buckets.item(at), px, py)) {
        return buckets.item(at);
      }
    }
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int edge : boundary) {
      double squared = squaredDistance(edge, px, py);
      if (squared < least) {
        least = squared;
        nearest = edge / 3;
      }
    }
    return nearest;
  }

  /** The point of a triangle that is nearest to a given one: the same point if it is inside. */
  public double[] nearestPoint(int triangle, double px, double py) {
    if (contains(triangle, px, py)) {
      return new double[] {px, py};
    }
    int nearest = 3 * triangle;
    for (int edge = nearest + 1; edge < 3 * triangle + 3; edge++) {
      if (squaredDistance(edge, px, py) < squaredDistance(nearest, px, py)) {
        nearest = edge;
      }
    }
    int a = tail(nearest);
    int b = head(nearest);
    double t = Predicates.along(x[a], y[a], x[b], y[b], px, py);
    return new double[] {x[a] + t * (x[b] - x[a]), y[a] + t * (y[b] - y[a])};
  }

  /** Edge 3t + c is the one opposite corner c of triangle t. */
  public int tail(int edge) {
    return triangles[edge % 3 == 2 ? edge - 2 : edge + 1];
  }

  public int head(int edge) {
    return triangles[edge % 3 == 0 ? edge + 2 : edge - 1];
  }

  private boolean contains(int triangle, double px, double py) {
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      int a = tail(edge);
      int b = head(edge);
      if (Predicates.orientation(x[a], y[a], x[b], y[b], px, py) < 0) {
        return false;
      }
    }
    return true;
  }

  private double side(int edge, double px, double py) {
    return Predicates.cross(x[tail(edge)], y[tail(edge)], x[head(edge)], y[head(edge)], px, py);
  }

  private double squaredDistance(int edge, double px, double py) {
    int a = tail(edge);
    int b = head(edge);
    double t = Predicates.along(x[a], y[a], x[b], y[b], px, py);
    double dx = x[a] + t * (x[b] - x[a]) - px;
    double dy = y[a] + t * (y[b] - y[a]) - py;
    return dx * dx + dy * dy;
  }

  private void checkNumbers() {
    if (x.length != y.length || triangles.length == 0 || triangles.length % 3 != 0) {
      throw new InputException(
          "A mesh needs two coordinates per vertex and at least one triangle of three vertices.");
    }
    for (int v = 0; v < x.length; v++) {
      if (!Double.isFinite(x[v]) || !Double.isFinite(y[v])) {
        throw new InputException("Mesh vertex " + v + " has a missing or infinite coordinate.");
      }
    }
    for (int i = 0; i < triangles.length; i++) {
      if (triangles[i] < 0 || triangles[i] >= x.length) {
        throw new InputException(
            ("Mesh triangle " + i / 3 + " names vertex " + triangles[i])
                + (", but the vertices are numbered from 0 to " + (x.length - 1) + "."));
      }
    }
  }

  private void orient(int t) {
    int a = triangles[3 * t];
    int b = triangles[3 * t + 1];
    double length = Predicates.distance(x[b] - x[a], y[b] - y[a]);
    if (Math.abs(area(t)) <= 1e-14 * length * length) {
      throw new InputException("Mesh triangle " + t + " has no area; remove it.");
    }
    if (area(t) < 0) {
      triangles[3 * t + 1] = triangles[3 * t + 2];
      triangles[3 * t + 2] = b;
    }
  }

  private int[] findNeighbours() {
    Map<Long, Integer> owners = new HashMap<>();
    for (int edge = 0; edge < triangles.length; edge++) {
      Integer other = owners.put((long) tail(edge) * x.length + head(edge), edge / 3);
      if (other != null) {
        throw new InputException(
            "Mesh triangles " + other + " and " + edge / 3 + " overlap; remove one of them.");
      }
    }
    int[] across = new int[triangles.length];
    Arrays.setAll(across, e -> owners.getOrDefault((long) head(e) * x.length + tail(e), -1));
    return across;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Mesh that
        && Arrays.equals(triangles, that.triangles)
        && Arrays.equals(x, that.x)
        && Arrays.equals(y, that.y);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(triangles) + Arrays.hashCode(x);
  }
}
