package org.shaplm.geometry.mesh;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.shaplm.Internal;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Predicates;
import org.shaplm.geometry.Sites;

/**
 * The Delaunay triangulation of distinct points, by Bowyer and Watson's insertion.
 *
 * <p>Half-edge 3t + c leaves corner c of triangle t. Each side of the hull has a triangle with a
 * vertex at infinity beyond it, so every half-edge has a twin.
 */
@Internal
public final class Delaunay {
  private final double[] x;
  private final double[] y;
  private final int infinity;
  private final int[] origin;
  private final int[] twin;
  private final int[] visitedBy;
  private final int[] spoke;
  private int[] cavity = new int[64];
  private int[] rim = new int[64];
  private int triangleCount;
  private int recent;

  /** Points that are all on one line give no triangles. */
  public Delaunay(Points points) {
    x = points.x();
    y = points.y();
    infinity = x.length;
    origin = new int[6 * infinity];
    twin = new int[6 * infinity];
    visitedBy = new int[2 * infinity];
    spoke = new int[infinity + 1];
    int third = 2;
    while (third < infinity && orientation(0, 1, third) == 0) {
      third++;
    }
    if (third >= infinity) {
      return;
    }
    begin(third);
    for (int point : insertionOrder(points)) {
      if (point > 1 && point != third) {
        insert(point);
      }
    }
  }

  public int halfEdgeCount() {
    return 3 * triangleCount;
  }

  public int origin(int edge) {
    return origin[edge];
  }

  public int twin(int edge) {
    return twin[edge];
  }

  public static int next(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
  }

  public static int previous(int edge) {
    return edge % 3 == 0 ? edge + 2 : edge - 1;
  }

  public boolean isInfinite(int triangle) {
    int e = 3 * triangle;
    return origin[e] == infinity || origin[e + 1] == infinity || origin[e + 2] == infinity;
  }

  /** Random rounds of growing size keep cavities small; the curve keeps the walks short. */
  private static int[] insertionOrder(Points points) {
    int[] curve = Sites.hilbertOrder(points);
    SplittableRandom random = new SplittableRandom(0);
    byte[] round = new byte[curve.length];
    for (int i = 0; i < round.length; i++) {
      round[i] = (byte) (Integer.numberOfTrailingZeros(random.nextInt()) / 3);
    }
    int[] order = new int[curve.length];
    int count = 0;
    for (int r = Integer.SIZE / 3; r >= 0; r--) {
      for (int i = 0; i < round.length; i++) {
        if (round[i] == r) {
          order[count++] = curve[i];
        }
      }
    }
    return order;
  }

  private void begin(int c) {
    int a = orientation(0, 1, c) > 0 ? 0 : 1;
    int b = 1 - a;
    int[] origins = {a, b, c, b, a, infinity, c, b, infinity, a, c, infinity};
    int[] twins = {3, 6, 9, 0, 11, 7, 1, 5, 10, 2, 8, 4};
    System.arraycopy(origins, 0, origin, 0, origins.length);
    System.arraycopy(twins, 0, twin, 0, twins.length);
    triangleCount = 4;
  }

  private void insert(int point) {
    cavity[0] = walk(point);
    if (!conflicts(cavity[0], point)) {
      throw new IllegalArgumentException("Point " + point + " repeats another");
    }
    visitedBy[cavity[0]] = point;
    int size = 1;
    int sides = 0;
    for (int k = 0; k < size; k++) {
      if (3 * (size + sides + 6) > rim.length) {
        cavity = Arrays.copyOf(cavity, 2 * cavity.length);
        rim = Arrays.copyOf(rim, 2 * rim.length);
      }
      for (int e = 3 * cavity[k]; e < 3 * cavity[k] + 3; e++) {
        int beyond = twin[e] / 3;
        if (visitedBy[beyond] == point) {
          continue;
        }
        if (conflicts(beyond, point)) {
          visitedBy[beyond] = point;
          cavity[size++] = beyond;
        } else {
          rim[sides++] = twin[e];
        }
      }
    }
    cavity[size] = triangleCount++;
    cavity[size + 1] = triangleCount++;
    fan(point, sides);
  }

  /** Fills the cavity with a triangle from each side of its rim to the point. */
  private void fan(int point, int sides) {
    for (int k = 0; k < sides; k++) {
      int e = 3 * cavity[k];
      origin[e] = origin[next(rim[k])];
      origin[e + 1] = origin[rim[k]];
      origin[e + 2] = point;
      twin[e] = rim[k];
      twin[rim[k]] = e;
      spoke[origin[e]] = e + 2;
      if (!isInfinite(cavity[k])) {
        recent = cavity[k];
      }
    }
    for (int k = 0; k < sides; k++) {
      int e = 3 * cavity[k] + 1;
      twin[e] = spoke[origin[e]];
      twin[twin[e]] = e;
    }
  }

  private int walk(int point) {
    int triangle = recent;
    int entry = -1;
    int e = 3 * triangle;
    while (e < 3 * triangle + 3) {
      if (e != entry && orientation(origin[e], origin[next(e)], point) < 0) {
        entry = twin[e];
        triangle = entry / 3;
        if (isInfinite(triangle)) {
          break;
        }
        e = 3 * triangle;
      } else {
        e++;
      }
    }
    return triangle;
  }

  private boolean conflicts(int triangle, int p) {
    int first = 3 * triangle;
    for (int e = first; e < first + 3; e++) {
      if (origin[e] == infinity) {
        int a = origin[next(e)];
        int b = origin[previous(e)];
        int side = orientation(a, b, p);
        return side == 0
            ? (x[a] - x[p]) * (x[b] - x[p]) + (y[a] - y[p]) * (y[b] - y[p]) < 0
            : side > 0;
      }
    }
    return Predicates.inCircle(x, y, origin[first], origin[first + 1], origin[first + 2], p);
  }

  private int orientation(int a, int b, int c) {
    return Predicates.orientation(x[a], y[a], x[b], y[b], x[c], y[c]);
  }
}
