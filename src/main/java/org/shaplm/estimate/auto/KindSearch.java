package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.BORDER_COST;
import static org.shaplm.estimate.auto.AutoConstants.BORDER_COST_BESIDE_FIELD;
import static org.shaplm.estimate.auto.AutoConstants.CYCLES_PER_STAGE;
import static org.shaplm.estimate.auto.AutoConstants.HOPELESS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;
import org.shaplm.model.CoefficientKind;

/**
 * Chooses each coefficient's kind. A staircase hides the drift that it imitates, and a field
 * swallows a jump whose boundary is still blurred. So three rivals are each learnt on their own
 * terms: drifts alone, clusters alone, and clusters on stiff drifts. The best then tries the
 * others' answer for one term at a time.
 */
final class KindSearch {
  private final Terms terms;
  private final Learner learner;
  private final Annealer annealer;
  private final Scorer scorer;
  private final List<Alternative> dropped;

  /** It lists the drifts that it drops. */
  KindSearch(Terms terms, Learner learner, Annealer annealer, List<Alternative> dropped) {
    this.terms = terms;
    this.learner = learner;
    this.annealer = annealer;
    scorer = new Scorer(terms, annealer);
    this.dropped = dropped;
  }

  /** From a fit with every drift and no clusters, and the forest's slopes per term and site. */
  FieldFit run(FieldFit smooth, double[][] proposed) {
    Partition start = annealer.start(smooth, proposed);
    List<FieldFit> rivals = new ArrayList<>(List.of(annealer.staircase(smooth, start)));
    if (terms.allowed().subList(0, terms.intercept()).contains(CoefficientKind.BOTH)) {
      rivals.add(annealer.onStiffDrift(smooth, start));
    }
    rivals.removeIf(fit -> !fit.hasClusters());
    if (rivals.isEmpty()) {
      return chooseDrifts(smooth);
    }
    // Likelihoods compare only under one set of weights.
    NoiseModel noise =
        rivals.get(rivals.size() - 1).model().noise().sharedWith(smooth.model().noise());
    rivals.add(0, smooth);
    rivals.replaceAll(fit -> learner.learn(fit.model().with(noise), fit.partition(), 2));
    FieldFit best = rivals.stream().reduce(scorer::better).orElseThrow();
    for (int term = 0; term <= terms.intercept(); term++) {
      for (FieldFit rival : rivals) {
        best = borrow(best, rival, term);
      }
    }
    for (int k = 0; k < terms.intercept(); k++) {
      best = keepIfItPredicts(best, rivals.get(0), k);
    }
    best = handToIntercept(handToSlopes(best));
    return chooseDrifts(new SecondSearch(terms, learner, annealer, scorer).run(best));
  }

  /** Tries a rival's clusters, hinge and smooth parts for one term. */
  private FieldFit borrow(FieldFit holder, FieldFit rival, int term) {
    int[][] labels = holder.partition().label().clone();
    labels[term] = rival.partition().label()[term];
    Partition partition = Partition.of(terms.graph(), labels);
    if (Arrays.equals(partition.label()[term], holder.partition().label()[term])) {
      return holder;
    }
    FieldModel model = holder.model().withTermOf(rival.model(), term);
    FieldFit other = learner.tuneHinges(new FieldMetric(terms, model).fit(partition), true);
    return scorer.of(other) < scorer.of(holder) - HOPELESS
        ? holder
        : scorer.better(holder, learner.learn(other, 2, false));
  }

  /**
   * A steep front in a drift can pay as a jump, and yet predict worse, since a new place near it is
   * often put on the wrong side. Then it is no jump that the data can place.
   */
  private FieldFit keepIfItPredicts(FieldFit fit, FieldFit smooth, int slope) {
    if (Terms.clusters(fit.partition(), slope) == 1 || fit.model().drift(slope) == null) {
      return fit;
    }
    FieldFit flat =
        learner.learn(
            fit.model().withTermOf(smooth.model(), slope),
            terms.without(fit.partition(), slope),
            1);
    // Several steps can weaken the field beside them until it no longer counts as strong.
    boolean staircase =
        Terms.clusters(fit.partition(), slope) > 2 && !fit.model().hasStrongField(slope);
    double surcharge =
        staircase ? (BORDER_COST_BESIDE_FIELD - BORDER_COST) * scorer.border(fit, slope) : 0;
    double gain = scorer.of(fit) - surcharge - scorer.of(flat);
    boolean kept =
        gain > AutoConstants.DECISIVE || (gain > 0 && fit.heldOutSquares() < flat.heldOutSquares());
    return kept ? fit : flat;
  }

  /** Where the intercept's clusters merely follow the slopes', lets the hinges take their place. */
  private FieldFit handToSlopes(FieldFit fit) {
    Partition partition = fit.partition();
    int own = terms.intercept();
    if (Terms.clusters(partition, own) == 1 || partition.first()[own] == own) {
      return fit;
    }
    FieldFit hinged = learner.tuneHinges(fit.metric().fit(terms.without(partition, own)), true);
    hinged = annealer.settled(learner.tuneHinges(annealer.cycles(hinged, 1, 1, 2), true));
    return scorer.better(fit, learner.learn(hinged, 1, false));
  }

  /** Where only the intercept differs across a slope's boundary, makes it the intercept's own. */
  private FieldFit handToIntercept(FieldFit fit) {
    int own = terms.intercept();
    Partition before = fit.partition();
    if (!terms.allowed().get(own).jumps() || before.first()[own] == own) {
      return fit;
    }
    FieldModel loose = fit.model();
    for (int k = 0; k < own; k++) {
      loose = loose.with(k, new Hinge(0, terms.spread()));
    }
    FieldFit free = fit.metric().withMean(loose).fit(before);
    Partition merged = annealer.step(free).merged(before, LevelContrasts.ofSlopesAlone(free), 1e-3);
    if (merged.first()[own] == before.first()[own]) {
      return fit;
    }
    Graph graph = terms.graph();
    int[] given =
        IntStream.rangeClosed(0, own)
            .filter(k -> k == own || Terms.clusters(merged, k) < Terms.clusters(before, k))
            .toArray();
    int[][] labels = merged.label().clone();
    labels[own] =
        graph.components(
            edge ->
                Arrays.stream(given)
                    .allMatch(
                        k ->
                            before.label()[k][graph.from()[edge]]
                                == before.label()[k][graph.to()[edge]]));
    FieldFit moved = learner.tuneHinges(fit.metric().fit(Partition.of(graph, labels)), true);
    moved = annealer.settled(annealer.cycles(moved, 0.5, 1, CYCLES_PER_STAGE));
    moved = learner.learn(learner.tuneHinges(moved, true), 2, false);
    // A slope's cluster that is not there is the worse mistake, so the intercept wins a near tie.
    return scorer.of(moved, BORDER_COST) > scorer.of(fit, BORDER_COST) - scorer.clusterCost()
        ? moved
        : fit;
  }

  /** Keeps a slope's drift, or gives it one, if that gains more than it costs. */
  FieldFit chooseDrifts(FieldFit start) {
    FieldFit best = start;
    for (int k = 0; k < terms.intercept(); k++) {
      CoefficientKind allowed = terms.allowed().get(k);
      if (allowed == CoefficientKind.BOTH) {
        FieldModel model = best.model();
        model = model.drift(k) != null ? model.withoutDrift(k) : learner.withDrift(model, k);
        FieldFit other = learner.learn(model, best.partition(), 2);
        FieldFit kept = scorer.better(best, other);
        if (kept.model().drift(k) == null) {
          FieldFit drifting = model.drift(k) != null ? other : best;
          // The guard against false jumps beside a drift makes the drift itself no less likely.
          double gain = drifting.evidence() - kept.evidence();
          dropped.add(
              Alternative.of(k, drifting, kept, gain - AutoConstants.driftCost(terms.rows())));
        }
        best = kept;
      }
    }
    return best;
  }
}
