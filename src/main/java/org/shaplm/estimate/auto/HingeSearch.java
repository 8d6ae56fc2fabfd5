package org.shaplm.estimate.auto;

import java.util.List;

/** Finds one slope's {@link Hinge} of highest evidence, the others staying as they are. */
final class HingeSearch {
  /** In standard deviations of the covariate. */
  private static final double FARTHEST = 30;

  private static final double FIRST_STEP = 0.25;
  private static final int EVALUATIONS = 14;

  /** The offsets' variances that are tried, as shares of the response's. */
  private static final List<Double> VARIANCES = List.of(0.003, 0.03, 0.3);

  private final LevelSystem system;
  private final FieldModel model;
  private final int slope;
  private Hinge best;
  private double highest;

  private HingeSearch(LevelSystem system, FieldModel model, int slope) {
    this.system = system;
    this.model = model;
    this.slope = slope;
    best = new Hinge(model.hinges().get(slope).pivot(), 0);
    highest = Double.NEGATIVE_INFINITY;
  }

  /** The system must have offsets. */
  static Hinge best(LevelSystem system, FieldModel model, int slope, double spread) {
    HingeSearch search = new HingeSearch(system, model, slope);
    search.offer(search.best);
    // The step grows while it gains, and otherwise turns round and shrinks.
    double step = FIRST_STEP;
    for (int i = 0; i < EVALUATIONS; i++) {
      double pivot = Math.max(-FARTHEST, Math.min(FARTHEST, search.best.pivot() + step));
      step *= search.offer(new Hinge(pivot, 0)) ? 1.5 : -0.6;
    }
    double pivot = search.best.pivot();
    for (double share : spread > 0 ? VARIANCES : List.<Double>of()) {
      search.offer(new Hinge(pivot, share * spread));
      search.offer(new Hinge(0, share * spread));
    }
    return search.best;
  }

  private boolean offer(Hinge hinge) {
    double height = system.solve(model.with(slope, hinge)).evidence() - hinge.cost();
    boolean better = height > highest;
    if (better) {
      best = hinge;
      highest = height;
    }
    return better;
  }
}
