package org.shaplm.simulation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.Internal;

/**
 * How often sites of a given certainty are in the right cluster. Each cluster found stands for the
 * true region that holds most of its sites.
 */
@Internal
public record Calibration(List<Bin> bins) implements Serializable {
  private static final double[] EDGES = {0, 0.65, 0.75, 0.85, 0.95, 0.98, 0.995, 1};

  /**
   * The sites with a certainty from {@code from} to below {@code to}, or to 1 in the last bin. A
   * site counts once for each covariate.
   *
   * @param expected the sum of their certainties
   * @param right how many are in the right cluster
   */
  public record Bin(double from, double to, long sites, double expected, long right)
      implements Serializable {
    /** NaN without sites. */
    public double meanCertainty() {
      return expected / sites;
    }

    /** NaN without sites. */
    public double shareRight() {
      return (double) right / sites;
    }

    private Bin plus(Bin other) {
      return new Bin(from, to, sites + other.sites, expected + other.expected, right + other.right);
    }
  }

  /** All three go by covariate, then row. */
  public static Calibration of(int[][] truth, int[][] found, double[][] certainty) {
    long[] sites = new long[EDGES.length - 1];
    long[] right = new long[sites.length];
    double[] expected = new double[sites.length];
    for (int k = 0; k < certainty.length; k++) {
      int[] region = regions(truth[k], found[k]);
      for (int i = 0; i < truth[k].length; i++) {
        int bin = binOf(certainty[k][i]);
        sites[bin]++;
        expected[bin] += certainty[k][i];
        right[bin] += region[found[k][i]] == truth[k][i] ? 1 : 0;
      }
    }
    return new Calibration(
        IntStream.range(0, sites.length)
            .mapToObj(b -> new Bin(EDGES[b], EDGES[b + 1], sites[b], expected[b], right[b]))
            .toList());
  }

  /** The sites of both together. */
  public Calibration plus(Calibration other) {
    return new Calibration(
        IntStream.range(0, bins.size())
            .mapToObj(b -> bins.get(b).plus(other.bins.get(b)))
            .toList());
  }

  /** The bin that holds a certainty. */
  public Bin around(double certainty) {
    return bins.get(binOf(certainty));
  }

  private static int binOf(double certainty) {
    int bin = 0;
    while (bin < EDGES.length - 2 && certainty >= EDGES[bin + 1]) {
      bin++;
    }
    return bin;
  }

  /** The true region of each cluster found. */
  private static int[] regions(int[] truth, int[] found) {
    int[][] shared =
        new int[Arrays.stream(found).max().orElse(0) + 1][Arrays.stream(truth).max().orElse(0) + 1];
    for (int i = 0; i < truth.length; i++) {
      shared[found[i]][truth[i]]++;
    }
    return Arrays.stream(shared)
        .mapToInt(
            row -> IntStream.range(0, row.length).reduce(0, (a, b) -> row[b] > row[a] ? b : a))
        .toArray();
  }
}
