package org.shaplm.estimate.pool;

import org.shaplm.estimate.partition.BoundaryRules;

/**
 * The constants of pooling. Variances are shares of the response's within a day, lengths are in the
 * working plane, and costs are in log likelihood. docs/pool.md says on which data they were chosen.
 */
final class PoolConstants {

  /** A coefficient of which nothing is known. */
  static final double FREE_VARIANCE = 100;

  /** Of clusters' levels about their common one: a jump may be as large as the effect itself. */
  static final double LEVEL_VARIANCE = 0.5;

  static final double LEAST_VARIANCE = 1e-6;
  static final double LONGEST_RANGE = 2;

  /** A squared left-out error beyond this marks an outlier. */
  static final double KNEE = 12;

  /** In deviations. Farther out, a value would wreck even the first fit. */
  static final double GROSS = 15;

  /** Steps of Fisher scoring for a day in a pass, and for a map between refits. */
  static final int DAY_STEPS = 4;

  static final int MAP_STEPS = 4;

  /** A covariate is lasting if less than this share of its variance is from day to day. */
  static final double LASTING_SHARE = 0.1;

  /** Fewer stations make no map. */
  static final int LEAST_MAPPED = 8;

  /** The other stations' noise counts for so many days of a station's own. */
  static final double NOISE_DAYS = 10;

  /** No station's variance falls below this share of the median, or it would outvote all others. */
  static final double QUIETEST = 0.25;

  /** A station whose noise has this multiple of the median deviation is called noisy. */
  static final double NOISY = 2;

  /** Neighbours' slopes err together: by about this share of the noise, over so many spacings. */
  static final double ERROR_SHARE = 0.2;

  static final double ERROR_SPACINGS = 1.5;
  static final double ERROR_SPREAD = 1;

  static final double DRIFT_RANGE = 0.2;

  /** The tails of the stations' own slopes. */
  static final double MAP_DOF = 10;

  /** Per edge between clusters, where a field is there to imitate the jump. */
  static final double BORDER_COST_BESIDE_FIELD = 0.2;

  /** For a slope that both drifts and jumps, as a drift can pass for several weak jumps. */
  static final double BOTH_COST = 4;

  /** The multiple of their price that steps on a drift must pay beside the drift alone. */
  static final double CHALLENGE_PRICE = 2;

  /** Clusters that gain this much need not predict better too, as in the daily default. */
  static final double DECISIVE = 60;

  /** What a barrier must gain, as in the daily default. */
  static final double BARRIER_COST = 8;

  /** A shorter run of days says too little to have regions of its own. */
  static final int LEAST_DAYS = 8;

  /** In deviations. The scan only proposes, so it may be wrong now and then. */
  static final double SCAN_THRESHOLD = 4;

  /** What a jump that appears or vanishes must gain over one that grows or fades. */
  static final double ABRUPT = 3;

  /** An abrupt change has shown that much already, so its regions need gain this much less. */
  static final double ABRUPT_CREDIT = 4;

  /** A change is dated among so many days on either side of where it was proposed. */
  static final int DATING_DAYS = 40;

  /** A borrowed covariance is some other day's, so the intervals get heavy tails. */
  static final double BORROWED_DF = 10;

  /** With so many rows, a day needs no help with its weights or its trends. */
  static final int DENSE = 500;

  /** The trends' usual stiffness is learnt from so many days, in so many rounds. */
  static final int DAYS_FOR_TRENDS = 24;

  static final int TREND_ROUNDS = 2;

  /** How far the log of a day's stiffness may then stray from it. */
  static final double STIFFNESS_SPREAD = 0.5;

  private PoolConstants() {}

  /** A day with fewer stations says nothing of the regions, the effects or its own covariance. */
  static int leastStations(int covariates) {
    return 10 + covariates;
  }

  /** With fewer, the other days' covariance and mean surface predict better than the day's own. */
  static int stationsForOwnFit(int covariates) {
    return 25 + covariates;
  }

  /**
   * The noise by which a day's last fit weighs a station. One that differs from its neighbours is
   * not always wrong: observers who read at another hour see other weather, and to discount them
   * bends the map towards the majority. A dense network loses more by that than it gains.
   */
  static double heeded(double noise, int rowsPerDay) {
    return rowsPerDay < DENSE ? StrictMath.cbrt(noise) : 1;
  }

  /** Each piece of the record costs a search, so their number grows no faster than the days. */
  static int mostSpans(int days) {
    return Math.max(8, days / 30);
  }

  /** For a change point, whose day was searched for. */
  static double changeCost(int days) {
    return 3 + StrictMath.log(days);
  }

  /** For a drift's fitted parameters. */
  static double driftCost(int stations) {
    return 1 + Math.max(1, StrictMath.log(stations / 10.0) / 2);
  }

  /** The sampler's prior is the daily default's. */
  static BoundaryRules rules(int sites, double extraCost) {
    double clusterCost = 0.5 * StrictMath.log(Math.max(1000, sites)) - 1 + extraCost;
    return new BoundaryRules(0.3, 0.1, 0.35, 15, 12, clusterCost, 0.1, 0.3, 4, 100);
  }
}
