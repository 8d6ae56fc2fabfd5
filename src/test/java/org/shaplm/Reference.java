package org.shaplm;

import java.util.Arrays;
import org.shaplm.geometry.Mesh;
import org.shaplm.geometry.Points;

/** The inputs that the spline and fusion reference answers share. */
public final class Reference {
  private Reference() {}

  public static Mesh mesh() {
    Points vertices = points(Shared.csv("reference/spline/vertices.csv"));
    int[] corners =
        Shared.csv("reference/spline/triangles.csv").rows().stream()
            .flatMap(Arrays::stream)
            .mapToInt(Integer::parseInt)
            .toArray();
    return new Mesh(vertices.x(), vertices.y(), corners);
  }

  public static Points points(Shared.Csv table) {
    return new Points(table.numbers("sx"), table.numbers("sy"));
  }
}
