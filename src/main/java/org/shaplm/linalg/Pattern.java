package org.shaplm.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.shaplm.Internal;

/**
 * Where the lower triangle of a sparse symmetric matrix has entries, by column. A matrix is an
 * array of values in the order of {@code row}. Every column has its diagonal, first.
 */
@Internal
public record Pattern(int[] start, int[] row) implements Serializable {
  /** The pattern in which all members of each clique meet. Rows come out sorted. */
  public static Pattern ofCliques(int size, List<int[]> cliques) {
    int[] first = new int[size + 1];
    for (int[] clique : cliques) {
      for (int member : clique) {
        first[member + 1]++;
      }
    }
    for (int j = 0; j < size; j++) {
      first[j + 1] += first[j];
    }
    int[] next = first.clone();
    int[][] holding = new int[first[size]][];
    for (int[] clique : cliques) {
      for (int member : clique) {
        holding[next[member]++] = clique;
      }
    }
    int[] start = new int[size + 1];
    int[] row = new int[2 * size];
    int[] seen = new int[size];
    int used = 0;
    for (int j = 0; j < size; j++) {
      if (used + size - j > row.length) {
        row = Arrays.copyOf(row, 2 * row.length);
      }
      row[used++] = j;
      for (int h = first[j]; h < first[j + 1]; h++) {
        for (int i : holding[h]) {
          if (i > j && seen[i] <= j) {
            seen[i] = j + 1;
            row[used++] = i;
          }
        }
      }
      Arrays.sort(row, start[j], used);
      start[j + 1] = used;
    }
    return new Pattern(start, Arrays.copyOf(row, used));
  }

  static Pattern full(int size) {
    int[] start = new int[size + 1];
    int[] row = new int[size * (size + 1) / 2];
    for (int j = 0; j < size; j++) {
      start[j + 1] = start[j] + size - j;
      for (int i = j; i < size; i++) {
        row[start[j] + i - j] = i;
      }
    }
    return new Pattern(start, row);
  }

  public int size() {
    return start.length - 1;
  }

  public int entries() {
    return start[size()];
  }

  /** The position of an entry, where the rows are sorted. */
  public int slot(int i, int j) {
    int column = Math.min(i, j);
    return Arrays.binarySearch(row, start[column], start[column + 1], Math.max(i, j));
  }

  /** The sum of the entrywise products of two symmetric matrices, which is trace(AB). */
  public double trace(double[] a, double[] b) {
    double sum = 2 * Dense.dot(a, b);
    for (int j = 0; j < size(); j++) {
      sum -= a[start[j]] * b[start[j]];
    }
    return sum;
  }
}
