package org.shaplm.geometry;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.shaplm.Shared;

/** Sites and outlines for the geometry tests. */
final class Shapes {
  static final double[] SQUARE = {0, 0, 1, 0, 1, 1, 0, 1};
  static final Outline HOLED =
      Outline.polygon(SQUARE, new double[] {.4, .4, .7, .4, .7, .6, .4, .6});

  /** The gap, from y = 0.49 to 0.51, is narrower than the sites' spacing. */
  static final Outline HORSESHOE =
      Outline.polygon(new double[] {0, 0, 1, 0, 1, .49, .3, .49, .3, .51, 1, .51, 1, 1, 0, 1});

  private Shapes() {}

  static Points uniform(int n, long seed) {
    Random random = new Random(seed);
    return new Points(random.doubles(n).toArray(), random.doubles(n).toArray());
  }

  static Points inside(Outline outline, int n, long seed) {
    Domain domain = Domain.of(outline);
    Points all = uniform(n, seed);
    return rows(all, IntStream.range(0, n).filter(i -> domain.contains(all.x()[i], all.y()[i])));
  }

  static Points rows(Points all, IntStream chosen) {
    int[] rows = chosen.toArray();
    return new Points(
        Arrays.stream(rows).mapToDouble(i -> all.x()[i]).toArray(),
        Arrays.stream(rows).mapToDouble(i -> all.y()[i]).toArray());
  }

  static Points grid(int columns, int rows) {
    return new Points(
        IntStream.range(0, columns * rows).mapToDouble(i -> i % columns).toArray(),
        IntStream.range(0, columns * rows).mapToDouble(i -> Math.floorDiv(i, columns)).toArray());
  }

  static Points moved(Points points, double scale, double dx, double dy) {
    return new Points(
        Arrays.stream(points.x()).map(x -> scale * x + dx).toArray(),
        Arrays.stream(points.y()).map(y -> scale * y + dy).toArray());
  }

  static Points stations(String table, String date) {
    Shared.Csv day = Shared.csv("data/" + table).where("date", date);
    return new Points(day.numbers("lon"), day.numbers("lat"));
  }

  /** Each ring of a shared boundary as a polygon; those files have no holes. */
  static Outline boundary(String name) throws IOException {
    String text = Files.readString(Shared.path("data/boundaries/" + name)).replaceAll("\\s", "");
    List<List<double[]>> polygons = new ArrayList<>();
    for (String rest : text.substring(text.indexOf("[[[")).split("\\]\\]\\]", -1)) {
      if (rest.contains("[[[")) {
        String numbers = rest.substring(rest.indexOf("[[[")).replaceAll("[\\[\\]]", "");
        polygons.add(
            List.of(Arrays.stream(numbers.split(",")).mapToDouble(Double::parseDouble).toArray()));
      }
    }
    return new Outline(polygons);
  }
}
