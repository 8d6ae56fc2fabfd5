package org.shaplm.estimate.design;

import java.util.Arrays;
import java.util.Comparator;
import org.shaplm.geometry.Sites;
import org.shaplm.model.Observations;

/** An order of the rows that depends on their content alone: by site, then by values. */
final class RowOrder {
  private RowOrder() {}

  static int[] of(Observations data, Sites sites) {
    int[] siteOfRow = sites.siteOfRow();
    int[] start = new int[sites.size() + 1];
    for (int site : siteOfRow) {
      start[site + 1]++;
    }
    for (int site = 0; site < sites.size(); site++) {
      start[site + 1] += start[site];
    }
    int[] next = start.clone();
    int[] order = new int[data.size()];
    for (int row = 0; row < order.length; row++) {
      order[next[siteOfRow[row]]++] = row;
    }
    Comparator<Integer> byValues = byValues(data);
    for (int site = 0; site < sites.size(); site++) {
      if (start[site + 1] - start[site] > 1) {
        int[] stack =
            Arrays.stream(order, start[site], start[site + 1])
                .boxed()
                .sorted(byValues)
                .mapToInt(Integer::intValue)
                .toArray();
        System.arraycopy(stack, 0, order, start[site], stack.length);
      }
    }
    return order;
  }

  private static Comparator<Integer> byValues(Observations data) {
    Comparator<Integer> order = Comparator.comparingDouble(row -> data.response()[row]);
    for (int k = 0; k < data.covariateCount(); k++) {
      double[] x = data.covariate(k);
      order = order.thenComparingDouble(row -> x[row]);
    }
    return order.thenComparingDouble(row -> data.weights()[row]);
  }
}
