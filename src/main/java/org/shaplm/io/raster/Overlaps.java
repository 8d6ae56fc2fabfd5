package org.shaplm.io.raster;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.shaplm.InputException;

/** Tells tiles from layers of one place, such as a series whose dates were not recognised. */
final class Overlaps {
  private static final int PROBES_PER_SIDE = 9;

  private Overlaps() {}

  static void refuseAmong(Map<String, Grid> undated, String variable) {
    List<String> files = List.copyOf(undated.keySet());
    List<Grid> grids = List.copyOf(undated.values());
    List<Locations> middles = grids.stream().map(grid -> grid.lattice(1)).toList();
    for (int i = 0; i < grids.size(); i++) {
      for (int j = 0; j < grids.size(); j++) {
        if (i != j && liesMostlyIn(grids.get(i), middles.get(i), grids.get(j))) {
          throw new InputException(
              ("The rasters " + files.get(i) + " and " + files.get(j) + " have no dates and cover")
                  + " mostly the same area, so they do not look like tiles. If they are of several"
                  + " dates, name them like lst_2010-12-21.tif; if of several variables, narrow the"
                  + (" pattern. Only if they are pieces of one layer, add --static " + variable)
                  + ".");
        }
      }
    }
  }

  /** Whether more than half of either lies in the other. */
  static boolean areLayers(Grid first, Grid second) {
    return liesMostlyIn(first, first.lattice(1), second)
        || liesMostlyIn(second, second.lattice(1), first);
  }

  private static boolean liesMostlyIn(Grid inner, Locations middle, Grid outer) {
    return shareInside(middle, outer) > 0
        && shareInside(inner.lattice(PROBES_PER_SIDE), outer) > 0.5;
  }

  private static double shareInside(Locations probes, Grid grid) {
    Locations points = probes.in(grid.crs());
    long inside =
        IntStream.range(0, points.size())
            .filter(i -> grid.pixel(points.x(i), points.y(i)) >= 0)
            .count();
    return (double) inside / points.size();
  }
}
