package org.shaplm.field;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.geometry.DisjointSets;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Dense;

/** Exact kriging from the rows of a few sites. Immutable. */
final class Patch {
  /** The sites at its centre. */
  static final int CENTRAL = 12;

  private final SiteSpace space;
  private final List<Field> fields;
  private final @Nullable Domain barrier;
  private final int[] site;

  /** Per axis, then row. */
  private final double[][] place;

  /** Per row, its piece of land; rows on different pieces are independent. */
  private final int[] piece;

  private final boolean divided;

  /** Per field, then row. */
  private final double[][] load;

  private final double[][] factor;

  /** Per field and row, what its correlation with a place adds to the mean there. */
  private final double[][] pull;

  /** {@code L^-1} times each carrier, and then each coordinate, for the rows of the variance. */
  private final double[][] whitened;

  /** The sites come nearest first, and only the first so many {@code judged} set the variance. */
  Patch(
      SiteSpace space,
      FieldData data,
      int[] firstRow,
      int[] sites,
      int judged,
      @Nullable Domain barrier) {
    this.space = space;
    this.barrier = barrier;
    fields = data.fields();
    int[] pieceOfSite = barrier == null ? new int[sites.length] : pieces(space, sites, barrier);
    divided =
        barrier != null && Arrays.stream(pieceOfSite).anyMatch(number -> number != pieceOfSite[0]);
    PatchRows rows = new PatchRows(space, data, firstRow, sites);
    int size = rows.owner.length;
    place = rows.place;
    load = rows.load;
    site = new int[size];
    piece = new int[size];
    for (int i = 0; i < size; i++) {
      site[i] = sites[rows.owner[i]];
      piece[i] = pieceOfSite[rows.owner[i]];
    }
    double[][] whole = rows.covariance(piece, divided);
    Triangle.factor(whole, size);
    int carriers = data.rows().carriers().length;
    double[] alpha = rows.columns[carriers + 1];
    Triangle.forward(whole, size, alpha);
    Triangle.backward(whole, size, alpha);
    pull = Lanes.arrays(load.length, size);
    for (int f = 0; f < pull.length; f++) {
      Lanes.product(pull[f], fields.get(f).variance(), load[f], alpha);
    }
    // The first rows of a factor are the factor of the first rows.
    int leading = 0;
    while (leading < size && rows.owner[leading] < judged) {
      leading++;
    }
    factor = new double[leading][];
    for (int i = 0; i < leading; i++) {
      factor[i] = whole[i].clone();
    }
    whitened = new double[carriers + 2][];
    for (int c = 0; c < whitened.length; c++) {
      whitened[c] = Arrays.copyOf(rows.columns[c < carriers ? 1 + c : 0], leading);
      double[] axis = c == carriers ? space.sites().x() : space.sites().y();
      for (int i = 0; c >= carriers && i < leading; i++) {
        whitened[c][i] *= axis[site[i]];
      }
      Triangle.forward(factor, leading, whitened[c]);
    }
  }

  /**
   * Groups the sites, which come nearest first. Chains of sight join the central ones. An outer
   * site only follows the first group whose first site it sees: a chain through it could lead round
   * the end of a bay.
   */
  private static int[] pieces(SiteSpace space, int[] sites, Domain barrier) {
    DisjointSets sets = new DisjointSets(sites.length);
    for (int j = 1; j < sites.length; j++) {
      for (int i = 0; i < j && (j < CENTRAL || sets.find(j) == j); i++) {
        boolean may = j < CENTRAL ? sets.find(i) != sets.find(j) : sets.find(i) == i;
        if (may && !space.separated(barrier, sites[i], sites[j])) {
          sets.join(i, j);
        }
      }
    }
    int[] piece = new int[sites.length];
    sets.number(piece);
    return piece;
  }

  int size() {
    return site.length;
  }

  /** Writes its rows' squared distances from a place, from a position on. */
  void measure(double u, double v, double[] point, double[] squares, int at) {
    int size = site.length;
    PatchRows.squaredDistances(place, size, point[0], point[1], point[2], squares, at);
    if (divided && barrier != null) {
      int own = pieceAt(u, v, Arrays.copyOfRange(squares, at, at + size), barrier);
      for (int i = 0; i < size; i++) {
        squares[at + i] = piece[i] == own ? squares[at + i] : PatchRows.APART;
      }
    }
  }

  /**
   * Adds its weighted means at a place to the sums.
   *
   * @param correlation per field, of the place with its rows, from a position on
   */
  void addMeans(double[][] correlation, int at, double weight, Kriged sums) {
    for (int f = 0; f < pull.length; f++) {
      double[] own = pull[f];
      double[] values = correlation[f];
      double even = 0;
      double odd = own.length % 2 == 0 ? 0 : own[own.length - 1] * values[at + own.length - 1];
      for (int i = 1; i < own.length; i += 2) {
        even += own[i - 1] * values[at + i - 1];
        odd += own[i] * values[at + i];
      }
      sums.mean[f] += weight * (even + odd);
    }
    sums.weight += weight;
  }

  /** The same for the variance, given the carriers' values and the coordinates at the place. */
  void addVariance(double[][] correlation, int at, double[] columns, double weight, Kriged sums) {
    double[] shared = new double[factor.length];
    double variance = 0;
    for (int f = 0; f < load.length; f++) {
      Field field = fields.get(f);
      double own = columns[field.carrier()] - field.pivot();
      double scale = own * field.variance();
      double[] values = correlation[f];
      double[] loads = load[f];
      for (int i = 0; i < shared.length; i++) {
        shared[i] += scale * values[at + i] * loads[i];
      }
      variance += own * scale;
    }
    Triangle.forward(factor, shared.length, shared);
    sums.variance += weight * Math.max(0, variance - Dense.dot(shared, shared));
    for (int c = 0; c < whitened.length; c++) {
      sums.unmatched[c] += weight * (columns[c] - Dense.dot(shared, whitened[c]));
    }
  }

  /**
   * The piece of the nearest row in sight, or of the nearest if none is. It uses up the distances.
   */
  private int pieceAt(double u, double v, double[] left, Domain shore) {
    int fallback = -1;
    for (int tried = 0; tried < left.length; tried++) {
      int nearest = 0;
      for (int i = 1; i < left.length; i++) {
        nearest = left[i] < left[nearest] ? i : nearest;
      }
      Points sites = space.sites();
      if (!shore.separates(u, v, sites.x()[site[nearest]], sites.y()[site[nearest]])) {
        return piece[nearest];
      }
      fallback = fallback < 0 ? piece[nearest] : fallback;
      left[nearest] = Double.POSITIVE_INFINITY;
    }
    return fallback;
  }
}
