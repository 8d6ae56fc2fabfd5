package org.shaplm.fusion;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.shaplm.linalg.Cholesky;
import org.shaplm.linalg.Dense;
import org.shaplm.linalg.Dissection;
import org.shaplm.linalg.Pattern;
import org.shaplm.linalg.Supernodes;

/**
 * The factored normal equations {@code H = S'WS - ZZ'} for one slope per segment, with the
 * intercept profiled out. {@code S'WS} is sparse, because only overlapping segments meet, and Z
 * holds each segment's whitened coordinates. Whichever of the two sides is smaller is made dense.
 */
final class SegmentSystem {
  /** Segments can be collinear; this share of the diagonal keeps the factor finite. */
  static final double RIDGE = 1e-9;

  private final int[] rank;
  private final double[] mass;
  private final Cholesky factor;

  /**
   * For the Woodbury identity: the rows of {@code (L^-1 Z)'}, and the factor of I less their Gram.
   */
  private final double[][] border;

  private final @Nullable Cholesky core;

  /**
   * Builds and factors the system.
   *
   * @param segment per covariate, then row, numbered across all covariates
   * @param whitened one vector per segment; overwritten
   */
  SegmentSystem(FusionProblem problem, int[][] segment, double[][] whitened) {
    int count = whitened.length;
    int dimension = problem.intercept().dimension();
    Overlaps overlaps = new Overlaps(problem, segment, count);
    rank = overlaps.rank;
    mass = overlaps.mass;
    double[][] z = new double[count][];
    for (int j = 0; j < count; j++) {
      z[rank[j]] = whitened[j];
    }
    if (count <= dimension) {
      factor = Cholesky.dense(overlaps.minus(Dense.gram(z)));
      border = new double[0][];
      core = null;
      return;
    }
    factor = new Cholesky(new Supernodes(overlaps.pattern()), overlaps.values);
    factor.forward(z);
    border = new double[dimension][count];
    for (int j = 0; j < count; j++) {
      for (int a = 0; a < dimension; a++) {
        border[a][j] = z[j][a];
      }
    }
    double[][] reduced = Dense.gram(border);
    for (int a = 0; a < dimension; a++) {
      for (int b = a; b < dimension; b++) {
        reduced[a][b] = (a == b ? 1 : 0) - reduced[a][b];
      }
    }
    core = Cholesky.dense(reduced);
  }

  /** A segment's weighted sum of squares. */
  double mass(int segment) {
    return mass[segment];
  }

  /** Returns {@code H^-1 b}. */
  double[] solve(double[] b) {
    double[] u = new double[b.length];
    for (int j = 0; j < b.length; j++) {
      u[rank[j]] = b[j];
    }
    factor.forward(u);
    if (core != null) {
      double[] t = new double[border.length];
      for (int a = 0; a < t.length; a++) {
        t[a] = -Dense.dot(border[a], u);
      }
      core.solve(t);
      Dense.subtract(u, border, 0, t.length, t, 0, u.length);
    }
    factor.backward(u);
    double[] solution = new double[b.length];
    for (int j = 0; j < b.length; j++) {
      solution[j] = u[rank[j]];
    }
    return solution;
  }

  /** The lower triangle of {@code S'WS}, in dissection order. */
  private static final class Overlaps {
    final int[] rank;
    final double[] mass;
    final int[] start;
    int[] row;
    double[] values;

    Overlaps(FusionProblem problem, int[][] segment, int count) {
      mass = new double[count];
      int[] offset = new int[count + 1];
      int[] owner = new int[count];
      int[] members = new int[segment.length * problem.rows()];
      group(segment, offset, owner, members);
      int[] first = new int[count];
      int[] last = new int[count];
      for (int j = 0; j < count; j++) {
        first[j] = members[offset[j]];
        last[j] = members[offset[j + 1] - 1];
      }
      rank = Dissection.ranks(first, last);
      int[] byRank = new int[count];
      for (int j = 0; j < count; j++) {
        byRank[rank[j]] = j;
      }
      start = new int[count + 1];
      row = new int[4 * count];
      values = new double[row.length];
      int[] slot = new int[count];
      Arrays.fill(slot, -1);
      for (int j : byRank) {
        addColumn(problem, segment, j, owner[j], members, offset, slot);
      }
    }

    private static void group(int[][] segment, int[] offset, int[] owner, int[] members) {
      for (int[] ofRow : segment) {
        for (int j : ofRow) {
          offset[j + 1]++;
        }
      }
      for (int j = 0; j < owner.length; j++) {
        offset[j + 1] += offset[j];
      }
      int[] next = offset.clone();
      for (int k = 0; k < segment.length; k++) {
        int[] ofRow = segment[k];
        for (int i = 0; i < ofRow.length; i++) {
          members[next[ofRow[i]]++] = i;
          owner[ofRow[i]] = k;
        }
      }
    }

    private void addColumn(
        FusionProblem problem,
        int[][] segment,
        int j,
        int k,
        int[] members,
        int[] offset,
        int[] slot) {
      int column = rank[j];
      int begin = start[column];
      if (begin + slot.length > row.length) {
        row = Arrays.copyOf(row, 2 * row.length);
        values = Arrays.copyOf(values, row.length);
      }
      double[] weight = problem.weight();
      double[] x = problem.covariates()[k];
      double sum = 0;
      for (int q = offset[j]; q < offset[j + 1]; q++) {
        sum += weight[members[q]] * x[members[q]] * x[members[q]];
      }
      mass[j] = sum;
      row[begin] = column;
      values[begin] = sum + RIDGE * (sum + 1e-3);
      int used = begin + 1;
      for (int l = 0; l < segment.length; l++) {
        double[] other = problem.covariates()[l];
        int[] ofRow = segment[l];
        for (int q = offset[j]; l != k && q < offset[j + 1]; q++) {
          int i = members[q];
          int met = rank[ofRow[i]];
          if (met > column) {
            if (slot[met] < begin) {
              slot[met] = used;
              row[used++] = met;
            }
            values[slot[met]] += weight[i] * x[i] * other[i];
          }
        }
      }
      start[column + 1] = used;
    }

    Pattern pattern() {
      return new Pattern(start, row);
    }

    /** Turns a dense G, held at {@code [j][i >= j]}, into {@code S'WS - G}. */
    double[][] minus(double[][] gram) {
      for (int j = 0; j < gram.length; j++) {
        for (int i = j; i < gram.length; i++) {
          gram[j][i] = -gram[j][i];
        }
        for (int q = start[j]; q < start[j + 1]; q++) {
          gram[j][row[q]] += values[q];
        }
      }
      return gram;
    }
  }
}
