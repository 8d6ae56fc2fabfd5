package org.shaplm.estimate.auto;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.shaplm.estimate.partition.BoundaryRules;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.estimate.partition.Memberships;
import org.shaplm.fusion.Partition;
import org.shaplm.linalg.Dense;

/**
 * Where two correlated covariates jump at one boundary, the search gives both jumps to one slope,
 * since the other cannot pay for finding that boundary again. So a slope with one cluster is
 * offered its partner's boundaries, and pays only for the clusters.
 */
final class SharedJumps {
  private final Terms terms;
  private final Learner learner;
  private final BoundaryRules rules;

  SharedJumps(Terms terms, Learner learner) {
    this.terms = terms;
    this.learner = learner;
    rules = AutoConstants.rules(terms.rows()).withFreeBorders();
  }

  /** Comes after the last sweep, which would pull the two copies of a boundary apart. */
  BoundaryStep.Result<FieldFit> run(
      BoundaryStep.Result<FieldFit> start, List<Alternative> dropped) {
    BoundaryStep.Result<FieldFit> found = start;
    for (int k = 0; k < terms.intercept(); k++) {
      FieldFit fit = found.fit();
      boolean open = terms.allowed().get(k).jumps() && Terms.clusters(fit.partition(), k) == 1;
      int partner = open ? partner(fit, k) : -1;
      found = partner < 0 ? found : offer(found, k, partner, dropped);
    }
    return found;
  }

  /** The clustered slope that is most easily mistaken for this one, or -1. */
  private int partner(FieldFit fit, int slope) {
    double[][] white = fit.metric().whitenedCovariates();
    int partner = -1;
    double highest = AutoConstants.CONFUSABLE;
    for (int l = 0; l < terms.intercept(); l++) {
      if (Terms.clusters(fit.partition(), l) > 1) {
        double squares = Dense.dot(white[slope], white[slope]) * Dense.dot(white[l], white[l]);
        double correlation = Math.abs(Dense.dot(white[slope], white[l])) / Math.sqrt(squares);
        partner = correlation > highest ? l : partner;
        highest = Math.max(highest, correlation);
      }
    }
    return partner;
  }

  private BoundaryStep.Result<FieldFit> offer(
      BoundaryStep.Result<FieldFit> found, int slope, int partner, List<Alternative> dropped) {
    FieldFit holder = found.fit();
    int[][] labels = holder.partition().label().clone();
    labels[slope] = labels[partner];
    FieldFit cut = fit(holder, slope, labels);
    // A merge draws no random numbers.
    Partition merged =
        new BoundaryStep<>(cut.metric(), rules, new SplittableRandom(0))
            .merged(cut.partition(), cut.contrasts(), AutoConstants.SHARING_PRICE);
    labels[slope] = merged.label()[slope];
    if (Terms.clusters(merged, slope) == 1) {
      return found;
    }
    FieldFit rival = learner.learn(fit(holder, slope, labels), 1, false);
    double gain = score(rival) - score(learner.learn(learner.tuneHinges(holder, true), 1, false));
    boolean drifts = holder.model().drift(slope) != null;
    if (gain > (drifts ? AutoConstants.BOTH_COST : AutoConstants.SHARING_MARGIN)) {
      return shared(found, rival, slope, partner);
    }
    for (int k : new int[] {slope, partner}) {
      dropped.add(Alternative.of(k, rival, holder, gain));
    }
    return found;
  }

  private FieldFit fit(FieldFit holder, int slope, int[][] labels) {
    FieldMetric metric = holder.metric().withMean(holder.model().with(slope, Hinge.CENTRAL));
    return learner.tuneHinges(metric.fit(Partition.of(terms.graph(), labels)), true);
  }

  private double score(FieldFit fit) {
    double cost = rules.clusterCost() * fit.partition().count();
    for (int k = 0; k < terms.intercept(); k++) {
      cost += fit.model().hinge(fit.partition(), k).cost();
    }
    return fit.evidence() - cost;
  }

  /** The slope takes its partner's doubts too, and every average moves to the new levels. */
  private static BoundaryStep.Result<FieldFit> shared(
      BoundaryStep.Result<FieldFit> found, FieldFit fit, int slope, int partner) {
    int[] source = new int[found.mean().length];
    Arrays.setAll(source, k -> k == slope ? partner : k);
    Memberships memberships = found.memberships().carriedTo(fit.partition(), source);
    double[] level = fit.slope();
    double[][] mean = new double[source.length][fit.metric().graph().size()];
    double[][] certainty = new double[source.length][mean[0].length];
    for (int k = 0; k < mean.length; k++) {
      for (int site = 0; site < mean[k].length; site++) {
        mean[k][site] = memberships.of(k, site).mean(level);
        certainty[k][site] = memberships.certainty(k, site);
      }
    }
    return new BoundaryStep.Result<>(fit, mean, certainty, memberships);
  }
}
