package org.shaplm.report;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;

/** How far each place is from any site, from 0 where the data speak to 1 where they do not. */
final class Remoteness {
  /** How much of a remote place's colour gives way to white. map.js has the same. */
  static final double FADE = 0.7;

  /**
   * In mean spacings of the sites. Of a domain with sites at random, under a thousandth lies
   * further than this from all of them.
   */
  private static final double NEAR = 1.5;

  private static final double FAR = 3;

  /** Below this share of the domain, the faded specks would look like flaws of the picture. */
  private static final double LEAST_SHARE = 0.002;

  private Remoteness() {}

  /** Absent if next to nothing in the domain is remote. */
  static Layer.@Nullable Grid of(Points sites, double area, Lattice lattice, boolean[] inside) {
    SiteIndex index = new SiteIndex(sites);
    double spacing = Math.sqrt(area / sites.size());
    double[] values =
        lattice.evaluate(
            inside,
            (x, y) -> {
              int site = index.nearest(x, y);
              double distance = StrictMath.hypot(sites.x()[site] - x, sites.y()[site] - y);
              return Math.max(0, Math.min(1, (distance / spacing - NEAR) / (FAR - NEAR)));
            });
    long cells = IntStream.range(0, values.length).filter(c -> inside[c]).count();
    long remote =
        IntStream.range(0, values.length).filter(c -> inside[c] && values[c] > 0.5).count();
    return remote > LEAST_SHARE * cells ? Layer.Grid.smooth(lattice, Packed.of(values, 1)) : null;
  }
}
