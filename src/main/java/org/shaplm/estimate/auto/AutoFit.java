package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.CYCLES_PER_STAGE;
import static org.shaplm.estimate.auto.AutoConstants.ROUNDS_BEFORE_SEARCH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.estimate.result.FitAssembler;
import org.shaplm.field.Conditioning;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.SiteIndex;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.Fit;

/** One fit of the auto preset, from the first fields to the chosen model. */
final class AutoFit {
  private final Design design;
  private final Terms terms;
  private final Learner learner;
  private final Annealer annealer;
  private final List<Alternative> dropped = new ArrayList<>();
  private boolean barrier;

  AutoFit(Design design) {
    this(design, Terms.of(design));
  }

  AutoFit(Design design, Terms terms) {
    this.design = design;
    this.terms = terms;
    learner = new Learner(terms, design.options().rho());
    annealer = new Annealer(design, terms, learner);
    design.journal().lap("spline");
  }

  /** Beyond so many sites, the search is on a thinned network. */
  Fit run(TrialRunner runner, int sitesSearched) {
    BoundaryStep.Result<FieldFit> found = finish(choose(runner, sitesSearched));
    design.journal().lap("boundaries");
    return new AutoAssembler(design, found, barrier).fit(dropped);
  }

  /** Learns the fields and chooses the drifts, with one cluster for each term. */
  BoundaryStep.Result<FieldFit> withoutClusters() {
    return finish(new KindSearch(terms, learner, annealer, dropped).chooseDrifts(smooth()));
  }

  /** With every drift that is allowed, and no clusters. */
  FieldFit smooth() {
    return fields(terms.whole(), k -> terms.allowed().get(k).drifts(), ROUNDS_BEFORE_SEARCH);
  }

  UnclusteredFit unclustered() {
    BoundaryStep.Result<FieldFit> found = withoutClusters();
    return new AutoAssembler(design, found, barrier).unclustered(dropped);
  }

  private BoundaryStep.Result<FieldFit> finish(FieldFit chosen) {
    return annealer.finish(chosen, barrier ? design.extent().domain() : null, dropped);
  }

  private FieldFit choose(TrialRunner runner, int sitesSearched) {
    IntPredicate allowed = k -> terms.allowed().get(k).drifts();
    if (terms.allowed().stream().noneMatch(CoefficientKind::jumps)) {
      return fields(
          terms.whole(), allowed, terms.rows() < AutoConstants.ROWS_FOR_ONE_ROUND ? 1 : 0);
    }
    int stride = 2 * Integer.highestOneBit((terms.graph().size() - 1) / sitesSearched);
    Design thinned = stride > 1 ? design.thinned(stride) : null;
    if (thinned != null) {
      return fromThinned(thinned, stride, runner);
    }
    FieldFit smooth = smooth();
    return new KindSearch(terms, learner, annealer, dropped)
        .run(smooth, Proposals.of(design, smooth, runner));
  }

  /** Learns the fields beside given clusters, and whether the outline is a barrier to them. */
  FieldFit fields(Partition partition, IntPredicate drifts, int rounds) {
    int[] siteOfRow = design.problem().siteOfRow();
    Conditioning open =
        Conditioning.of(terms.space(), siteOfRow, AutoConstants.neighbours(terms.rows()));
    Conditioning barred = open.behind(design.extent().domain(), siteOfRow);
    FieldModel model = learner.start(barred, partition);
    for (int k = 0; k < terms.intercept(); k++) {
      model = drifts.test(k) ? learner.withDrift(model, k) : model;
    }
    FieldFit fit =
        learner.learn(
            learner.tuneHinges(new FieldMetric(terms, model).fit(partition), true), 1, false);
    barrier = !barred.equals(open);
    if (barrier && design.options().barrier() == null) {
      FieldFit across = new FieldMetric(terms, fit.model().with(open)).fit(partition);
      barrier = fit.evidence() > across.evidence() + AutoConstants.BARRIER_COST;
      fit = barrier ? fit : across;
    }
    // Two shapes compare fairly only once each has been learnt.
    fit = learner.learn(fit, learner.isNoiseless(fit) ? Math.max(1, rounds) : rounds, true);
    fit = learner.chooseStretch(learner.chooseShape(fit));
    design.journal().lap("fields");
    return fit;
  }

  /** Takes the kinds and clusters that a thinned network shows, and sharpens them on all sites. */
  private FieldFit fromThinned(Design thinned, int stride, TrialRunner runner) {
    AutoFit search = new AutoFit(thinned);
    FieldFit coarse = search.choose(runner, Integer.MAX_VALUE);
    int[] coarseSite = FitAssembler.siteOfInput(thinned);
    int[] kept =
        IntStream.range(0, (terms.graph().size() + stride - 1) / stride)
            .map(j -> j * stride)
            .toArray();
    Points sites = design.sites();
    SiteIndex index =
        new SiteIndex(
            new Points(
                Arrays.stream(kept).mapToDouble(site -> sites.x()[site]).toArray(),
                Arrays.stream(kept).mapToDouble(site -> sites.y()[site]).toArray()));
    // The thinned design's input is the kept sites' rows, in their order here.
    int[] inputRow = new int[kept.length];
    for (int j = 1; j < kept.length; j++) {
      inputRow[j] =
          inputRow[j - 1] + terms.firstRow()[kept[j - 1] + 1] - terms.firstRow()[kept[j - 1]];
    }
    int[] nearest = new int[sites.size()];
    Domain domain = design.extent().domain();
    Arrays.setAll(
        nearest,
        site -> coarseSite[inputRow[index.nearest(sites.x()[site], sites.y()[site], domain)]]);
    int[][] labels =
        Arrays.stream(coarse.partition().label())
            .map(label -> Arrays.stream(nearest).map(site -> label[site]).toArray())
            .toArray(int[][]::new);
    search.dropped.forEach(alternative -> dropped.add(alternative.at(nearest)));
    // Not split into connected parts: the sweeps and merges clear away any crumbs.
    Partition start = new Partition(labels, coarse.partition().first());
    FieldFit fit = fields(start, k -> coarse.model().drift(k) != null, ROUNDS_BEFORE_SEARCH);
    return annealer.cycles(learner.tuneHinges(fit, true), 0.5, 1, CYCLES_PER_STAGE);
  }
}
