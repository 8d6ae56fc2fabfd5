package org.shaplm.fusion;

import java.util.Arrays;
import org.shaplm.geometry.SpanningTree;

/**
 * One covariate's share of the lasso design, which is never formed. The column of a tree edge is
 * the covariate on the subtree below it, so both products are one pass over the tree. Nodes go by
 * their position in preorder, and an edge by the position of its lower end. No pass allocates.
 */
final class TreeColumns {
  final SpanningTree tree;
  final int[] parent;
  final int[] positionOfRow;
  final double[] x;

  TreeColumns(SpanningTree tree, double[] x, int[] siteOfRow) {
    this.tree = tree;
    this.x = x;
    parent = tree.parent();
    int[] positionOfSite = new int[parent.length];
    for (int position = 0; position < parent.length; position++) {
      positionOfSite[tree.node()[position]] = position;
    }
    positionOfRow = new int[x.length];
    for (int i = 0; i < x.length; i++) {
      positionOfRow[i] = positionOfSite[siteOfRow[i]];
    }
  }

  int size() {
    return parent.length;
  }

  /** The sum of {@code x * weight * values} at each node. */
  void nodeSums(double[] weight, double[] values, double[] sums) {
    Arrays.fill(sums, 0);
    for (int i = 0; i < x.length; i++) {
      sums[positionOfRow[i]] += x[i] * weight[i] * values[i];
    }
  }

  /** The design's transpose times the weighted values: the same sums over each subtree. */
  void subtreeSums(double[] weight, double[] values, double[] sums) {
    nodeSums(weight, values, sums);
    for (int position = parent.length - 1; position > 0; position--) {
      sums[parent[position]] += sums[position];
    }
  }

  /**
   * Gives each node whose entry is negative the segment of its parent, then reads off the rows'.
   */
  void inherit(int[] segment, int[] segmentOfRow) {
    for (int position = 1; position < parent.length; position++) {
      if (segment[position] < 0) {
        segment[position] = segment[parent[position]];
      }
    }
    for (int i = 0; i < x.length; i++) {
      segmentOfRow[i] = segment[positionOfRow[i]];
    }
  }

  /** The design times a vector: {@code values -= x * slope}, with a slope per segment. */
  void subtract(int[] segmentOfRow, double[] slope, double[] values) {
    for (int i = 0; i < x.length; i++) {
      values[i] -= x[i] * slope[segmentOfRow[i]];
    }
  }

  /** Each site's slope. */
  double[] bySite(int[] segment, double[] slope) {
    double[] beta = new double[segment.length];
    for (int position = 0; position < segment.length; position++) {
      beta[tree.node()[position]] = slope[segment[position]];
    }
    return beta;
  }
}
