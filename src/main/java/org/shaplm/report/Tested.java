package org.shaplm.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.model.Inference;

/**
 * What a page lists of one slope's tests. A number that could not be had is absent.
 *
 * @param clusters the first of them, in order of id
 * @param contrasts the first of the {@code pairs}
 */
record Tested(
    @Nullable Double varies,
    @Nullable Double jumps,
    List<Region> clusters,
    int pairs,
    List<Pair> contrasts) {

  record Region(
      int id, @Nullable Double lower, @Nullable Double upper, @Nullable Double stability) {}

  record Pair(
      int first,
      int second,
      @Nullable Double difference,
      @Nullable Double lower,
      @Nullable Double upper,
      @Nullable Double p,
      @Nullable Double stability) {}

  /** Absent if this covariate was not tested. */
  static @Nullable Tested of(@Nullable Inference inference, String covariate, int mostRows) {
    if (inference == null) {
      return null;
    }
    List<Inference.Contrast> pairs =
        inference.contrasts().stream().filter(c -> c.covariate().equals(covariate)).toList();
    List<Region> clusters =
        inference.clusters().stream()
            .filter(c -> c.covariate().equals(covariate))
            .limit(mostRows)
            .map(
                c ->
                    new Region(
                        c.id(),
                        Json.finite(c.lower()),
                        Json.finite(c.upper()),
                        Json.finite(c.stability())))
            .toList();
    return inference.slopes().stream()
        .filter(test -> test.covariate().equals(covariate))
        .findFirst()
        .map(
            test ->
                new Tested(
                    Json.finite(test.pVaries()),
                    Json.finite(test.pJumps()),
                    clusters,
                    pairs.size(),
                    pairs.stream().limit(mostRows).map(Tested::pair).toList()))
        .orElse(null);
  }

  /** The p-values alone. */
  Tested brief() {
    return new Tested(varies, jumps, List.of(), pairs, List.of());
  }

  private static Pair pair(Inference.Contrast c) {
    return new Pair(
        c.first(),
        c.second(),
        Json.finite(c.difference()),
        Json.finite(c.lower()),
        Json.finite(c.upper()),
        Json.finite(c.pAdjusted()),
        Json.finite(c.stability()));
  }
}
