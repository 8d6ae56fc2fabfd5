package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.CYCLES_PER_STAGE;
import static org.shaplm.estimate.auto.AutoConstants.REDRAW_PASSES;
import static org.shaplm.estimate.auto.AutoConstants.REDRAW_STIFFNESS;
import static org.shaplm.estimate.auto.AutoConstants.SPLIT_MARGIN;
import static org.shaplm.estimate.auto.AutoConstants.SPLIT_PASSES;
import static org.shaplm.estimate.auto.AutoConstants.SPLIT_PRICE;

import java.util.stream.IntStream;
import org.shaplm.fusion.Partition;

/**
 * Looks again for the jumps that were lost while all boundaries were still blurred, now that the
 * clear ones are in place. A slope with a strong field is left alone: there a further search finds
 * only its steepest parts.
 */
final class SecondSearch {
  private final Terms terms;
  private final Learner learner;
  private final Annealer annealer;
  private final Scorer scorer;

  SecondSearch(Terms terms, Learner learner, Annealer annealer, Scorer scorer) {
    this.terms = terms;
    this.learner = learner;
    this.annealer = annealer;
    this.scorer = scorer;
  }

  FieldFit run(FieldFit found) {
    if (found.partition().first()[terms.intercept()] == terms.intercept()) {
      return found;
    }
    int[] slopes =
        IntStream.range(0, terms.intercept())
            .filter(k -> terms.allowed().get(k).jumps() && !found.model().hasStrongField(k))
            .toArray();
    FieldFit best = found;
    for (int k : slopes) {
      best = best.model().drift(k) == null ? best : redraw(best, k);
    }
    Partition partition = best.partition();
    return split(
        best, IntStream.of(slopes).filter(k -> Terms.clusters(partition, k) > 1).toArray());
  }

  /** Draws a drifting slope's boundaries afresh, under a drift too stiff to stand in for them. */
  private FieldFit redraw(FieldFit fit, int slope) {
    FieldModel model = fit.model().withStiffDrift(slope).with(slope, Hinge.CENTRAL);
    model = model.withStiffness(slope, REDRAW_STIFFNESS * model.stiffness().get(slope));
    FieldMetric metric = new FieldMetric(terms, model);
    FieldFit cut = metric.fit(terms.without(fit.partition(), slope));
    cut = metric.fit(Splits.of(cut, new int[] {slope}, REDRAW_PASSES));
    double midway = (SPLIT_PRICE + 1) / 2;
    cut = annealer.cycles(cut, SPLIT_PRICE, midway, CYCLES_PER_STAGE);
    cut = learner.learn(learner.tuneHinges(cut, false), 1, false);
    cut = annealer.cycles(cut, midway, 1, CYCLES_PER_STAGE);
    return Terms.clusters(cut.partition(), slope) == 1 ? fit : ifItGains(fit, cut);
  }

  /** Cuts these slopes' clusters again. A weak drift may be standing in for such jumps. */
  private FieldFit split(FieldFit fit, int[] slopes) {
    if (slopes.length == 0) {
      return fit;
    }
    FieldModel model = fit.model();
    for (int k : slopes) {
      model = model.withoutDrift(k);
    }
    FieldMetric metric = model.equals(fit.model()) ? fit.metric() : new FieldMetric(terms, model);
    FieldFit cut = metric.fit(Splits.of(metric.fit(fit.partition()), slopes, SPLIT_PASSES));
    cut = annealer.cycles(cut, SPLIT_PRICE, 1, CYCLES_PER_STAGE);
    boolean promising =
        cut.partition().count() > fit.partition().count()
            && scorer.of(cut) > scorer.of(fit) - 2 * AutoConstants.HOPELESS;
    return promising ? ifItGains(fit, cut) : fit;
  }

  private FieldFit ifItGains(FieldFit holder, FieldFit drawn) {
    FieldFit rival = learner.learn(learner.tuneHinges(annealer.settled(drawn), true), 2, false);
    return scorer.of(rival) > scorer.of(holder) + SPLIT_MARGIN ? rival : holder;
  }
}
