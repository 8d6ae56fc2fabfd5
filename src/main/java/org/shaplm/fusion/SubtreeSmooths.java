package org.shaplm.fusion;

import org.shaplm.linalg.Dense;
import org.shaplm.spline.Intercept;

/**
 * The whitened coordinates of one covariate's columns. A subtree is a run of rows in preorder, so
 * running sums, kept at intervals, give a large one as cheaply as a small one.
 */
final class SubtreeSmooths {
  private final Intercept intercept;
  private final TreeColumns columns;
  private final int[] rows;

  /** Where each node's rows start in {@link #rows}. */
  private final int[] start;

  private final int interval;
  private final double[][] runningSums;

  SubtreeSmooths(Intercept intercept, TreeColumns columns) {
    this.intercept = intercept;
    this.columns = columns;
    start = new int[columns.size() + 1];
    for (int position : columns.positionOfRow) {
      start[position + 1]++;
    }
    for (int position = 0; position < columns.size(); position++) {
      start[position + 1] += start[position];
    }
    int[] next = start.clone();
    rows = new int[columns.x.length];
    for (int i = 0; i < rows.length; i++) {
      rows[next[columns.positionOfRow[i]]++] = i;
    }
    // The running sums then take about eight numbers per row, whatever the dimension.
    interval = intercept.dimension() == 0 ? rows.length : 1 + intercept.dimension() / 8;
    runningSums = new double[rows.length / interval + 1][];
    runningSums[0] = new double[intercept.dimension()];
    for (int mark = 1; mark < runningSums.length; mark++) {
      runningSums[mark] = runningSums[mark - 1].clone();
      add((mark - 1) * interval, mark * interval, runningSums[mark]);
    }
  }

  double[] of(int position) {
    double[] sums = new double[intercept.dimension()];
    int from = start[position];
    int to = start[columns.tree.end()[position]];
    int first = (from + interval - 1) / interval;
    int last = to / interval;
    if (first < last) {
      Dense.add(sums, 1, runningSums[last]);
      Dense.add(sums, -1, runningSums[first]);
      add(from, first * interval, sums);
      from = last * interval;
    }
    add(from, to, sums);
    intercept.whiten(sums);
    return sums;
  }

  private void add(int from, int to, double[] sums) {
    for (int q = from; q < to && sums.length > 0; q++) {
      intercept.addRow(rows[q], columns.x[rows[q]], sums);
    }
  }
}
