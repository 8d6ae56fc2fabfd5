package org.shaplm.estimate.partition;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.fusion.Partition;

/** Each site's chances of belonging to the clusters of a partition. Immutable. */
@Internal
public final class Memberships {
  /** Some clusters, and the chance of each. */
  public record Chances(int[] cluster, double[] chance) implements Serializable {
    static Chances of(Map<Integer, Double> weights) {
      double total = weights.values().stream().mapToDouble(weight -> weight).sum();
      return new Chances(
          weights.keySet().stream().mapToInt(cluster -> cluster).toArray(),
          weights.values().stream().mapToDouble(weight -> weight / total).toArray());
    }

    /** Of a value for each cluster. */
    public double mean(double[] value) {
      double sum = 0;
      for (int j = 0; j < cluster.length; j++) {
        sum += chance[j] * value[cluster[j]];
      }
      return sum;
    }

    private Chances renamed(int[] becomes) {
      Map<Integer, Double> weights = new TreeMap<>();
      for (int j = 0; j < cluster.length; j++) {
        weights.merge(becomes[cluster[j]], chance[j], Double::sum);
      }
      return of(weights);
    }
  }

  private final int[][] label;

  /** Per covariate and site; null where it is sure of its label, as most are. */
  private final @Nullable Chances[][] doubtful;

  Memberships(int[][] label, @Nullable Chances[][] doubtful) {
    this.label = label;
    this.doubtful = doubtful;
  }

  /** With no doubt anywhere. */
  public static Memberships sure(Partition partition) {
    int[][] label = partition.label();
    return new Memberships(label, new Chances[label.length][label[0].length]);
  }

  public boolean isSure(int covariate, int site) {
    return doubtful[covariate][site] == null;
  }

  public Chances of(int covariate, int site) {
    Chances own = doubtful[covariate][site];
    return own != null ? own : new Chances(new int[] {label[covariate][site]}, new double[] {1});
  }

  /** The chance that a site's label is right. */
  public double certainty(int covariate, int site) {
    Chances own = doubtful[covariate][site];
    if (own == null) {
      return 1;
    }
    int at = Arrays.binarySearch(own.cluster(), label[covariate][site]);
    return at < 0 ? 0 : own.chance()[at];
  }

  /**
   * The same chances under another partition.
   *
   * @param source for each covariate there, the one here whose clusters make up its own
   */
  public Memberships carriedTo(Partition other, int[] source) {
    @Nullable Chances[][] carried = new Chances[source.length][label[0].length];
    for (int k = 0; k < source.length; k++) {
      int[] from = label[source[k]];
      int[] becomes = new int[Arrays.stream(from).max().orElse(0) + 1];
      for (int site = 0; site < from.length; site++) {
        becomes[from[site]] = other.label()[k][site];
      }
      for (int site = 0; site < from.length; site++) {
        Chances own = doubtful[source[k]][site];
        carried[k][site] = own == null ? null : own.renamed(becomes);
      }
    }
    return new Memberships(other.label(), carried);
  }
}
