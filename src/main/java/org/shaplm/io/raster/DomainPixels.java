package org.shaplm.io.raster;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.model.FittedModel;

/**
 * The pixels of a strip whose centres lie in a model's domain.
 *
 * @param index each pixel's place in the strip
 * @param centres in the grid's system
 * @param working the same centres in the model's working plane
 */
record DomainPixels(int[] index, Locations centres, Points working) {
  /** Projecting a pixel costs as much as predicting it, so runs far from the domain are skipped. */
  private static final int RUN = 24;

  static DomainPixels of(Locations strip, int width, Crs modelCrs, FittedModel model) {
    int[] near = nearDomain(strip, width, modelCrs, model);
    Points all = project(strip.select(near), modelCrs, model);
    int[] inside =
        IntStream.range(0, near.length)
            .filter(i -> model.domain().contains(all.x()[i], all.y()[i]))
            .toArray();
    int[] index = Arrays.stream(inside).map(i -> near[i]).toArray();
    return new DomainPixels(
        index,
        strip.select(index),
        new Points(
            Arrays.stream(inside).mapToDouble(i -> all.x()[i]).toArray(),
            Arrays.stream(inside).mapToDouble(i -> all.y()[i]).toArray()));
  }

  private static int[] nearDomain(Locations strip, int width, Crs modelCrs, FittedModel model) {
    IntStream.Builder marks = IntStream.builder();
    for (int row = 0; row < strip.size(); row += width) {
      for (int column = 0; column < width; column += RUN) {
        int last = Math.min(column + RUN, width) - 1;
        marks.add(row + column).add(row + (column + last) / 2).add(row + last);
      }
    }
    int[] runs = marks.build().toArray();
    Points points = project(strip.select(runs), modelCrs, model);
    IntStream.Builder near = IntStream.builder();
    for (int run = 0; run < runs.length; run += 3) {
      if (!isFar(points, run + 1, model.domain())) {
        IntStream.rangeClosed(runs[run], runs[run + 2]).forEach(near::add);
      }
    }
    return near.build().toArray();
  }

  /** Whether the middle is further from the domain than the run is long: twice what is needed. */
  private static boolean isFar(Points points, int middle, Domain domain) {
    double[] u = points.x();
    double[] v = points.y();
    double length =
        Math.hypot(u[middle] - u[middle - 1], v[middle] - v[middle - 1])
            + Math.hypot(u[middle + 1] - u[middle], v[middle + 1] - v[middle]);
    return Double.isFinite(length) && domain.distance(u[middle], v[middle]) > length;
  }

  private static Points project(Locations centres, Crs modelCrs, FittedModel model) {
    return model.plane().project(centres.in(modelCrs).points());
  }
}
