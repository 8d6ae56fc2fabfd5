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

  /** The distance between pieces of land. */
  private static final double APART = 1e30;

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
    int carriers = data.rows().carriers().length;
    int size = 0;
    for (int own : sites) {
      size += Math.min(firstRow[own + 1] - firstRow[own], carriers + 1);
    }
    double[][] rows = new double[size][];
    int[] owner = new int[size];
    for (int s = 0, i = 0; s < sites.length; s++) {
      for (double[] row : rowsAt(data, firstRow[sites[s]], firstRow[sites[s] + 1])) {
        rows[i] = row;
        owner[i++] = s;
      }
    }
    site = new int[size];
    piece = new int[size];
    place = new double[3][size];
    load = new double[fields.size()][size];
    double[] alpha = new double[size];
    whitened = new double[carriers + 2][size];
    for (int i = 0; i < size; i++) {
      double[] row = rows[i];
      site[i] = sites[owner[i]];
      piece[i] = pieceOfSite[owner[i]];
      space.copy(site[i], place, i);
      for (int f = 0; f < load.length; f++) {
        load[f][i] = row[1 + fields.get(f).carrier()] - fields.get(f).pivot() * row[0];
      }
      for (int c = 0; c < carriers; c++) {
        whitened[c][i] = row[1 + c];
      }
      whitened[carriers][i] = row[0] * space.sites().x()[site[i]];
      whitened[carriers + 1][i] = row[0] * space.sites().y()[site[i]];
      alpha[i] = row[carriers + 1];
    }
    double[][] whole = covariance();
    Triangle.factor(whole, size);
    Triangle.forward(whole, size, alpha);
    Triangle.backward(whole, size, alpha);
    pull = new double[load.length][size];
    for (int f = 0; f < pull.length; f++) {
      Lanes.product(pull[f], fields.get(f).variance(), load[f], alpha);
    }
    // The first rows of a factor are the factor of the first rows.
    int leading = 0;
    while (leading < size && owner[leading] < judged) {
      leading++;
    }
    factor = Arrays.copyOf(whole, leading);
    for (int c = 0; c < whitened.length; c++) {
      whitened[c] = Arrays.copyOf(whitened[c], leading);
      Triangle.forward(factor, leading, whitened[c]);
    }
  }

  /**
   * A site's rows over their noise, each as 1, its carriers and its residual. Givens rotations fold
   * a tall stack into the few rows that say as much.
   */
  private static double[][] rowsAt(FieldData data, int from, int to) {
    double[][] carriers = data.rows().carriers();
    int width = carriers.length + 1;
    double[][] rows = new double[Math.min(to - from, width)][];
    // Not in one expression, which calls into the virtual machine.
    for (int j = 0; j < rows.length; j++) {
      rows[j] = new double[width + 1];
    }
    for (int i = from; i < to; i++) {
      double[] row = to - from > width ? new double[width + 1] : rows[i - from];
      row[0] = 1 / Math.sqrt(data.rows().noise()[i]);
      for (int c = 0; c < carriers.length; c++) {
        row[1 + c] = row[0] * carriers[c][i];
      }
      row[width] = row[0] * data.residual()[i];
      for (int j = 0; j < width && to - from > width; j++) {
        rotate(rows[j], row, j);
      }
    }
    return rows;
  }

  private static void rotate(double[] kept, double[] row, int column) {
    double length = Math.sqrt(kept[column] * kept[column] + row[column] * row[column]);
    if (length > 0) {
      double cos = kept[column] / length;
      double sin = row[column] / length;
      for (int j = column; j < row.length; j++) {
        double value = cos * kept[j] + sin * row[j];
        row[j] = cos * row[j] - sin * kept[j];
        kept[j] = value;
      }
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

  private double[][] covariance() {
    int size = site.length;
    double[] distance = new double[size * (size + 1) / 2];
    for (int i = 0, pair = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        distance[pair++] =
            piece[i] == piece[j]
                ? squaredDistance(j, place[0][i], place[1][i], place[2][i])
                : APART;
      }
    }
    Lanes.root(distance);
    double[] scaled = new double[distance.length];
    double[] correlation = new double[distance.length];
    double[][] matrix = Triangle.of(size);
    for (int f = 0; f < load.length; f++) {
      Field field = fields.get(f);
      field.shape().correlations(distance, field.range(), scaled, correlation);
      double[] loads = load[f];
      for (int i = 0, pair = 0; i < size; pair += ++i) {
        double[] row = matrix[i];
        double scale = field.variance() * loads[i];
        for (int j = 0; j <= i; j++) {
          row[j] += scale * loads[j] * correlation[pair + j];
        }
      }
    }
    for (int i = 0; i < size; i++) {
      matrix[i][i] += 1;
    }
    return matrix;
  }

  private double squaredDistance(int row, double x, double y, double z) {
    double dx = place[0][row] - x;
    double dy = place[1][row] - y;
    double dz = place[2][row] - z;
    return dx * dx + dy * dy + dz * dz;
  }

  /** Adds its weighted answer at a place to the sums. Without carriers, the means alone. */
  void add(
      double u,
      double v,
      double[] point,
      double @Nullable [] carriers,
      double weight,
      Kriged sums) {
    int size = site.length;
    double[] distance = new double[size];
    for (int i = 0; i < size; i++) {
      distance[i] = squaredDistance(i, point[0], point[1], point[2]);
    }
    Lanes.root(distance);
    if (divided && barrier != null) {
      int own = pieceAt(u, v, distance, barrier);
      for (int i = 0; i < size; i++) {
        distance[i] = piece[i] == own ? distance[i] : APART;
      }
    }
    double[] shared = new double[factor.length];
    double[] scaled = new double[size];
    double[] values = new double[size];
    double variance = 0;
    for (int f = 0; f < load.length; f++) {
      Field field = fields.get(f);
      field.shape().correlations(distance, field.range(), scaled, values);
      sums.mean[f] += weight * Dense.dot(values, pull[f]);
      if (carriers != null) {
        double own = carriers[field.carrier()] - field.pivot();
        Lanes.addProduct(shared, own * field.variance(), values, load[f]);
        variance += own * own * field.variance();
      }
    }
    if (carriers != null) {
      Triangle.forward(factor, shared.length, shared);
      sums.variance += weight * Math.max(0, variance - Dense.dot(shared, shared));
      for (int c = 0; c < whitened.length; c++) {
        double own = c < carriers.length ? carriers[c] : c == carriers.length ? u : v;
        sums.unmatched[c] += weight * (own - Dense.dot(shared, whitened[c]));
      }
    }
    sums.weight += weight;
  }

  /** The piece of the nearest row in sight, or of the nearest if none is. */
  private int pieceAt(double u, double v, double[] distance, Domain shore) {
    double[] left = distance.clone();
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
