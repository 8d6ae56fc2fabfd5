package org.shaplm.estimate.inference;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.shaplm.geometry.Graph;
import org.shaplm.linalg.Dense;

/**
 * Tests the adjacent clusters that one split proposed, on the sites that it did not see.
 *
 * <p>On the unseen rows B, {@code (Py)_B = P_BB (y_B - E[y_B | seen])}. So these scores are
 * independent of the seen rows, although the fields tie the two sets together. The search has said
 * which cluster is the higher, so the tests are one-sided. The intercept is free to jump along the
 * same boundaries, so that only a change of slope counts.
 */
final class PairTest {
  private final NullModel model;
  private final int[] siteOfRow;
  private final double[] x;
  private final Proposal proposal;
  private final Membership membership;
  private final int[] unseen;
  private final double[] score;
  private final HeldBack regression;
  private final double[] left;

  private PairTest(NullModel model, Graph graph, int[] siteOfRow, double[] x, Proposal proposal) {
    this.model = model;
    this.siteOfRow = siteOfRow;
    this.x = x;
    this.proposal = proposal;
    membership = new Membership(graph, proposal);
    unseen = IntStream.range(0, x.length).filter(i -> !proposal.saw(siteOfRow[i])).toArray();
    score = model.scores(model.residual());
    Stream<double[]> columns =
        Stream.concat(
            shares().map(this::timesCovariate), model.hasIntercept() ? shares() : Stream.empty());
    regression = new HeldBack(model, columns, unseen, HeldBack.at(unseen, score), weights());
    left = regression.residual();
  }

  /** The p-value of each adjacent pair, adjusted for their number. */
  static Map<Pair, Double> of(
      NullModel model, Graph graph, int[] siteOfRow, double[] x, Proposal proposal) {
    Map<Pair, Double> byPair = new HashMap<>();
    if (proposal.clusters() > 1) {
      PairTest test = new PairTest(model, graph, siteOfRow, x, proposal);
      List<Pair> pairs = Pair.adjacent(graph, test.membership.nearest());
      double[] p = Multiplicity.holm(pairs.stream().mapToDouble(test::p).toArray());
      IntStream.range(0, p.length).forEach(j -> byPair.put(pairs.get(j), p[j]));
    }
    return byPair;
  }

  /** The error grows if the rows that decide it scatter more than the model says. */
  private double p(Pair pair) {
    double sign = Math.signum(proposal.level()[pair.first()] - proposal.level()[pair.second()]);
    double[] contrast = new double[proposal.clusters()];
    contrast[pair.first()] = sign;
    contrast[pair.second()] = -sign;
    double[] a = regression.estimator(Arrays.copyOfRange(contrast, 1, contrast.length));
    double expected = 0;
    double found = 0;
    for (int j = 0; j < unseen.length; j++) {
      double square = a[unseen[j]] * a[unseen[j]];
      expected += square * model.precision(unseen[j]);
      found += square * left[j] * left[j];
    }
    double variance = model.variance(a) * Math.max(1, found / expected);
    return variance > 0 ? Tails.normal(Dense.dot(a, score) / Math.sqrt(variance)) : 1;
  }

  /** The rows' shares in each cluster but the first, which the null model's own level serves. */
  private Stream<double[]> shares() {
    return IntStream.range(1, proposal.clusters())
        .mapToObj(cluster -> HeldBack.at(siteOfRow, membership.mean(c -> c == cluster ? 1 : 0)));
  }

  /** A row that could be on either side of a boundary counts for less. */
  private double[] weights() {
    double[] level = proposal.level();
    double[] mean = membership.mean(c -> level[c]);
    double[] square = membership.mean(c -> level[c] * level[c]);
    double[] weight = new double[unseen.length];
    for (int j = 0; j < weight.length; j++) {
      int i = unseen[j];
      int site = siteOfRow[i];
      double doubt = x[i] * x[i] * Math.max(0, square[site] - mean[site] * mean[site]);
      weight[j] = 1 / (model.precision(i) * (1 + model.precision(i) * doubt));
    }
    return weight;
  }

  private double[] timesCovariate(double[] values) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] * values[i]).toArray();
  }
}
