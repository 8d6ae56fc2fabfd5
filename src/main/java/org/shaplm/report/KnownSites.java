package org.shaplm.report;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;
import org.shaplm.geometry.Sites;

/**
 * The sites that have a value, of which there must be some. A site under cloud may have none.
 *
 * @param sites the number among all sites of each one in the index
 */
record KnownSites(int[] sites, SiteIndex index) {
  static KnownSites of(Points all, double[] values) {
    int[] sites = IntStream.range(0, values.length).filter(s -> !Double.isNaN(values[s])).toArray();
    Points places =
        new Points(
            Arrays.stream(sites).mapToDouble(site -> all.x()[site]).toArray(),
            Arrays.stream(sites).mapToDouble(site -> all.y()[site]).toArray());
    return new KnownSites(sites, new SiteIndex(places));
  }

  /** Each site's value of something that its rows share; NaN if none of them has it. */
  static double[] bySite(Sites sites, double[] byRow) {
    double[] values = new double[sites.size()];
    Arrays.fill(values, Double.NaN);
    for (int row = 0; row < byRow.length; row++) {
      if (!Double.isNaN(byRow[row])) {
        values[sites.siteOfRow()[row]] = byRow[row];
      }
    }
    return values;
  }

  int nearest(double x, double y) {
    return sites[index.nearest(x, y)];
  }
}
