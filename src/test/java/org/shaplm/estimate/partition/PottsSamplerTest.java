package org.shaplm.estimate.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.shaplm.Fixtures;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;

class PottsSamplerTest {
  private static final BoundaryRules RULES = new BoundaryRules(0.3, 0.1, 1, 1, 1, 1, 0, 0, 0, 10);

  /** Site 0 is in cluster 0 and site 1 in cluster 1, for good. Each other site touches both. */
  private static final int[] FROM = {0, 0, 0, 0, 1, 1, 1, 1, 2, 3, 4, 2};

  private static final int[] TO = {2, 3, 4, 5, 2, 3, 4, 5, 3, 4, 5, 4};
  private static final Graph GRAPH = new Graph(6, FROM, TO, Fixtures.ones(FROM.length));
  private static final double[][] LOSS = {{0, 1e3}, {1e3, 0}, {0, 0.8}, {0.5, 0}, {0, 0}, {1.2, 0}};

  private record Tabled(Partition partition) implements ClusterFit, SiteLoss {
    @Override
    public double[] slope() {
      return new double[2];
    }

    @Override
    public SiteLoss siteLoss() {
      return this;
    }

    @Override
    public Contrasts contrasts() {
      throw new UnsupportedOperationException();
    }

    @Override
    public double after(int site, int k, int fromK, int toK, int l, int fromL, int toL) {
      return LOSS[site][toK];
    }

    @Override
    public void move(int site, int k, int from, int to) {
      // The sites' losses do not interact.
    }
  }

  private static int[] labels(int state) {
    return new int[] {0, 1, state & 1, state >> 1 & 1, state >> 2 & 1, state >> 3 & 1};
  }

  /** Counts every edge, and every pair of edges that meet, whose ends agree. */
  private static double logPrior(int[] label) {
    double sum = 0;
    for (int e = 0; e < FROM.length; e++) {
      sum += label[FROM[e]] == label[TO[e]] ? 0.3 : 0;
      for (int f = 0; f < e; f++) {
        List<Integer> ends = List.of(FROM[e], TO[e], FROM[f], TO[f]);
        List<Integer> outer =
            ends.stream().filter(end -> Collections.frequency(ends, end) == 1).toList();
        sum += outer.size() == 2 && label[outer.get(0)] == label[outer.get(1)] ? 0.1 : 0;
      }
    }
    return sum;
  }

  private static double loss(int[] label) {
    return IntStream.range(0, 6).mapToDouble(site -> LOSS[site][label[site]]).sum();
  }

  private static PottsSampler sampler(int state) {
    return new PottsSampler(
        GRAPH,
        new Tabled(new Partition(new int[][] {labels(state)}, new int[] {0, 2})),
        RULES,
        new SplittableRandom(1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.4, 1})
  void sweepsVisitEachStateAsOftenAsEnumerationSays(double strength) {
    double[] odds =
        IntStream.range(0, 16)
            .mapToDouble(
                state -> Math.exp(strength * logPrior(labels(state)) - loss(labels(state))))
            .toArray();
    double total = Arrays.stream(odds).sum();
    PottsSampler sampler = sampler(0);
    double[] share = new double[16];
    for (int sweep = 0; sweep < 100_000; sweep++) {
      sampler.sweep(strength, (k, site, cluster) -> {});
      int[] label = sampler.partition().label()[0];
      share[label[2] + 2 * label[3] + 4 * label[4] + 8 * label[5]] += 1e-5;
    }
    assertThat(share)
        .containsExactly(Arrays.stream(odds).map(value -> value / total).toArray(), within(0.007));
  }

  @Test
  void optimismIsWhatEachSiteLosesByNotKnowingItsCluster() {
    int[] label = labels(0b0110);
    double expected = 0;
    for (int site = 0; site < 6; site++) {
      int[] other = label.clone();
      other[site] = 1 - other[site];
      double prior = Math.exp(logPrior(other) - logPrior(label));
      expected -= Math.log((1 + prior * Math.exp(loss(label) - loss(other))) / (1 + prior));
    }
    assertThat(sampler(0b0110).optimism()).isCloseTo(expected, within(1e-9));
  }
}
