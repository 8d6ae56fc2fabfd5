package org.shaplm.estimate.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.shaplm.field.Conditioning;
import org.shaplm.field.Covariance;
import org.shaplm.field.Field;
import org.shaplm.field.FieldRows;
import org.shaplm.field.FisherScoring;
import org.shaplm.field.Matern;
import org.shaplm.field.Prior;
import org.shaplm.field.Stretch;
import org.shaplm.fusion.Partition;
import org.shaplm.model.FieldParts;

/** Learns a model's parameters for a given partition, by its marginal likelihood. */
final class Learner {
  private final Terms terms;
  private final @Nullable Double rho;

  /** The trend's penalty is learnt too, unless {@code rho} fixes it. */
  Learner(Terms terms, @Nullable Double rho) {
    this.terms = terms;
    this.rho = rho;
  }

  /** The intercept's fields alone, with variances split from what a plain regression leaves. */
  FieldModel start(Conditioning sets) {
    double spread = terms.spread();
    List<Hinge> hinges = Collections.nCopies(terms.intercept(), Hinge.CENTRAL);
    NoiseModel noise = NoiseModel.start(terms);
    FieldModel plain =
        new FieldModel(
            sets,
            new Covariance(spread, List.of()),
            noise,
            hinges,
            Collections.nCopies(terms.intercept() + 1, firstStiffness()));
    double[] residual = new FieldMetric(terms, plain).fit(terms.whole()).residual();
    double[] squares = new double[residual.length];
    double[] steps = new double[residual.length - 1];
    Arrays.setAll(squares, i -> residual[i] * residual[i]);
    Arrays.setAll(
        steps, i -> (residual[i + 1] - residual[i]) * (residual[i + 1] - residual[i]) / 2);
    // The median of a squared normal is 0.455.
    double local = Math.max(NoiseModel.median(steps) / 0.455, 10 * leastVariance());
    double broad = Math.max(NoiseModel.median(squares) / 0.455 - local, local / 2);
    List<Field> fields =
        List.of(
            new Field(FieldParts.AMPLITUDE, Matern.ROUGH, (local + broad) / 2, shortRange(), 0),
            new Field(FieldParts.ONES, Matern.SMOOTH, broad / 2, longRange(), 0));
    if (Tune.t("long", 1) == 0) {
      fields = fields.subList(0, 1);
    }
    return plain.with(new Covariance(0.7 * local, fields));
  }

  /** At which the broadest curved shape has a tenth of the response's deviation. */
  private double firstStiffness() {
    return 100 / (terms.spread() * terms.trend().leastRoughness());
  }

  /** A field for a slope, from which to start. */
  Field drift(int slope, double variance) {
    return new Field(
        FieldParts.FIRST_COVARIATE + slope,
        Matern.SMOOTH,
        Math.max(variance, 10 * leastVariance()),
        driftRange(),
        0);
  }

  private double shortRange() {
    return Math.min(Tune.t("shortMax", 0.3), Tune.t("shortRange", 10) * terms.spacing());
  }

  private double longRange() {
    return Tune.t("longRange", 0.1);
  }

  private double driftRange() {
    return Tune.t("driftRange", 0.1);
  }

  /** Without noise, what the fields miss of a smooth surface would pass for clusters. */
  private double leastVariance() {
    return 1e-6 * terms.spread();
  }

  /** Alternates between the mean, the covariance and the outliers, up to so many times. */
  FieldFit learn(FieldModel start, Partition partition, int rounds) {
    return learn(new FieldMetric(terms, start).fit(partition), rounds, false);
  }

  /** With {@code regions}, the noise's regional scale and tails are learnt again too. */
  FieldFit learn(FieldFit start, int rounds, boolean regions) {
    return learn(start, rounds, regions, field -> false);
  }

  /** Leaves some fields as they are. */
  FieldFit learn(FieldFit start, int rounds, boolean regions, Predicate<Field> held) {
    FieldFit fit = start;
    FisherScoring scoring = scoring(start.model());
    for (int round = 0; round < rounds; round++) {
      fit = tuneTrends(fit, held);
      FieldModel model = fit.model();
      NoiseModel noise = regions ? NoiseModel.of(fit) : model.noise();
      FieldRows rows =
          new FieldRows(
              fit.metric().siteOfRow(), terms.carriers(noise.amplitude()), noise.excess());
      FisherScoring.Result result =
          scoring.climb(
              model.covariance(),
              rows,
              noise.share(),
              fit.residualAndDraws(AutoConstants.DRAWS),
              priors(model.covariance(), held),
              (int) Tune.t("steps", 3));
      fit =
          new FieldMetric(terms, model.with(noise).with(result.covariance())).fit(fit.partition());
      if (result.settled()) {
        break;
      }
    }
    return tuneTrends(fit, held);
  }

  /** The same model under the anisotropy that fits best. */
  FieldFit stretch(FieldFit fit) {
    FieldModel model = fit.model();
    Stretch best =
        scoring(model)
            .stretch(
                fit.metric().rows(),
                model.covariance().fields(),
                fit.residualAndDraws(AutoConstants.DRAWS),
                Tune.t("stretchS", 0.25));
    return new FieldMetric(terms, model.with(model.sets().with(best))).fit(fit.partition());
  }

  private FisherScoring scoring(FieldModel model) {
    return new FisherScoring(
        model.sets(),
        Math.max((int) Tune.t("perLevel", 600), terms.rows() / 50),
        Tune.t("enough", 0.1));
  }

  private List<Prior> priors(Covariance covariance, Predicate<Field> held) {
    double spread = terms.spread();
    double least = leastVariance();
    double most = 1e3 * spread;
    List<Prior> priors =
        new ArrayList<>(
            List.of(Prior.onLog(Tune.t("noiseC", 0.1) * spread, Tune.t("noiseS", 2), least, most)));
    for (Field field : covariance.fields()) {
      if (held.test(field)) {
        priors.addAll(Collections.nCopies(3, Prior.FIXED));
        continue;
      }
      boolean slope = field.carrier() >= FieldParts.FIRST_COVARIATE;
      double range =
          slope
              ? driftRange()
              : field.carrier() == FieldParts.AMPLITUDE ? shortRange() : longRange();
      priors.add(
          Prior.onLog(
              (slope ? Tune.t("driftC", 0.002) : Tune.t("fieldC", 0.05)) * spread,
              Tune.t("varS", 2.5),
              least / 100,
              most));
      priors.add(
          Prior.onLog(
              range, Tune.t("rangeS", 1), Math.min(range, (slope ? 2 : 0.5) * terms.spacing()), 2));
      priors.add(
          slope && Tune.t("pivotS", 1) > 0
              ? new Prior(0, Tune.t("pivotS", 1), -20, 20)
              : Prior.FIXED);
    }
    return priors;
  }

  /** The stiffness at which the trend has the user's rho, for this noise. */
  double stiffness(double penalty, FieldModel model) {
    return 2 * terms.rows() * penalty / model.covariance().noise();
  }

  /** Walks uphill in steps of log stiffness, while a step gains enough to matter. */
  private FieldFit tuneTrends(FieldFit fit, Predicate<Field> held) {
    FieldModel model = fit.model();
    for (int term : model.trends()) {
      Field drift = model.drift(term);
      if (term == terms.intercept() && rho != null) {
        model = model.withStiffness(term, stiffness(rho, model));
      } else if (drift == null || !held.test(drift)) {
        model = tuneTrend(fit.system(), model, term);
      }
    }
    return model.stiffness().equals(fit.model().stiffness())
        ? fit
        : new FieldFit(fit.metric().withMean(model), fit.system());
  }

  private FieldModel tuneTrend(LevelSystem system, FieldModel start, int term) {
    FieldModel model = start;
    double highest = height(system, model, term);
    for (double factor : new double[] {Math.E, 1 / Math.E}) {
      for (int step = 0; step < 12; step++) {
        FieldModel next = model.withStiffness(term, model.stiffness().get(term) * factor);
        double height = height(system, next, term);
        if (!(height > highest)) {
          break;
        }
        model = next;
        highest = height;
      }
      if (!model.stiffness().equals(start.stiffness())) {
        break;
      }
    }
    return model;
  }

  /** The weak prior keeps a stiffness from straying to where the evidence is flat. */
  private double height(LevelSystem system, FieldModel model, int term) {
    double distance =
        StrictMath.log(model.stiffness().get(term) / firstStiffness()) / Tune.t("stiffS", 4);
    return system.solve(model).evidence() - distance * distance / 2;
  }

  /** Learns where each clustered slope's lines meet, and how closely. */
  FieldFit tuneHinges(FieldFit fit) {
    return tuneHinges(fit, true);
  }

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
}
