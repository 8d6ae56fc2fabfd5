package org.shaplm.estimate.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.shaplm.geometry.Graph;

/**
 * Carries a split's clusters to the unseen sites, by the graph alone. Such a site has shares in its
 * neighbours' clusters, since it could lie on either side of their boundary.
 */
final class Membership {
  /** A site, and its neighbours that were seen or come earlier, with weights that sum to 1. */
  private record Step(int site, int[] from, double[] weight) {}

  private final int[] label;
  private final List<Step> steps = new ArrayList<>();

  /** The graph is connected, and some site was seen. */
  Membership(Graph graph, Proposal proposal) {
    label = proposal.label();
    boolean[] known = new boolean[label.length];
    IntStream.range(0, label.length).forEach(site -> known[site] = proposal.saw(site));
    int before;
    do {
      before = steps.size();
      for (int site = 0; site < label.length; site++) {
        if (!known[site]) {
          addStep(graph, site, known);
        }
      }
      steps.subList(before, steps.size()).forEach(step -> known[step.site()] = true);
    } while (steps.size() > before);
  }

  private void addStep(Graph graph, int site, boolean[] known) {
    int[] at =
        IntStream.range(graph.start()[site], graph.start()[site + 1])
            .filter(q -> known[graph.neighbour()[q]])
            .toArray();
    double[] nearness =
        Arrays.stream(at).mapToDouble(q -> 1 / graph.length()[graph.edge()[q]]).toArray();
    double total = Arrays.stream(nearness).sum();
    if (at.length > 0) {
      steps.add(
          new Step(
              site,
              Arrays.stream(at).map(q -> graph.neighbour()[q]).toArray(),
              Arrays.stream(nearness).map(own -> own / total).toArray()));
    }
  }

  /** For each site, the mean over its clusters of a value that each cluster has. */
  double[] mean(IntToDoubleFunction ofCluster) {
    double[] mean = new double[label.length];
    Arrays.setAll(
        mean, site -> label[site] == Proposal.UNSEEN ? 0 : ofCluster.applyAsDouble(label[site]));
    for (Step step : steps) {
      for (int j = 0; j < step.from().length; j++) {
        mean[step.site()] += step.weight()[j] * mean[step.from()[j]];
      }
    }
    return mean;
  }

  /** For each site, one cluster: its own, or its nearest neighbour's. */
  int[] nearest() {
    int[] nearest = label.clone();
    for (Step step : steps) {
      int best = 0;
      for (int j = 1; j < step.from().length; j++) {
        best = step.weight()[j] > step.weight()[best] ? j : best;
      }
      nearest[step.site()] = nearest[step.from()[best]];
    }
    return nearest;
  }
}
