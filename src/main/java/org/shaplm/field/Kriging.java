package org.shaplm.field;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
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

  /** The most sites within its reach. With more, places at its rim would lack their neighbours. */
  private static final int REACHED = 20;

  /** A patch's nearest sites: all those, and a ring around them. */
  private static final int NEAR = 48;

  /** It adds this many from ever thinner networks, which carry the long ranges across gaps. */
  private static final int FAR = 10;

  /** The variance is that given these nearest sites. The rest would lower it little, and slowly. */
  private static final int JUDGED = 40;

  private static final int THINNING = 8;
  private static final int THINNED_NETWORKS = 2;

  /** The numbers that the cached patches may hold: 100 MB, enough for a national network. */
  private static final double CACHED_NUMBERS = 1.25e7;

  private record Entry(int leaf, Patch patch, double[] averages) {}

  private final SiteSpace space;
  private final FieldData data;
  private final double[][] local;
  private final @Nullable Domain barrier;
  private final int[] firstRow;
  private final PatchTree tree;
  private final AtomicReferenceArray<@Nullable Entry> cache;

  /**
   * Nothing is carried across the holes and bays of the barrier, if there is one.
   *
   * @param local slowly varying values, each per site, for {@link Place#average}
   */
  public Kriging(SiteSpace space, FieldData data, double[][] local, @Nullable Domain barrier) {
    this.local = local;
    this.space = space;
    this.data = data;
    this.barrier = barrier;
    firstRow = FieldRows.firstRows(data.rows().siteOfRow());
    double rowsPerSite =
        Math.min(
            data.rows().carriers().length + 1, (double) data.rows().size() / space.sites().size());
    double rows = rowsPerSite * (NEAR + THINNED_NETWORKS * FAR);
    cache = new AtomicReferenceArray<>((int) Math.max(16, CACHED_NUMBERS / (rows * rows / 2)));
    tree =
        new PatchTree(space.sites(), isExact(space.sites().size(), barrier) ? FEW_SITES : REACHED);
  }

  /** Whether a network of so many sites is one patch. */
  public static boolean isExact(int sites, @Nullable Domain barrier) {
    return sites <= FEW_SITES && barrier == null;
  }

  /** With the carriers' values at the place, the variance too. */
  public Kriged at(double u, double v, double @Nullable [] carriers) {
    return place(u, v).kriged(carriers);
  }

  /** Finds the patches once, for both the local values and the fields. */
  public Place place(double u, double v) {
    Place place = new Place(u, v);
    tree.visit(u, v, place::add);
    return place;
  }

  /** A place, and the patches that reach it. */
  public final class Place {
    private final double u;
    private final double v;
    private Entry[] entries = new Entry[6];
    private double[] weights = new double[entries.length];
    private int count;

    private Place(double u, double v) {
      this.u = u;
      this.v = v;
    }

    private void add(int leaf, double x, double y, double weight) {
      if (count == entries.length) {
        entries = Arrays.copyOf(entries, 2 * count);
        weights = Arrays.copyOf(weights, 2 * count);
      }
      entries[count] = entry(leaf, x, y);
      weights[count++] = weight;
    }

    /** One of the local values, made continuous in the same way as the fields. */
    public double average(int index) {
      double sum = 0;
      double total = 0;
      for (int j = 0; j < count; j++) {
        sum += weights[j] * entries[j].averages()[index];
        total += weights[j];
      }
      return sum / total;
    }

    public Kriged kriged(double @Nullable [] carriers) {
      Kriged sums = new Kriged(data.fields().size(), data.rows().carriers().length, local.length);
      Patch[] patches = new Patch[count];
      for (int j = 0; j < count; j++) {
        Dense.add(sums.local, weights[j], entries[j].averages());
        patches[j] = entries[j].patch();
      }
      double[][] correlation = correlations(space, data, u, v, patches);
      for (int j = 0, at = 0; j < count; at += patches[j++].size()) {
        patches[j].addMeans(correlation, at, weights[j], sums);
      }
      if (carriers != null) {
        double[] columns = Arrays.copyOf(carriers, carriers.length + 2);
        columns[carriers.length] = u;
        columns[carriers.length + 1] = v;
        for (int j = 0, at = 0; j < count; at += patches[j++].size()) {
          patches[j].addVariance(correlation, at, columns, weights[j], sums);
        }
      }
      return sums;
    }
  }

  /** The means from one patch centred on a place: quicker if few are wanted, but not continuous. */
  public static Kriged centred(
      SiteSpace space,
      FieldData data,
      int[] firstRow,
      @Nullable Domain barrier,
      double u,
      double v) {
    Kriged sums = new Kriged(data.fields().size(), data.rows().carriers().length, 0);
    Patch patch = new Patch(space, data, firstRow, sitesAround(space, barrier, u, v), 0, barrier);
    patch.addMeans(correlations(space, data, u, v, patch), 0, 1, sums);
    return sums;
  }

  /** Per field, of a place with each patch's rows in turn. One patch is short for vector loops. */
  private static double[][] correlations(
      SiteSpace space, FieldData data, double u, double v, Patch... patches) {
    int rows = 0;
    for (Patch patch : patches) {
      rows += patch.size();
    }
    double[] point = space.embed(u, v);
    Workspace work = Workspace.get();
    double[] squares = work.squares(rows);
    for (int j = 0, at = 0; j < patches.length; at += patches[j++].size()) {
      patches[j].measure(u, v, point, squares, at);
    }
    return work.correlations(data.fields(), rows);
  }

  private Entry entry(int leaf, double x, double y) {
    Entry entry = cache.get(leaf % cache.length());
    if (entry == null || entry.leaf() != leaf) {
      int[] sites = sitesAround(space, barrier, x, y);
      boolean exact = isExact(firstRow.length - 1, barrier);
      int central = exact ? sites.length : Patch.CENTRAL;
      double[] averages = new double[local.length];
      for (int s = 0; s < central; s++) {
        for (int j = 0; j < local.length; j++) {
          averages[j] += local[j][sites[s]] / central;
        }
      }
      int judged = exact ? sites.length : JUDGED;
      entry = new Entry(leaf, new Patch(space, data, firstRow, sites, judged, barrier), averages);
      cache.set(leaf % cache.length(), entry);
    }
    return entry;
  }

  private static int[] sitesAround(SiteSpace space, @Nullable Domain barrier, double x, double y) {
    double[] centre = space.embed(x, y);
    int all = space.sites().size();
    int[] near = space.nearest(centre, isExact(all, barrier) ? all : NEAR, 1, Integer.MAX_VALUE);
    int[] sites = Arrays.copyOf(near, near.length + THINNED_NETWORKS * FAR);
    int count = near.length;
    int stride = 1;
    for (int network = 0; network < THINNED_NETWORKS; network++) {
      stride *= THINNING;
      for (int site : space.nearest(centre, FAR, stride, Integer.MAX_VALUE)) {
        sites[count] = site;
        int seen = 0;
        while (sites[seen] != site) {
          seen++;
        }
        count += seen == count ? 1 : 0;
      }
    }
    return Arrays.copyOf(sites, count);
  }
}
