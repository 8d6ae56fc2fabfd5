package org.shaplm.report;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;
import org.shaplm.model.Estimates;
import org.shaplm.model.GwrStatistics;

/**
 * One slope's 95% interval at each distinct site; NaN where a site has none.
 *
 * @param corrected whether they are GWR's, widened for the number of tests
 */
record SiteIntervals(Points sites, double[] lower, double[] upper, boolean corrected) {
  /** Absent where the method gives none. */
  static @Nullable SiteIntervals of(Estimates estimates, int k, Sites sites) {
    GwrStatistics gwr = estimates.gwr();
    if (gwr == null && estimates.lower().length == 0) {
      return null;
    }
    double[] lower = gwr == null ? estimates.lower()[k] : end(estimates, k, -gwr.criticalT());
    double[] upper = gwr == null ? estimates.upper()[k] : end(estimates, k, gwr.criticalT());
    return Arrays.stream(lower).allMatch(Double::isNaN)
        ? null
        : new SiteIntervals(
            sites.points(),
            KnownSites.bySite(sites, lower),
            KnownSites.bySite(sites, upper),
            gwr != null);
  }

  private static double[] end(Estimates estimates, int k, double errors) {
    double[] end = new double[estimates.fitted().length];
    Arrays.setAll(
        end, row -> estimates.beta()[k][row] + errors * estimates.standardError()[k][row]);
    return end;
  }

  long known() {
    return Arrays.stream(lower).filter(end -> !Double.isNaN(end)).count();
  }

  long aboveZero() {
    return Arrays.stream(lower).filter(end -> end > 0).count();
  }

  long belowZero() {
    return Arrays.stream(upper).filter(end -> end < 0).count();
  }

  /** For a map that draws these sites, and has these cells of the lattice in its domain. */
  Layer.Interval packed(int[] drawn, int digits, Lattice lattice, boolean[] inside) {
    int[] bounded = IntStream.of(drawn).filter(this::isBounded).toArray();
    double least = at(bounded, lower).min().orElse(0);
    double most = at(bounded, upper).max().orElse(1);
    return new Layer.Interval(
        corrected ? "corrected 95% interval" : "95% interval",
        Packed.of(
            IntStream.of(drawn).mapToDouble(s -> isBounded(s) ? lower[s] : most).toArray(), digits),
        Packed.of(
            IntStream.of(drawn).mapToDouble(s -> isBounded(s) ? upper[s] : least).toArray(),
            digits),
        aboveZero() + belowZero() == known() ? null : zero(lattice, inside));
  }

  private Layer.Grid zero(Lattice lattice, boolean[] inside) {
    KnownSites known = KnownSites.of(sites, lower);
    double[] holds =
        lattice.evaluate(
            inside,
            (x, y) -> {
              int site = known.nearest(x, y);
              return lower[site] <= 0 && upper[site] >= 0 ? 1 : 0;
            });
    return Layer.Grid.smooth(lattice, Packed.of(holds, 1));
  }

  private boolean isBounded(int site) {
    return Double.isFinite(upper[site] - lower[site]);
  }

  private static DoubleStream at(int[] sites, double[] values) {
    return IntStream.of(sites).mapToDouble(site -> values[site]);
  }
}
