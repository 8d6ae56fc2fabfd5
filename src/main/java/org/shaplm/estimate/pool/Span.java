package org.shaplm.estimate.pool;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;

/**
 * Days that are taken to share their regions, with the best account of each slope.
 *
 * @param slopes by covariate, for those that vary and that enough stations say something of
 */
record Span(int[] days, StationSystem sums, Map<Integer, RegionSearch.Scored> slopes) {
  /** Searches the sums of these days. */
  static Span of(
      Knowledge known, int[] days, StationSystem sums, IntFunction<RegionSearch> searches) {
    StationSystem.Solution solution = sums.solve();
    Map<Integer, RegionSearch.Scored> slopes = new TreeMap<>();
    for (int k = 0; k < known.network().slopes(); k++) {
      SlopeMap map =
          known.network().covariates().get(k).varies()
              ? SlopeMap.of(known, k, sums, solution)
              : null;
      if (map != null) {
        slopes.put(k, searches.apply(k).search(map));
      }
    }
    shareOut(slopes, searches);
    return new Span(days, sums, slopes);
  }

  /**
   * Lasting covariates all read the same means, so each could claim another's jump. The best claim
   * stands, and the others are searched again beside it. The maps have the same rows, and so their
   * scores compare.
   */
  private static void shareOut(
      Map<Integer, RegionSearch.Scored> slopes, IntFunction<RegionSearch> searches) {
    Map<Integer, RegionSearch.Scored> open = new TreeMap<>(slopes);
    open.values().removeIf(own -> !own.fit().map(0).lasting() || !own.fit().hasClusters());
    while (open.size() > 1) {
      Map.Entry<Integer, RegionSearch.Scored> first =
          Collections.max(
              open.entrySet(), Comparator.comparingDouble(own -> own.getValue().score()));
      MapFit best = first.getValue().fit();
      open.remove(first.getKey());
      List<Factor> all = best.map(0).factors(best.partition());
      open.replaceAll(
          (k, own) ->
              searches.apply(k).search(own.fit().map(0).with(own.fit().map(0).rows(), all)));
      slopes.putAll(open);
      open.values().removeIf(own -> !own.fit().hasClusters());
    }
  }

  /** Whether a slope's contrasts cancel over these days, so that it keeps a map for each part. */
  boolean hasParts() {
    return slopes.values().stream().anyMatch(own -> own.fit().fits().size() > 1);
  }

  int from() {
    return days[0];
  }

  /** One past the last day. */
  int to() {
    return days[days.length - 1] + 1;
  }
}
