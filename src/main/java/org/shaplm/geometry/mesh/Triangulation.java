package org.shaplm.geometry.mesh;

import static org.shaplm.geometry.mesh.Delaunay.next;
import static org.shaplm.geometry.mesh.Delaunay.previous;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.shaplm.Internal;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.Predicates;

/**
 * A mesh being refined, which stays constrained Delaunay. Half-edge 3t + c leaves corner c of
 * triangle t, and has no twin on the boundary.
 */
@Internal
public final class Triangulation {
  private double[] x;
  private double[] y;
  private int[] origin;
  private int[] twin;
  private int vertexCount;
  private int edgeCount;
  private final Deque<Integer> suspects = new ArrayDeque<>();

  public Triangulation(Mesh mesh) {
    x = mesh.x();
    y = mesh.y();
    origin = mesh.triangles();
    twin = new int[origin.length];
    vertexCount = x.length;
    edgeCount = origin.length;
    for (int e = 0; e < edgeCount; e++) {
      int across = mesh.neighbour(e / 3, previous(e) % 3);
      twin[e] = -1;
      for (int f = 3 * across; across >= 0 && f < 3 * across + 3; f++) {
        twin[e] = origin[f] == origin[next(e)] ? f : twin[e];
      }
    }
    flipAll();
  }

  Mesh toMesh() {
    return new Mesh(
        Arrays.copyOf(x, vertexCount),
        Arrays.copyOf(y, vertexCount),
        Arrays.copyOf(origin, edgeCount));
  }

  int triangleCount() {
    return edgeCount / 3;
  }

  int vertexCount() {
    return vertexCount;
  }

  int origin(int edge) {
    return origin[edge];
  }

  boolean onBoundary(int edge) {
    return twin[edge] < 0;
  }

  double x(int vertex) {
    return x[vertex];
  }

  double y(int vertex) {
    return y[vertex];
  }

  void move(int vertex, double toX, double toY) {
    x[vertex] = toX;
    y[vertex] = toY;
  }

  double length(int edge) {
    int a = origin[edge];
    int b = origin[next(edge)];
    return Predicates.distance(x[b] - x[a], y[b] - y[a]);
  }

  double area(int triangle) {
    int apex = origin[3 * triangle + 2];
    return side(3 * triangle, x[apex], y[apex]) / 2;
  }

  /** The sine of the least angle; negative if the triangle is inverted. */
  public double quality(int triangle) {
    double a = length(3 * triangle);
    double b = length(3 * triangle + 1);
    double c = length(3 * triangle + 2);
    return 2 * area(triangle) * Math.min(a, Math.min(b, c)) / (a * b * c);
  }

  double circumradius(int t) {
    return length(3 * t) * length(3 * t + 1) * length(3 * t + 2) / (4 * area(t));
  }

  double[] circumcentre(int triangle) {
    int a = origin[3 * triangle];
    double bx = x[origin[3 * triangle + 1]] - x[a];
    double by = y[origin[3 * triangle + 1]] - y[a];
    double cx = x[origin[3 * triangle + 2]] - x[a];
    double cy = y[origin[3 * triangle + 2]] - y[a];
    double b = bx * bx + by * by;
    double c = cx * cx + cy * cy;
    double d = 2 * (bx * cy - by * cx);
    return new double[] {x[a] + (cy * b - by * c) / d, y[a] + (bx * c - cx * b) / d};
  }

  /**
   * Adds the triangle's circumcentre, or halves the boundary edge that hides it or is too near it.
   * Returns false, with nothing changed, if that would make an edge shorter than the least length.
   */
  boolean refine(int triangle, double leastLength) {
    double[] centre = circumcentre(triangle);
    int edge = exit(triangle, centre);
    for (int step = 0; side(edge, centre[0], centre[1]) < 0 && twin[edge] >= 0; step++) {
      if (step > edgeCount) {
        return false;
      }
      edge = exit(twin[edge] / 3, centre);
    }
    for (int e = edge - edge % 3; e < edge - edge % 3 + 3; e++) {
      if (twin[e] < 0 && side(e, centre[0], centre[1]) < 0.25 * length(e) * length(e)) {
        if (length(e) < 2 * leastLength) {
          return false;
        }
        split(e, 0.5);
        return true;
      }
    }
    for (int e = edge - edge % 3; e < edge - edge % 3 + 3; e++) {
      if (Predicates.distance(x[origin[e]] - centre[0], y[origin[e]] - centre[1]) < leastLength) {
        return false;
      }
    }
    if (side(edge, centre[0], centre[1]) < 1e-6 * length(edge) * length(edge)) {
      split(edge, 0.5);
    } else {
      insert(edge, addVertex(centre[0], centre[1]));
    }
    return true;
  }

  /** Adds a vertex part of the way along an edge, and returns it. */
  int split(int edge, double fraction) {
    int a = origin[edge];
    int b = origin[next(edge)];
    int vertex = addVertex(x[a] + fraction * (x[b] - x[a]), y[a] + fraction * (y[b] - y[a]));
    int opposite = twin[edge];
    int rest = halve(edge, vertex);
    if (opposite >= 0) {
      join(edge, halve(opposite, vertex));
      join(opposite, rest);
    }
    flipSuspects();
    return vertex;
  }

  /** The half-edge from one vertex to another, or -1. */
  int find(int from, int to) {
    for (int e = 0; e < edgeCount; e++) {
      if (origin[e] == from && origin[next(e)] == to) {
        return e;
      }
    }
    return -1;
  }

  void flipAll() {
    for (int e = 0; e < edgeCount; e++) {
      if (twin[e] > e) {
        suspects.add(e);
      }
    }
    flipSuspects();
  }

  /** The edge of a triangle that a point is farthest beyond, or else nearest to. */
  private int exit(int triangle, double[] point) {
    int exit = 3 * triangle;
    for (int e = exit + 1; e < 3 * triangle + 3; e++) {
      if (side(e, point[0], point[1]) / length(e) < side(exit, point[0], point[1]) / length(exit)) {
        exit = e;
      }
    }
    return exit;
  }

  private double side(int edge, double px, double py) {
    int a = origin[edge];
    int b = origin[next(edge)];
    return Predicates.cross(x[a], y[a], x[b], y[b], px, py);
  }

  /** Cuts a triangle from a vertex on its edge to the apex; returns the edge's second part. */
  private int halve(int edge, int vertex) {
    int second = next(edge);
    int rest = addTriangle(vertex, origin[second], origin[previous(edge)]);
    join(rest + 1, twin[second]);
    join(rest + 2, second);
    origin[second] = vertex;
    suspects.add(rest + 1);
    suspects.add(previous(edge));
    return rest;
  }

  private void insert(int edge, int vertex) {
    int second = next(edge);
    int third = previous(edge);
    int right = addTriangle(origin[second], origin[third], vertex);
    int left = addTriangle(origin[third], origin[edge], vertex);
    join(right, twin[second]);
    join(left, twin[third]);
    join(right + 1, left + 2);
    join(right + 2, second);
    join(left + 1, third);
    origin[third] = vertex;
    suspects.add(edge);
    suspects.add(right);
    suspects.add(left);
    flipSuspects();
  }

  private void flipSuspects() {
    while (!suspects.isEmpty()) {
      int e = suspects.remove();
      int f = twin[e];
      if (f < 0) {
        continue;
      }
      int apex = origin[previous(e)];
      int far = origin[previous(f)];
      if (Predicates.inCircle(x, y, origin[e], origin[f], apex, far)) {
        origin[e] = far;
        origin[f] = apex;
        int beyondE = twin[previous(e)];
        join(e, twin[previous(f)]);
        join(f, beyondE);
        join(previous(e), previous(f));
        suspects.add(e);
        suspects.add(next(e));
        suspects.add(f);
        suspects.add(next(f));
      }
    }
  }

  private void join(int edge, int other) {
    twin[edge] = other;
    if (other >= 0) {
      twin[other] = edge;
    }
  }

  private int addVertex(double px, double py) {
    if (vertexCount == x.length) {
      x = Arrays.copyOf(x, 2 * vertexCount);
      y = Arrays.copyOf(y, 2 * vertexCount);
    }
    move(vertexCount, px, py);
    return vertexCount++;
  }

  private int addTriangle(int a, int b, int c) {
    if (edgeCount == origin.length) {
      origin = Arrays.copyOf(origin, 2 * edgeCount);
      twin = Arrays.copyOf(twin, 2 * edgeCount);
    }
    int first = edgeCount;
    edgeCount += 3;
    origin[first] = a;
    origin[first + 1] = b;
    origin[first + 2] = c;
    Arrays.fill(twin, first, edgeCount, -1);
    return first;
  }
}
