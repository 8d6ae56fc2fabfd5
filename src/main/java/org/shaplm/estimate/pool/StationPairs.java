package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;

/**
 * The pairs of stations whose errors the pooled sums keep related: all of them on a small network,
 * and near neighbours on a large one. Station i's later partners lie from {@code start[i]} up to
 * {@code start[i + 1]} of {@code partner}.
 */
record StationPairs(int[] start, int[] partner) implements Serializable {
  private static final int MOST_PAIRS = 120_000;
  private static final int LEAST_NEIGHBOURS = 24;

  static StationPairs of(Network network) {
    return of(network, Math.max(LEAST_NEIGHBOURS, 2 * MOST_PAIRS / network.size()));
  }

  static StationPairs of(Network network, int neighbours) {
    int size = network.size();
    Points places = network.places(IntStream.range(0, size).toArray());
    SiteIndex index = new SiteIndex(places);
    IntStream.Builder[] later = new IntStream.Builder[size];
    Arrays.setAll(later, i -> IntStream.builder());
    for (int i = 0; i < size; i++) {
      for (int j : index.nearest(places.x()[i], places.y()[i], Math.min(size, neighbours + 1))) {
        if (i != j) {
          later[Math.min(i, j)].add(Math.max(i, j));
        }
      }
    }
    int[] start = new int[size + 1];
    IntStream.Builder partner = IntStream.builder();
    for (int i = 0; i < size; i++) {
      int[] own = later[i].build().sorted().distinct().toArray();
      Arrays.stream(own).forEach(partner);
      start[i + 1] = start[i] + own.length;
    }
    return new StationPairs(start, partner.build().toArray());
  }

  int stations() {
    return start.length - 1;
  }
}
