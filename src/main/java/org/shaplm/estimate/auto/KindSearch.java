package org.shaplm.estimate.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.Journal;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.estimate.partition.BoundaryRules;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.field.Covariance;
import org.shaplm.field.Field;
import org.shaplm.field.Matern;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.FieldParts;

/**
 * Chooses each coefficient's kind, by the marginal likelihood less the cost of its clusters and
 * fields. A staircase hides the drift that it imitates, and a field swallows a jump whose boundary
 * is still blurred. So the staircase is first made sharp with no drift at all, and is then
 * challenged by fields that were learnt without it.
 */
final class KindSearch {
  static final double BORDER = Tune.t("scoreBorder", 0.1), OPT = Tune.t("opt", 1);
  private final Terms terms;
  private final Learner learner;
  private final BoundaryRules rules;
  private final SplittableRandom random;
  private final Journal journal;
  private final List<String> forced;
  private final List<String> names;

  KindSearch(Design design, Terms terms, Learner learner) {
    this.terms = terms;
    this.learner = learner;
    rules = AutoConstants.rules(terms.rows());
    random = Forest.random(design.options().seed(), -2, 0);
    journal = design.journal();
    forced = design.options().smoothCovariates();
    names = design.data().covariateNames();
  }

  /** From a fit with every drift and no clusters, and the forest's slopes per term and site. */
  BoundaryStep.Result<FieldFit> run(FieldFit smooth, double[][] proposed) {
    log("smooth", smooth);
    BoundaryStep<FieldFit> first = step(smooth);
    Partition start =
        first.thin(
            Partition.ofSlopes(terms.graph(), proposed), proposed, AutoConstants.FIRST_PRICE);
    first.warnIfCapped(journal);
    List<FieldFit> found = new ArrayList<>();
    found.add(staircase(smooth, start));
    if (IntStream.range(0, terms.intercept())
        .anyMatch(k -> terms.allowed().get(k) == CoefficientKind.BOTH)) {
      found.add(onStiffDrift(smooth, start, proposed));
    }
    found.replaceAll(
        fit ->
            clustered(fit) == 0
                ? fit
                : step(fit).consensus(fit, (int) Tune.t("consensus", 2)).fit());
    found.removeIf(fit -> clustered(fit) == 0);
    if (found.isEmpty()) {
      return unclustered(chooseDrifts(smooth));
    }
    NoiseModel noise =
        found.get(found.size() - 1).model().noise().sharedWith(smooth.model().noise());
    found.add(0, smooth);
    found.replaceAll(fit -> learner.learn(fit.model().with(noise), fit.partition(), 2));
    found.forEach(fit -> log(" rival", fit));
    FieldFit best = found.stream().reduce(this::better).orElseThrow();
    for (int term = 0; term <= terms.intercept(); term++) {
      for (FieldFit rival : found) {
        best = borrow(best, rival, term);
      }
    }
    if (clustered(best) > 0) {
      best = handToIntercept(best);
    }
    best = chooseDrifts(best);
    log("chosen", best);
    best = learner.learn(best, 1, true);
    if (clustered(best) == 0) {
      return unclustered(best);
    }
    best = cycles(best, 1, 1, 2);
    return step(best).average(best);
  }

  /** Tries a rival's clusters and field for one term. */
  private FieldFit borrow(FieldFit holder, FieldFit rival, int term) {
    Partition own = holder.partition();
    if (Arrays.equals(
        terms.graph().components(own.label()[term]),
        terms.graph().components(rival.partition().label()[term]))) {
      return holder;
    }
    int[][] labels = own.label().clone();
    labels[term] = rival.partition().label()[term];
    FieldModel model = holder.model().withStiffness(term, rival.model().stiffness().get(term));
    if (term < terms.intercept()) {
      Field drift = rival.model().drift(term);
      model = model.withoutDrift(term).with(term, rival.model().hinges().get(term));
      model = drift == null ? model : model.plus(drift);
    }
    if (term == terms.intercept()) {
      List<Field> fields = new ArrayList<>(rival.model().covariance().fields().subList(0, 2));
      fields.addAll(model.covariance().fields().subList(2, model.covariance().fields().size()));
      model = model.with(new Covariance(model.covariance().noise(), fields));
    }
    FieldFit other =
        learner.tuneHinges(new FieldMetric(terms, model).fit(Partition.of(terms.graph(), labels)));
    log(" try" + term, other);
    if (score(other) < score(holder) - Tune.t("hopeless", 30)) {
      return holder;
    }
    other = learner.learn(other, 2, false);
    log(" borrow" + term, other);
    return better(holder, other);
  }

  static BoundaryStep.Result<FieldFit> unclustered(FieldFit fit) {
    double[] ones = new double[fit.partition().count()];
    Arrays.fill(ones, 1);
    return new BoundaryStep.Result<>(fit, fit.beta(), fit.partition().bySite(ones));
  }

  private FieldFit staircase(FieldFit smooth, Partition start) {
    FieldModel model = smooth.model();
    for (int k = 0; k < terms.intercept(); k++) {
      model = terms.allowed().get(k).jumps() ? model.withoutDrift(k) : model;
    }
    return anneal(model, start, field -> false, Tune.t("keepOwnA", 1) == 1);
  }

  private FieldFit onStiffDrift(FieldFit smooth, Partition start, double[][] proposed) {
    FieldModel model = smooth.model();
    List<Field> stiff = new ArrayList<>();
    for (int k = 0; k < terms.intercept(); k++) {
      Field drift = model.drift(k);
      if (drift != null && terms.allowed().get(k).jumps()) {
        stiff.add(
            new Field(
                drift.carrier(),
                Matern.SMOOTH,
                Math.min(drift.variance(), Tune.t("stiffVar", 0.03) * model.covariance().noise()),
                Math.max(drift.range(), Tune.t("stiffRange", 0.15)),
                0));
        model = model.withoutDrift(k).plus(stiff.get(stiff.size() - 1));
      }
    }
    int from = FieldParts.FIRST_COVARIATE;
    FieldFit fit =
        anneal(
            model,
            start,
            field -> field.carrier() >= from && terms.allowed().get(field.carrier() - from).jumps(),
            Tune.t("keepOwnB", 0) == 1);
    if (clustered(fit) > 0) {
      fit = cycles(learner.learn(fit, 2, false), 1, 1, 3);
    }
    return fit;
  }

  private FieldFit anneal(
      FieldModel model, Partition start, Predicate<Field> held, boolean keepOwn) {
    FieldFit fit =
        new FieldMetric(terms, model)
            .fit(terms.without(start, term -> term == terms.intercept() && !keepOwn));
    fit = learner.learn(fit, 1, false, held);
    fit = step(fit).merge(fit.metric().fit(start), AutoConstants.FIRST_PRICE);
    log("start", fit);
    int stages = AutoConstants.CYCLES / AutoConstants.CYCLES_PER_UPDATE;
    for (int stage = 0; stage < stages && clustered(fit) > 0; stage++) {
      fit =
          cycles(
              fit, price(stage, stages), price(stage + 1, stages), AutoConstants.CYCLES_PER_UPDATE);
      fit =
          learner.learn(
              stage >= Tune.t("hingeFrom", 0)
                  ? learner.tuneHinges(fit, stage >= Tune.t("offsetsFrom", 2))
                  : fit,
              1,
              true,
              stage < Tune.t("heldStages", 1) ? held : field -> false);
      log("stage", fit);
    }
    return fit;
  }

  private static double price(int stage, int stages) {
    return AutoConstants.FIRST_PRICE + (1 - AutoConstants.FIRST_PRICE) * stage / stages;
  }

  /** Sweeps and merges, as the price rises. */
  private FieldFit cycles(FieldFit start, double from, double to, int count) {
    BoundaryStep<FieldFit> step = step(start);
    FieldFit fit = start;
    for (int cycle = 1; cycle <= count; cycle++) {
      fit = step.cycle(fit, from + (to - from) * cycle / count);
    }
    step.warnIfCapped(journal);
    return fit;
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
    Partition merged = step(free).merged(before, new LevelContrasts(free, false), 1e-3);
    if (merged.first()[own] == before.first()[own]) {
      return fit;
    }
    int[][] labels = merged.label().clone();
    Graph graph = terms.graph();
    labels[own] =
        graph.components(
            edge ->
                IntStream.rangeClosed(0, own)
                    .allMatch(
                        k -> {
                          int a = graph.from()[edge];
                          int b = graph.to()[edge];
                          boolean lost =
                              k == own || Terms.clusters(merged, k) < Terms.clusters(before, k);
                          return !lost || before.label()[k][a] == before.label()[k][b];
                        }));
    FieldFit moved = learner.tuneHinges(fit.metric().fit(Partition.of(graph, labels)));
    moved = learner.learn(learner.tuneHinges(cycles(moved, 0.5, 1, 4)), 2, false);
    log(" handed", moved);
    return score(moved) > score(fit) - rules.clusterCost() ? moved : fit;
  }

  /** Keeps a slope's field, or gives it one, if that gains more than it costs. */
  FieldFit chooseDrifts(FieldFit start) {
    FieldFit best = start;
    for (int k = 0; k < terms.intercept(); k++) {
      if (!terms.allowed().get(k).drifts() || forced.contains(names.get(k))) {
        continue;
      }
      FieldModel model = best.model();
      model =
          model.drift(k) != null
              ? model.withoutDrift(k)
              : model.plus(learner.drift(k, model.covariance().noise() / 20));
      FieldFit other = learner.learn(model, best.partition(), 2);
      log(" toggled", other);
      best = better(best, other);
    }
    return best;
  }

  /** The first, on a tie. */
  private FieldFit better(FieldFit first, FieldFit second) {
    return score(second) > score(first) ? second : first;
  }

  private double score(FieldFit fit) {
    Partition partition = fit.partition();
    Graph graph = terms.graph();
    double cost = 0;
    for (int k = 0; k <= terms.intercept(); k++) {
      int[] label = partition.label()[k];
      for (int e = 0; e < graph.edgeCount(); e++) {
        cost += label[graph.from()[e]] == label[graph.to()[e]] ? 0 : BORDER;
      }
      cost += rules.clusterCost() * (Terms.clusters(partition, k) - 1);
      cost += fit.model().hinge(partition, k).cost();
      cost +=
          fit.model().drift(k) == null
              ? 0
              : Tune.t("driftCost", 2.5)
                  + (Terms.clusters(partition, k) > 1 ? Tune.t("bothCost", 7.5) : 0);
    }
    return fit.evidence() - cost - OPT * step(fit).optimism(fit);
  }

  private BoundaryStep<FieldFit> step(FieldFit fit) {
    return new BoundaryStep<>(fit.metric(), rules, random);
  }

  /** The number of terms that have more than one cluster. */
  private long clustered(FieldFit fit) {
    return IntStream.rangeClosed(0, terms.intercept())
        .filter(k -> Terms.clusters(fit.partition(), k) > 1)
        .count();
  }

  long t0 = System.nanoTime();

  void log(String what, FieldFit fit) {
    if (Boolean.getBoolean("dump") && what.startsWith(" ")) {
      StringBuilder d = new StringBuilder("C " + fit.evidence() + " " + step(fit).optimism(fit));
      for (int k = 0; k <= terms.intercept(); k++) {
        int[] l = fit.partition().label()[k];
        Graph g = terms.graph();
        d.append(
            " "
                + Terms.clusters(fit.partition(), k)
                + " "
                + (fit.model().drift(k) == null ? 0 : 1)
                + " "
                + IntStream.range(0, g.edgeCount())
                    .filter(e -> l[g.from()[e]] != l[g.to()[e]])
                    .count());
      }
      System.out.println(d);
    }
    if (!Tune.LOG) {
      return;
    }
    StringBuilder s =
        new StringBuilder(
            String.format(
                "%5d %-10s score %.1f ev %.1f clusters",
                (System.nanoTime() - t0) / 1000000, what, score(fit), fit.evidence()));
    for (int k = 0; k <= terms.intercept(); k++) {
      s.append(" " + Terms.clusters(fit.partition(), k));
    }
    s.append(
        String.format(
            " dof %.0f noise %.2g",
            fit.model().noise().tails().dof(), fit.model().covariance().noise()));
    for (Field f : fit.model().covariance().fields()) {
      s.append(
          String.format(
              " [%d v%.2g r%.2g p%.1f]", f.carrier(), f.variance(), f.range(), f.pivot()));
    }
    for (Hinge h : fit.model().hinges()) {
      s.append(String.format(" h%.1f/%.2g", h.pivot(), h.variance()));
    }
    System.out.println(
        s
            + String.format(
                " st %s",
                fit.model().stiffness().stream().map(v -> String.format("%.2g", v)).toList()));
  }
}
