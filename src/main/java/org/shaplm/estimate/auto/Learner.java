package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.DRAWS;
import static org.shaplm.estimate.auto.AutoConstants.DRIFT_RANGE;
import static org.shaplm.estimate.auto.AutoConstants.ENOUGH_GAIN;
import static org.shaplm.estimate.auto.AutoConstants.FIRST_DRIFT;
import static org.shaplm.estimate.auto.AutoConstants.LONG_RANGE;
import static org.shaplm.estimate.auto.AutoConstants.NOISELESS;
import static org.shaplm.estimate.auto.AutoConstants.ROWS_FOR_DETAIL;
import static org.shaplm.estimate.auto.AutoConstants.STEPS;
import static org.shaplm.estimate.auto.AutoConstants.STRETCH_GAIN;
import static org.shaplm.estimate.auto.AutoConstants.WIDE_NEIGHBOURS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.estimate.design.Scale;
import org.shaplm.field.Conditioning;
import org.shaplm.field.Covariance;
import org.shaplm.field.Field;
import org.shaplm.field.FieldRows;
import org.shaplm.field.FisherScoring;
import org.shaplm.field.Matern;
import org.shaplm.field.Stretch;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Domain;
import org.shaplm.model.FieldParts;

/** Learns a model's parameters for a given partition, by its marginal likelihood. */
final class Learner {
  private final Terms terms;
  private final FieldPriors priors;
  private final @Nullable Double rho;

  /** The penalty of the intercept's trend is learnt too, unless {@code rho} fixes it. */
  Learner(Terms terms, @Nullable Double rho) {
    this.terms = terms;
    this.rho = rho;
    priors = new FieldPriors(terms);
  }

  /** The intercept's fields alone, with variances split from what a plain regression leaves. */
  FieldModel start(Conditioning sets, Partition partition) {
    List<Hinge> hinges = Collections.nCopies(terms.intercept(), Hinge.CENTRAL);
    List<Double> stiffness =
        IntStream.rangeClosed(0, terms.intercept()).mapToObj(priors::stiffness).toList();
    FieldModel plain =
        new FieldModel(
            sets,
            new Covariance(terms.spread(), List.of()),
            NoiseModel.start(terms),
            hinges,
            stiffness);
    // Independent rows need no neighbours.
    Conditioning alone = Conditioning.of(terms.space(), terms.problem().siteOfRow(), 0);
    double[] residual = new FieldMetric(terms, plain.with(alone)).fit(partition).residual();
    double[] squares = new double[residual.length];
    double[] steps = new double[residual.length - 1];
    Arrays.setAll(squares, i -> residual[i] * residual[i]);
    Arrays.setAll(
        steps, i -> (residual[i + 1] - residual[i]) * (residual[i + 1] - residual[i]) / 2);
    // The median of a squared normal is 0.455.
    double local = Math.max(Scale.median(steps) / 0.455, 10 * priors.leastVariance());
    double broad = Math.max(Scale.median(squares) / 0.455 - local, local / 2);
    List<Field> fields =
        List.of(
            new Field(
                FieldParts.AMPLITUDE, Matern.ROUGH, (local + broad) / 2, priors.shortRange(), 0),
            new Field(FieldParts.ONES, Matern.SMOOTH, broad / 2, LONG_RANGE, 0));
    return plain.with(new Covariance(0.7 * local, fields));
  }

  /** With a drift for a slope, from which to start. */
  FieldModel withDrift(FieldModel model, int slope) {
    double variance = FIRST_DRIFT * model.covariance().noise();
    return model.plus(
        new Field(FieldParts.FIRST_COVARIATE + slope, Matern.SMOOTH, variance, DRIFT_RANGE, 0));
  }

  FieldFit learn(FieldModel start, Partition partition, int rounds) {
    return learn(new FieldMetric(terms, start).fit(partition), rounds, false);
  }

  FieldFit learn(FieldFit start, int rounds, boolean noise) {
    return learn(start, rounds, noise, Set.of());
  }

  /**
   * Alternates between the mean and the covariance, up to so many times.
   *
   * @param noise whether the outliers, tails and regional scales are learnt again too
   * @param held the carriers whose drifts stay as they are
   */
  FieldFit learn(FieldFit start, int rounds, boolean noise, Set<Integer> held) {
    return learn(start, rounds, noise, held, scoring(start.model()));
  }

  private FieldFit learn(
      FieldFit start, int rounds, boolean noise, Set<Integer> held, FisherScoring scoring) {
    FieldFit fit = start;
    for (int round = 0; round < rounds; round++) {
      fit = tuneTrends(fit, held);
      FieldModel model = noise ? fit.model().with(NoiseModel.of(fit)) : fit.model();
      NoiseModel used = model.noise();
      FieldRows rows =
          new FieldRows(fit.metric().siteOfRow(), terms.carriers(used.amplitude()), used.excess());
      FisherScoring.Result result =
          scoring.climb(
              model.covariance(),
              rows,
              used.share(),
              fit.residualAndDraws(DRAWS),
              priors.of(model.covariance(), held),
              STEPS);
      if (noise || !result.covariance().equals(model.covariance())) {
        fit = new FieldMetric(terms, model.with(result.covariance())).fit(fit.partition());
      }
      if (result.settled()) {
        break;
      }
    }
    return tuneTrends(fit, held);
  }

  /**
   * The last learning. A dozen noisy neighbours leave the fields too weak to predict at their best,
   * so here a sample of the rows has more.
   */
  FieldFit polish(FieldFit fit, @Nullable Domain barrier) {
    if (AutoConstants.neighbours(terms.rows()) == WIDE_NEIGHBOURS) {
      return learn(fit, 1, true);
    }
    int[] siteOfRow = terms.problem().siteOfRow();
    int perLevel = AutoConstants.wideRowsPerLevel(terms.rows());
    Conditioning wide = fit.model().sets().widened(siteOfRow, WIDE_NEIGHBOURS, perLevel);
    wide = barrier == null ? wide : wide.behind(barrier, siteOfRow);
    return learn(fit, 1, true, Set.of(), new FisherScoring(wide, perLevel, ENOUGH_GAIN));
  }

  /**
   * A rough field that leaves next to no noise may be standing in for a smooth one, as between the
   * pixels of an image. Then the short-range field tries the smooth shape.
   */
  FieldFit chooseShape(FieldFit fit) {
    if (!isNoiseless(fit)) {
      return fit;
    }
    FieldModel model = fit.model();
    double typical = typicalError(fit);
    List<Field> fields = new ArrayList<>(model.covariance().fields());
    double range = priors.shortRange();
    double broad = Math.min(fields.get(0).variance() / 4, priors.mostBesideSmooth());
    fields.set(1, new Field(FieldParts.ONES, Matern.SMOOTH, broad, 3 * range, 0));
    fields.set(0, new Field(FieldParts.AMPLITUDE, Matern.SMOOTH, 5 * typical, range / 2, 0));
    FieldFit other = learn(model.with(new Covariance(typical / 4, fields)), fit.partition(), 3);
    return other.evidence() > fit.evidence() ? other : fit;
  }

  boolean isNoiseless(FieldFit fit) {
    return fit.model().covariance().noise() <= NOISELESS * typicalError(fit);
  }

  private double typicalError(FieldFit fit) {
    double[] variance = new double[terms.rows()];
    Arrays.setAll(variance, fit.metric()::leftOutVariance);
    return Scale.median(variance);
  }

  /** The same model under an anisotropy, if the data clearly have one. */
  FieldFit chooseStretch(FieldFit fit) {
    if (terms.rows() < ROWS_FOR_DETAIL) {
      return fit;
    }
    FieldModel model = fit.model();
    Stretch best =
        scoring(model)
            .stretch(
                fit.metric().rows(),
                model.covariance().fields(),
                new double[][] {fit.residual()},
                STRETCH_GAIN * (terms.rows() + 1000));
    return best.equals(Stretch.NONE)
        ? fit
        : learn(
            new FieldMetric(terms, model.with(model.sets().with(best))).fit(fit.partition()),
            2,
            true);
  }

  /** Learns where each clustered slope's lines meet, and with {@code offsets} how closely. */
  FieldFit tuneHinges(FieldFit fit, boolean offsets) {
    Partition partition = fit.partition();
    if (partition.first()[terms.intercept()] == terms.intercept()) {
      return fit;
    }
    LevelSystem system = fit.metric().system(partition, true);
    FieldModel model = fit.model();
    for (int k = 0; k < terms.intercept(); k++) {
      if (Terms.clusters(partition, k) > 1) {
        model = model.with(k, HingeSearch.best(system, model, k, offsets ? terms.spread() : 0));
      }
    }
    return fit.metric().withMean(model).fit(partition);
  }

  private FisherScoring scoring(FieldModel model) {
    return new FisherScoring(model.sets(), AutoConstants.rowsPerLevel(terms.rows()), ENOUGH_GAIN);
  }

  private FieldFit tuneTrends(FieldFit fit, Set<Integer> held) {
    FieldModel model = fit.model();
    for (int term : model.trends()) {
      if (term == terms.intercept() && rho != null) {
        model = model.withStiffness(term, 2 * terms.rows() * rho / model.covariance().noise());
      } else if (!held.contains(FieldParts.FIRST_COVARIATE + term)) {
        FieldModel stiffer = climb(fit.system(), model, term, Math.E);
        model =
            stiffer.stiffness().equals(model.stiffness())
                ? climb(fit.system(), model, term, 1 / Math.E)
                : stiffer;
      }
    }
    return model.stiffness().equals(fit.model().stiffness())
        ? fit
        : new FieldFit(fit.metric().withMean(model), fit.system());
  }

  /** Multiplies a stiffness by a factor for as long as that gains. The prior sees that it ends. */
  private FieldModel climb(LevelSystem system, FieldModel start, int term, double factor) {
    FieldModel best = start;
    double highest = height(system, best, term);
    while (true) {
      FieldModel next = best.withStiffness(term, best.stiffness().get(term) * factor);
      double height = height(system, next, term);
      if (!(height > highest)) {
        return best;
      }
      best = next;
      highest = height;
    }
  }

  private double height(LevelSystem system, FieldModel model, int term) {
    double distance =
        StrictMath.log(model.stiffness().get(term) / priors.stiffness(term))
            / terms.stiffness().spread();
    return system.solve(model).evidence() - distance * distance / 2;
  }
}
