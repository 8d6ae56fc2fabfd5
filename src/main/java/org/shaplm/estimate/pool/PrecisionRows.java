package org.shaplm.estimate.pool;

import org.shaplm.field.Vecchia;

/** The rows of {@code Q = U'U}, one at a time, from the sparse factor U. */
final class PrecisionRows {
  /** Is told of an entry. */
  @FunctionalInterface
  interface Visitor {
    void visit(int column, double value);
  }

  private final Vecchia factor;

  /** U by column: the entries from {@code start[i]} up to {@code start[i + 1]}, and their rows. */
  private final int[] start;

  private final int[] entry;
  private final int[] rowOf;
  private final double[] sum;
  private final int[] seen;
  private final int[] used;

  PrecisionRows(Vecchia factor, int rows) {
    this.factor = factor;
    start = new int[rows + 1];
    entry = new int[factor.start(rows)];
    rowOf = new int[entry.length];
    for (int q = 0; q < entry.length; q++) {
      start[factor.column(q) + 1]++;
    }
    for (int i = 0; i < rows; i++) {
      start[i + 1] += start[i];
    }
    int[] next = start.clone();
    for (int row = 0; row < rows; row++) {
      for (int q = factor.start(row); q < factor.start(row + 1); q++) {
        entry[next[factor.column(q)]] = q;
        rowOf[next[factor.column(q)]++] = row;
      }
    }
    sum = new double[rows];
    seen = new int[rows];
    used = new int[rows];
  }

  /** Visits a row's entries to the right of the diagonal. Rows must be asked for in order. */
  void later(int row, Visitor visitor) {
    int count = 0;
    for (int use = start[row]; use < start[row + 1]; use++) {
      double own = factor.value(entry[use]);
      for (int q = factor.start(rowOf[use]); q < factor.start(rowOf[use] + 1); q++) {
        int column = factor.column(q);
        if (column > row) {
          if (seen[column] <= row) {
            seen[column] = row + 1;
            used[count++] = column;
            sum[column] = 0;
          }
          sum[column] += own * factor.value(q);
        }
      }
    }
    for (int j = 0; j < count; j++) {
      visitor.visit(used[j], sum[used[j]]);
    }
  }
}
