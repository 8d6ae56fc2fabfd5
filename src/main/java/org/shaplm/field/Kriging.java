package org.shaplm.field;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.geometry.Domain;
import org.shaplm.linalg.Dense;

/**
 * The fields at any place. Kriging each place from its own nearest rows is slow, and leaves a seam
 * wherever those change. Here overlapping patches are each solved once, and blended by a partition
 * of unity, so the result is continuous. Threads may share it.
 */
@Internal
public final class Kriging {
  /** Up to this many sites are one patch, which is exact. */
  private static final int FEW_SITES = 160;

  /** The most sites within a patch's reach. */
  private static final int REACHED = Integer.getInteger("reached", 28);

  /** A patch's nearest sites: all those, and a ring around them. */
  private static final int NEAR = Integer.getInteger("near", 48);

  /** It adds this many from ever thinner networks, which carry the long ranges across gaps. */
  private static final int FAR = Integer.getInteger("far", 12);

  private static final int THINNING = Integer.getInteger("thinning", 8);
  private static final int THINNED_NETWORKS = Integer.getInteger("networks", 2);

  /** Enough for every patch of a national network, in at most about 100 MB. */
  private static final int CACHED = 1 << 12;

  /** A patch's local values are their means over so many sites at its centre. */
  private static final int CENTRAL = 12;

  private record Entry(int leaf, Patch patch, double[] averages) {}

  private final SiteSpace space;
  private final FieldData data;
  private final double[][] local;
  private final @Nullable Domain barrier;
  private final int[] firstRow;
  private final PatchTree tree;
  private final AtomicReferenceArray<@Nullable Entry> cache = new AtomicReferenceArray<>(CACHED);

  /**
   * Nothing is carried across the holes and bays of the barrier, if there is one.
   *
   * @param local slowly varying values, each per site, for {@link #average}
   */
  public Kriging(SiteSpace space, FieldData data, double[][] local, @Nullable Domain barrier) {
    this.local = local;
    this.space = space;
    this.data = data;
    this.barrier = barrier;
    firstRow = FieldRows.firstRows(data.rows().siteOfRow());
    tree = new PatchTree(space.sites(), space.sites().size() <= FEW_SITES ? FEW_SITES : REACHED);
  }

  /** With the carriers' values at the place, the variance too. */
  public Kriged at(double u, double v, double @Nullable [] carriers) {
    Kriged sums = new Kriged(data.fields().size(), data.rows().carriers().length);
    double[] point = space.embed(u, v);
    tree.visit(
        u,
        v,
        (leaf, x, y, weight) -> entry(leaf, x, y).patch().add(u, v, point, carriers, weight, sums));
    return sums;
  }

  /** The local values, made continuous in the same way. */
  public double[] average(double u, double v) {
    double[] sums = new double[local.length];
    double[] total = new double[1];
    tree.visit(
        u,
        v,
        (leaf, x, y, weight) -> {
          Dense.add(sums, weight, entry(leaf, x, y).averages());
          total[0] += weight;
        });
    Arrays.setAll(sums, j -> sums[j] / total[0]);
    return sums;
  }

  private Entry entry(int leaf, double x, double y) {
    Entry entry = cache.get(leaf % CACHED);
    if (entry == null || entry.leaf() != leaf) {
      int[] sites = sitesAround(x, y);
      int central = firstRow.length - 1 <= FEW_SITES ? sites.length : CENTRAL;
      double[] averages = new double[local.length];
      for (int s = 0; s < central; s++) {
        for (int j = 0; j < local.length; j++) {
          averages[j] += local[j][sites[s]] / central;
        }
      }
      entry = new Entry(leaf, new Patch(space, data, firstRow, sites, barrier), averages);
      cache.set(leaf % CACHED, entry);
    }
    return entry;
  }

  private int[] sitesAround(double x, double y) {
    double[] centre = space.embed(x, y);
    int all = space.sites().size();
    IntStream sites =
        Arrays.stream(space.nearest(centre, all <= FEW_SITES ? all : NEAR, 1, Integer.MAX_VALUE));
    int stride = 1;
    for (int network = 0; network < THINNED_NETWORKS; network++) {
      stride *= THINNING;
      sites =
          IntStream.concat(
              sites, Arrays.stream(space.nearest(centre, FAR, stride, Integer.MAX_VALUE)));
    }
    return sites.distinct().toArray();
  }
}
