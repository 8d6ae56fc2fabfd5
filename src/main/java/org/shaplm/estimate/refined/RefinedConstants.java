package org.shaplm.estimate.refined;

import java.util.List;
import org.shaplm.estimate.partition.BoundaryRules;

/**
 * The refined estimator's constants. Users of the first release rely on its numbers, so none may
 * change. docs/accuracy.md says on which layouts and days they were chosen.
 */
final class RefinedConstants {
  /** Cuts per covariate in each round, over the root of the sites, as a boundary's length goes. */
  static final List<Double> CUTS = List.of(2.0, 1.25, 1.0);

  /** The same for the blend's forest, which follows drift as well and so needs more. */
  static final double BLEND_CUTS = 4;

  /** With fewer rows to a cut, a small sample's segments would fit its noise. */
  static final int ROWS_PER_CUT = 5;

  /** In typical rows. Just enough to steady a segment of one site. */
  static final double RIDGE = 1;

  /** Firmer than in the search for clusters: in the blend the slopes themselves are the product. */
  static final double BLEND_RIDGE = 3;

  /** The share of the mean difference on every edge, which keeps guided trees random. */
  static final double GUIDE_FLOOR = 0.1;

  /**
   * The spline's df at 1,000 rows. It stays this stiff until the clusters are sharp: tuned to
   * blurred ones, it would turn flexible and swallow their jumps.
   */
  static final double START_DF = 12;

  /** A scale takes far more rows to learn than a mean does. */
  static final double ROWS_PER_SCALE_DF = 150;

  /** A gross outlier bends the first fit, and loses its hold within so many reweightings. */
  static final int MAX_REWEIGHTINGS = 30;

  /** The t distributions tried. Even the last has tails, so no single row can make a cluster. */
  static final List<Double> DOF_CHOICES = List.of(3.0, 4.0, 6.0, 10.0, 20.0);

  /** More rows than this add nothing to the choice among those. */
  static final int ENOUGH_ROWS = 10_000;

  /** Bounds the root of the local scale about its mean, so that no region is written off. */
  static final double LOCAL_RANGE = 2;

  /** In units of the local scale. Beyond it a residual is an outlier, not an unexplained region. */
  static final double FAR_OUT = 4;

  /**
   * Cycles of sweeps and merges, over which the price rises slowly enough for boundaries to set.
   */
  static final int CYCLES = 24;

  /** Learning the errors and rho costs several cycles' time, and they change slowly. */
  static final int CYCLES_PER_UPDATE = 6;

  /** A true cluster earns little until its boundary is in place. */
  static final double FIRST_PRICE = 0.1;

  /** Each of the blend's trials leaves out one fold, so ten trials leave each site out twice. */
  static final int FOLDS = 5;

  /** The blend's shares go in twentieths, as its loss is flat near the best. */
  static final int SHARE_STEPS = 20;

  /** A new place lies among about three sites, any of which may be across a boundary. */
  static final double HEDGE_SITES = 3;

  /** The Potts prior. Walks measure a boundary's length better than edges, and keep it straight. */
  private static final double EDGE_COST = 0.3;

  private static final double WALK_COST = 0.1;

  /** Under the full prior, a misplaced boundary is too stiff to reach its place. */
  private static final double LEAST_STRENGTH = 0.35;

  /** A boundary moves about one site a sweep, and a refit costs many sweeps. */
  private static final int SWEEPS = 30;

  /** That makes 240 sweeps, enough to tell certainties a few hundredths apart. */
  private static final int AVERAGING_CYCLES = 8;

  /** Times log n, where n counts as at least {@link #FEW_ROWS}: BIC is lax on small samples. */
  private static final double CLUSTER_COST = 0.8;

  private static final int FEW_ROWS = 1000;

  /** Per edge. Less than the sampler charges, as the many nearby boundaries all count in favour. */
  private static final double BORDER_COST = 0.2;

  /** The cheap merge only clears away crumbs; the exact one decides the rest. */
  private static final double ROUGH_SHARE = 0.3;

  /** Fewer rows than this are outliers, not a region. */
  private static final int LEAST_ROWS = 4;

  /** The exact merge is cubic in the clusters, so beyond this many the weakest go first. */
  private static final int MAX_CLUSTERS = 1000;

  private RefinedConstants() {}

  static BoundaryRules rules(int rows) {
    return new BoundaryRules(
        EDGE_COST,
        WALK_COST,
        LEAST_STRENGTH,
        SWEEPS,
        AVERAGING_CYCLES,
        CLUSTER_COST * StrictMath.log(Math.max(FEW_ROWS, rows)),
        BORDER_COST,
        ROUGH_SHARE,
        LEAST_ROWS,
        MAX_CLUSTERS);
  }
}
