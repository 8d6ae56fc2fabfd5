package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.estimate.design.Scale;
import org.shaplm.field.Covariance;
import org.shaplm.field.Field;
import org.shaplm.field.Matern;
import org.shaplm.field.Prior;

/**
 * Each station's lasting effect and noise, on the standardised scale.
 *
 * <p>A station's mean departure over the days is partly the climate of its place, which its
 * neighbours share and a map should show, and partly its own. Kriging the means tells the two
 * apart: the effect is the nugget. The rest stays in the days' intercepts.
 *
 * @param climate the rest of its mean departure
 * @param variance of each effect's error
 * @param doubt the part of that which a prediction at the station feels
 * @param noise as a multiple of the median station's variance
 * @param outlying whether the effect is far beyond the others
 * @param unknown what the effect of a station that was not seen adds to a prediction's variance
 */
record StationEffects(
    double[] effect,
    double[] climate,
    double[] variance,
    double[] doubt,
    double[] noise,
    boolean[] outlying,
    double unknown)
    implements Serializable {
  /** With more periods than so many, the later ones' boundaries are left to the field. */
  private static final int MOST_LEVELS = 200;

  static StationEffects none(int stations) {
    double[] zeros = new double[stations];
    return new StationEffects(
        zeros, zeros, zeros, zeros, Factor.ones(stations), new boolean[stations], 0);
  }

  /** A station's mean departure, which the passes' sums correct. */
  double mean(int station) {
    return effect[station] + climate[station];
  }

  /**
   * With each station's plain mean residual to correct. The sums of a large network leave out far
   * pairs, so they could not find the climate's broad shapes on their own.
   */
  StationEffects startedFrom(EffectSums sums) {
    double[] rest = new double[effect.length];
    Arrays.setAll(rest, s -> sums.count[s] > 0 ? sums.residual[s] / sums.count[s] - effect[s] : 0);
    return new StationEffects(effect, rest, variance, doubt, noise, outlying, unknown);
  }

  /** After a pass that took these effects as given. */
  StationEffects updated(Knowledge known, EffectSums sums) {
    StationSystem.Solution solution = sums.system.solve();
    double[] error = solution.variance()[0];
    int[] seen = IntStream.range(0, effect.length).filter(s -> Double.isFinite(error[s])).toArray();
    if (seen.length < PoolConstants.LEAST_MAPPED) {
      return this;
    }
    double[] mean =
        Arrays.stream(seen).mapToDouble(s -> mean(s) + solution.value()[0][s]).toArray();
    LinearFit fit =
        kriged(known, seen, mean, Arrays.stream(seen).mapToDouble(s -> error[s]).toArray());
    RowCovariance errors = fit.errors();
    double nugget = errors.covariance().noise();
    double[] pull = errors.pull(fit.residual());
    double[] updated = new double[effect.length];
    double[] posterior = new double[effect.length];
    Arrays.fill(posterior, nugget);
    double[] shared = new double[effect.length];
    double[] felt = posterior.clone();
    boolean[] far = new boolean[effect.length];
    double[] rest = fit.residual().clone();
    for (int i = 0; i < seen.length; i++) {
      int s = seen[i];
      double prior = nugget + errors.excess()[i];
      updated[s] = prior * pull[i];
      posterior[s] = Math.max(0, prior - prior * prior * errors.factor().precision(i));
      felt[s] = 1 / (1 / prior + 1 / error[s]);
      far[s] = errors.excess()[i] > 0;
      rest[i] -= updated[s];
      shared[s] = mean[i] - updated[s];
    }
    return new StationEffects(
        updated, shared, posterior, felt, noise, far, hidden(errors, pull, rest));
  }

  /** How much smaller the means' left-out errors are without the effects, as a mean square. */
  private static double hidden(RowCovariance errors, double[] before, double[] rest) {
    double[] after = errors.pull(rest);
    double sum = 0;
    for (int i = 0; i < rest.length; i++) {
      double precision = errors.factor().precision(i);
      double lost = (before[i] * before[i] - after[i] * after[i]) / (precision * precision);
      sum += Math.min(lost, PoolConstants.KNEE * errors.leftOutVariance(i));
    }
    return Math.max(0, sum / rest.length);
  }

  /** One step of Fisher scoring for each station's noise, shrunk towards the others'. */
  StationEffects withNoise(EffectSums sums) {
    double[] updated = new double[noise.length];
    for (int s = 0; s < updated.length; s++) {
      double own = noise[s] * Math.max(0, sums.information[s] + sums.score[s]);
      updated[s] =
          (PoolConstants.NOISE_DAYS + own) / (PoolConstants.NOISE_DAYS + sums.information[s]);
    }
    double median = Scale.median(updated);
    Arrays.setAll(updated, s -> Math.max(PoolConstants.QUIETEST, updated[s] / median));
    return new StationEffects(effect, climate, variance, doubt, updated, outlying, unknown);
  }

  /**
   * The climate has a short field, a long one and the lasting covariates' drifts. Whatever it could
   * not hold would count as the stations' own, and be lost to a new place beside them.
   */
  private static LinearFit kriged(Knowledge known, int[] seen, double[] mean, double[] error) {
    Network network = known.network();
    double[] ones = Factor.ones(seen.length);
    double local = Math.max(Robust.localVariance(mean), PoolConstants.LEAST_VARIANCE);
    double broad = Math.max(Robust.variance(mean) - local, local / 2);
    double spacing = Math.min(0.05, network.spacing());
    List<double[]> carriers = new ArrayList<>(List.of(ones));
    List<Field> fields = new ArrayList<>();
    List<Prior> priors = new ArrayList<>(List.of(variance(local / 2)));
    fields.add(new Field(0, Matern.SMOOTH, broad, 4 * spacing, 0));
    priors.addAll(List.of(variance(broad), range(4 * spacing, 1, 2 * spacing), Prior.FIXED));
    fields.add(new Field(0, Matern.ROUGH, local / 2, spacing, 0));
    priors.addAll(List.of(variance(local / 2), range(spacing, 0.7, spacing / 2), Prior.FIXED));
    for (Covariate covariate : network.covariates()) {
      if (covariate.lasting() && covariate.allowed().drifts()) {
        double range = PoolConstants.DRIFT_RANGE;
        fields.add(new Field(carriers.size(), Matern.SMOOTH, local / 4, range, 0));
        priors.addAll(List.of(variance(local / 4), range(range, 0.7, 2 * spacing), Prior.FIXED));
        carriers.add(Arrays.stream(seen).mapToDouble(s -> covariate.mean()[s]).toArray());
      }
    }
    Covariance start = new Covariance(local / 2, fields);
    RowCovariance.Rows rows =
        RowCovariance.Rows.of(network, seen, carriers.toArray(double[][]::new), ones, error);
    LinearFit fit =
        new LinearFit(
            new RowCovariance(rows, start, RowCovariance.gross(mean)),
            mean,
            explained(known, seen));
    for (int round = 0; round < 3; round++) {
      fit = fit.withOutliers().learnt(priors, 3);
    }
    return fit.withOutliers();
  }

  private static Prior variance(double centre) {
    return Prior.onLog(centre, 2, centre * 1e-4, centre * 1e3);
  }

  private static Prior range(double centre, double spread, double least) {
    return Prior.onLog(centre, spread, least, PoolConstants.LONGEST_RANGE);
  }

  /** What the days' slopes and offsets account for, and so is no station's effect. */
  private static List<Factor> explained(Knowledge known, int[] seen) {
    Network network = known.network();
    double[] ones = Factor.ones(seen.length);
    List<Factor> factors = new ArrayList<>(List.of(Factor.free(ones)));
    for (int k = 0; k < network.slopes(); k++) {
      double[] mean = network.covariates().get(k).mean();
      double[] load = Arrays.stream(seen).mapToDouble(s -> mean[s]).toArray();
      factors.add(new Factor(new int[seen.length], 1, load, PoolConstants.LEVEL_VARIANCE));
      for (List<Regions> period : known.regions()) {
        Regions regions = period.get(k);
        int levels = factors.stream().mapToInt(Factor::levels).sum();
        if (regions.count() > 1 && levels < MOST_LEVELS) {
          int[] level =
              Arrays.stream(seen).map(s -> regions.cluster()[network.site()[s]]).toArray();
          double variance = PoolConstants.LEVEL_VARIANCE / known.regions().size();
          factors.add(new Factor(level, regions.count(), load, variance));
          factors.add(new Factor(level, regions.count(), ones, variance));
        }
      }
    }
    return factors;
  }
}
