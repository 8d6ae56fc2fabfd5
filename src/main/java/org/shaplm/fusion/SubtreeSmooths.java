package org.shaplm.fusion;

import org.shaplm.spline.Intercept;

/** The whitened coordinates of a tree edge's column, at a cost that goes with its subtree. */
final class SubtreeSmooths {
  private final Intercept intercept;
  private final TreeColumns[] columns;

  /** Per covariate, the rows in preorder, and where each node's rows start among them. */
  private final int[][] rows;

  private final int[][] start;

  SubtreeSmooths(Intercept intercept, TreeColumns[] columns) {
    this.intercept = intercept;
    this.columns = columns;
    rows = new int[columns.length][];
    start = new int[columns.length][];
    for (int k = 0; k < columns.length; k++) {
      int[] positionOfRow = columns[k].positionOfRow;
      start[k] = new int[columns[k].size() + 1];
      for (int position : positionOfRow) {
        start[k][position + 1]++;
      }
      for (int position = 0; position < columns[k].size(); position++) {
        start[k][position + 1] += start[k][position];
      }
      int[] next = start[k].clone();
      rows[k] = new int[positionOfRow.length];
      for (int i = 0; i < positionOfRow.length; i++) {
        rows[k][next[positionOfRow[i]]++] = i;
      }
    }
  }

  double[] of(int k, int position) {
    double[] sums = new double[intercept.dimension()];
    int end = start[k][columns[k].tree.end()[position]];
    for (int q = start[k][position]; q < end && sums.length > 0; q++) {
      intercept.addRow(rows[k][q], columns[k].x[rows[k][q]], sums);
    }
    intercept.whiten(sums);
    return sums;
  }
}
