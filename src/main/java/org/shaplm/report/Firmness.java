package org.shaplm.report;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;
import org.shaplm.model.Inference;

/** Tells the stretches of a coefficient's borders that are firm from those in doubt. */
interface Firmness {
  /** Enough that one site in doubt does not break a line. */
  int NEIGHBOURS = 10;

  double LEAST_CERTAINTY = 0.85;
  double LEAST_STABILITY = 0.5;

  /** For borders of which nothing is known. */
  Firmness NOWHERE = (first, second, x, y) -> false;

  /** Of the border between two clusters, the lower id first, at a place of the working plane. */
  boolean isFirm(int first, int second, double x, double y);

  /**
   * A border is firm where the sites beside it are sure of their clusters. After a test, the slope
   * must also jump, and the two clusters differ and be kept apart by most of the splits.
   *
   * @param certainty of each site; NaN for one that had no part in the fit
   */
  static Firmness of(
      Points sites, double[] certainty, String covariate, @Nullable Inference inference) {
    KnownSites known = KnownSites.of(sites, certainty);
    SiteIndex index = known.index();
    Set<List<Integer>> pairs = inference == null ? null : firmPairs(covariate, inference);
    int count = Math.min(NEIGHBOURS, known.sites().length);
    return (first, second, x, y) ->
        (pairs == null || pairs.contains(List.of(first, second)))
            && Arrays.stream(index.nearest(x, y, count))
                    .mapToDouble(near -> certainty[known.sites()[near]])
                    .sum()
                >= LEAST_CERTAINTY * count;
  }

  /** The rule in words, for a page. */
  static String rule(boolean tested) {
    return "A border is solid where the "
        + (NEIGHBOURS + " nearest sites have a mean certainty of at least " + LEAST_CERTAINTY)
        + (tested
            ? ", the slope’s jump and the two regions’ difference are significant, and at least"
                + " half of the splits kept the two apart. Elsewhere it is faint."
            : ", and faint elsewhere. That says where it lies if it exists; it is no test.");
  }

  private static Set<List<Integer>> firmPairs(String covariate, Inference inference) {
    boolean mayOnlyDrift =
        inference.slopes().stream()
            .anyMatch(
                test -> test.covariate().equals(covariate) && test.pJumps() > Inference.LEVEL);
    return inference.contrasts().stream()
        .filter(pair -> !mayOnlyDrift && pair.covariate().equals(covariate) && pair.isFirm())
        .filter(pair -> Double.isNaN(pair.stability()) || pair.stability() >= LEAST_STABILITY)
        .map(pair -> List.of(pair.first(), pair.second()))
        .collect(Collectors.toSet());
  }
}
