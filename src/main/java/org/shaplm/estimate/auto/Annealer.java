package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.CHALLENGE_PRICE;
import static org.shaplm.estimate.auto.AutoConstants.CYCLES_PER_STAGE;
import static org.shaplm.estimate.auto.AutoConstants.FIRST_PRICE;
import static org.shaplm.estimate.auto.AutoConstants.STAGES;
import static org.shaplm.estimate.auto.AutoConstants.STAGE_FOR_CHALLENGE;
import static org.shaplm.estimate.auto.AutoConstants.STAGE_FOR_OFFSETS;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.Journal;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.estimate.partition.BoundaryRules;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Domain;
import org.shaplm.model.FieldParts;

/** Sharpens the forest's clusters under a rising price, and learns the model as they settle. */
final class Annealer {
  private final Terms terms;
  private final Learner learner;
  private final BoundaryRules rules;
  private final SplittableRandom random;
  private final Journal journal;

  Annealer(Design design, Terms terms, Learner learner) {
    this.terms = terms;
    this.learner = learner;
    rules = AutoConstants.rules(terms.rows());
    random = Forest.random(design.options().seed(), -2, 0);
    journal = design.journal();
  }

  BoundaryStep<FieldFit> step(FieldFit fit) {
    return new BoundaryStep<>(fit.metric(), rules, random);
  }

  /** The clusters of the forest's slopes, per term and site, less the crumbs. */
  Partition start(FieldFit smooth, double[][] proposed) {
    BoundaryStep<FieldFit> step = step(smooth);
    Partition start = step.thin(Partition.ofSlopes(terms.graph(), proposed), proposed, FIRST_PRICE);
    step.warnIfCapped(journal);
    return start;
  }

  /** With no drift in any slope that may jump. */
  FieldFit staircase(FieldFit smooth, Partition start) {
    FieldModel model = smooth.model();
    for (int k = 0; k < terms.intercept(); k++) {
      model = terms.allowed().get(k).jumps() ? model.withoutDrift(k) : model;
    }
    return settled(anneal(smooth, model, start, start, Set.of()));
  }

  /** On drifts that start too stiff to swallow a jump, and that the steps cannot explain away. */
  FieldFit onStiffDrift(FieldFit smooth, Partition start) {
    FieldModel model = smooth.model();
    Set<Integer> held = new TreeSet<>();
    for (int k = 0; k < terms.intercept(); k++) {
      if (model.drift(k) != null && terms.allowed().get(k).jumps()) {
        held.add(FieldParts.FIRST_COVARIATE + k);
        model = model.withStiffDrift(k);
      }
    }
    return settled(anneal(smooth, model, terms.without(start, terms.intercept()), start, held));
  }

  /** Learns first under one partition, and then anneals from another. */
  private FieldFit anneal(
      FieldFit smooth, FieldModel model, Partition first, Partition start, Set<Integer> held) {
    FieldFit fit = learner.learn(new FieldMetric(terms, model).fit(first), 1, false, held);
    fit = step(fit).merge(fit.metric().fit(start), FIRST_PRICE);
    for (int stage = 0; stage < STAGES; stage++) {
      fit = cycles(fit, price(stage), price(stage + 1), CYCLES_PER_STAGE);
      fit = stage >= STAGE_FOR_CHALLENGE ? challenge(fit, smooth, price(stage + 1)) : fit;
      if (!fit.hasClusters()) {
        break;
      }
      fit =
          learner.learn(
              learner.tuneHinges(fit, stage >= STAGE_FOR_OFFSETS),
              1,
              true,
              stage == 0 ? held : Set.of());
    }
    return fit;
  }

  /**
   * Steps along the steepest parts of a strong field weaken the field that is learnt beside them,
   * and so come to look like jumps. Such clusters must also pay beside the fields that were learnt
   * with no clusters at all.
   */
  private FieldFit challenge(FieldFit fit, FieldFit smooth, double price) {
    Partition partition = fit.partition();
    int[] doubted =
        IntStream.rangeClosed(0, terms.intercept())
            .filter(k -> Terms.clusters(partition, k) > 1 && fit.model().hasStrongField(k))
            .toArray();
    if (doubted.length == 0) {
      return fit;
    }
    FieldModel model = smooth.model();
    for (int k = 0; k < terms.intercept(); k++) {
      model = model.with(k, fit.model().hinges().get(k));
    }
    FieldFit beside = smooth.metric().withMean(model).fit(partition);
    Partition merged = step(beside).merged(partition, beside.contrasts(), CHALLENGE_PRICE * price);
    int[][] labels = partition.label().clone();
    Arrays.stream(doubted).forEach(k -> labels[k] = merged.label()[k]);
    Partition left = Partition.of(terms.graph(), labels);
    return left.count() == partition.count() ? fit : fit.metric().fit(left);
  }

  private static double price(int stage) {
    return FIRST_PRICE + (1 - FIRST_PRICE) * stage / STAGES;
  }

  /** One draw of the sampler scores too unsteadily to be compared with another model. */
  FieldFit settled(FieldFit fit) {
    return fit.hasClusters() ? step(fit).consensus(fit, 2).fit() : fit;
  }

  /** Sweeps and merges, as the price rises. */
  FieldFit cycles(FieldFit start, double from, double to, int count) {
    BoundaryStep<FieldFit> step = step(start);
    FieldFit fit = start;
    for (int cycle = 1; cycle <= count; cycle++) {
      fit = step.cycle(fit, from + (to - from) * cycle / count);
    }
    step.warnIfCapped(journal);
    return fit;
  }

  /** The last learning, and the averaging over where the boundaries may lie. */
  BoundaryStep.Result<FieldFit> finish(
      FieldFit chosen, @Nullable Domain barrier, List<Alternative> dropped) {
    if (!chosen.hasClusters()) {
      double[] ones = new double[chosen.partition().count()];
      Arrays.fill(ones, 1);
      FieldFit fit = learner.polish(chosen, barrier);
      return new BoundaryStep.Result<>(fit, fit.beta(), fit.partition().bySite(ones));
    }
    FieldFit fit = learner.learn(chosen, 1, true);
    BoundaryStep.Result<FieldFit> found =
        new SharedJumps(terms, learner).run(step(fit).average(fit), dropped);
    return new BoundaryStep.Result<>(
        learner.polish(learner.tuneHinges(found.fit(), true), barrier),
        found.mean(),
        found.certainty(),
        found.memberships());
  }
}
