package org.shaplm.estimate.auto;

import java.util.List;
import org.shaplm.estimate.partition.BoundaryRules;

/**
 * The auto preset's constants. Variances are shares of the response's, lengths are in the working
 * plane, and costs are in log likelihood. docs/accuracy.md says on which data they were chosen.
 */
final class AutoConstants {
  /** The trend's shapes go up to this degree. More would cost time, and the fields do the rest. */
  static final int TREND_DEGREE = 4;

  /** Loose enough to keep the shapes, and stiff enough to let them part at a bay. */
  static final double SHAPE_DF = 30;

  /** Keeps a shape's weight finite where the roughness penalty does not. */
  static final double TREND_VARIANCE = 10;

  /**
   * A drift's plane has this share of the least curved shape's penalty: broad drifts are likelier.
   */
  static final double PLANE_SHARE = 0.3;

  /** Of clusters' levels about their common one: a jump may be as large as the effect itself. */
  static final double LEVEL_VARIANCE = 0.5;

  /** Of that common level, on the standardised scale. It shrinks nothing. */
  static final double FLAT_VARIANCE = 1e4;

  /** Without noise, what the fields miss of a smooth surface would pass for clusters. */
  static final double LEAST_VARIANCE = 1e-6;

  /** The priors' centres. Only small samples feel them. */
  static final double NOISE_CENTRE = 0.1;

  static final double FIELD_CENTRE = 0.05;
  static final double DRIFT_CENTRE = 0.002;
  static final double SHORT_RANGE_SPACINGS = 5;
  static final double LONGEST_SHORT_RANGE = 0.3;
  static final double LONG_RANGE = 0.2;
  static final double DRIFT_RANGE = 0.25;

  /** The priors' deviations, on the log scale but for the pivot's. */
  static final double NOISE_SPREAD = 1.5;

  static final double VARIANCE_SPREAD = 2;
  static final double RANGE_SPREAD = 0.7;
  static final double STIFFNESS_SPREAD = 4;
  static final double PIVOT_SPREAD = 1;

  /** A longer range is a trend, which the spline has. */
  static final double LONGEST_RANGE = 2;

  /** With fewer rows, a drift's pivot and the fields' stretch are noise, and spoil predictions. */
  static final int ROWS_FOR_DETAIL = 500;

  /** What a stretch must gain for each row. A lesser one draws streaks and predicts no better. */
  static final double STRETCH_GAIN = 0.01;

  /** Noise under this share of the left-out variance is the mark of an image, not of stations. */
  static final double NOISELESS = 0.25;

  /**
   * The most variance of an image's long field, from so many rows up. A pixel's neighbours leave it
   * all but blind to the level, so errors that lean to one side shift the fitted level, the more so
   * the stronger that field. The field then grows to hold the shift, and the two run away together.
   */
  static final double IMAGE_LONG_VARIANCE = 0.25;

  static final int ROWS_FOR_IMAGE = 2000;

  /** A new drift's field starts at this share of the noise, and leaves the rest to its trend. */
  static final double FIRST_DRIFT = 0.05;

  /** Draws that stand for the fitted mean's error in the restricted likelihood. */
  static final int DRAWS = 6;

  /** A row's neighbours in a small network, and in the last learning of a large one. */
  static final int WIDE_NEIGHBOURS = 24;

  /** Rounds of learning for the fields that the clusters must beat. */
  static final int ROUNDS_BEFORE_SEARCH = 3;

  /** Steps of Fisher scoring between refits of the mean, and the gain at which they stop. */
  static final int STEPS = 3;

  static final double ENOUGH_GAIN = 0.1;

  /** In deviations of the response. Farther out, a row would wreck even the first fit. */
  static final double GROSS = 15;

  /** The t distributions tried for the boundary sweeps, and the one that stands in at first. */
  static final List<Double> DOF_CHOICES = List.of(3.0, 4.0, 6.0, 10.0, 20.0, 50.0);

  static final double FIRST_DOF = 10;

  /** More rows than this add nothing to the choice among those. */
  static final int ROWS_FOR_TAILS = 5000;

  /** A regional scale is a mean over about 60 sites, so it takes several times that many. */
  static final int SITES_FOR_REGIONS = 200;

  static final int SMOOTHING_PASSES = 8;

  /** A regional pattern counts only for what it has beyond this many times chance. */
  static final double CHANCE_MARGIN = 1.3;

  /** No region's variance falls below this share of the mean, or it would outvote all others. */
  static final double QUIETEST = 0.1;

  /** Cuts per term in each round of trials, over the root of the sites. */
  static final List<Double> CUTS = List.of(2.0, 1.25);

  /** These three are the refined preset's, for the same reasons. */
  static final int ROWS_PER_CUT = 5;

  static final double RIDGE = 1;
  static final double GUIDE_FLOOR = 0.1;

  /** The trials' spline at 1,000 rows: a flexible one would swallow blurred jumps. */
  static final double TRIAL_DF = 12;

  /** The price of a cluster rises from the first over these stages, each ending in new learning. */
  static final double FIRST_PRICE = 0.1;

  static final int STAGES = 4;
  static final int CYCLES_PER_STAGE = 4;

  /**
   * Until this stage a slope's clusters have no offsets, or they would take the intercept's jumps.
   */
  static final int STAGE_FOR_OFFSETS = 2;

  /**
   * From this stage on, clusters beside a strong field are challenged, at this multiple of the
   * price.
   */
  static final int STAGE_FOR_CHALLENGE = 1;

  static final double CHALLENGE_PRICE = 2;

  /**
   * While the first boundaries form, a drift's field is this weak and long, and swallows no jump.
   */
  static final double HELD_DRIFT = 0.03;

  static final double HELD_RANGE = 0.15;

  /** A split's boundary is drawn from residuals smoothed over about four spacings. */
  static final int SPLIT_PASSES = 30;

  /**
   * A whole jump needs less smoothing, and a trend so much stiffer that it cannot take part of it.
   */
  static final int REDRAW_PASSES = 4;

  static final double REDRAW_STIFFNESS = 10;

  /**
   * Such a boundary is a better guess than the forest's first, so it starts at this share of the
   * price.
   */
  static final double SPLIT_PRICE = 0.3;

  /** What it must gain. Two runs of the sampler on the same clusters score about so far apart. */
  static final double SPLIT_MARGIN = 2;

  /** Per edge between clusters. It pays for the search of the boundary's course. */
  static final double BORDER_COST = 0.1;

  /**
   * The same beside a strong field. Vecchia's likelihood undervalues such a field, and steps along
   * its steepest parts would collect the difference.
   */
  static final double BORDER_COST_BESIDE_FIELD = 0.25;

  /** A field is strong if its variance exceeds this share of the noise's. */
  static final double STRONG_FIELD = 0.1;

  /** For a slope that both drifts and jumps, as a drift can pass for several weak jumps. */
  static final double BOTH_COST = 7.5;

  /** For offsets along a slope's boundaries, whose variance was searched for. */
  static final double OFFSET_COST = 3;

  /**
   * What a barrier must gain. The fields were learnt under it, and a needless one predicts worse.
   */
  static final double BARRIER_COST = 8;

  /** A rival that trails by this much before its parameters are learnt will not catch up. */
  static final double HOPELESS = 30;

  /**
   * Clusters that gain this much need not predict better too. With little noise, doubt about a new
   * place's side is most of the error, and a true jump then predicts no better than a steep drift.
   */
  static final double DECISIVE = 60;

  /** Two covariates whose whitened correlation is less do not take each other's jumps. */
  static final double CONFUSABLE = 0.3;

  /** What a constant slope must gain by the other's boundaries, beyond its clusters' cost. */
  static final double SHARING_MARGIN = 3;

  /** Two clusters with a shared boundary that gain less than this share of their cost are one. */
  static final double SHARING_PRICE = 0.3;

  /** On a drift's posterior variance, which takes the fields' learnt parameters as known. */
  static final double DRIFT_INFLATION = 1.15;

  /** The same beside jumps, which take part of the drift and leave its field too weak. */
  static final double BOTH_INFLATION = 1.35;

  /** In log odds, for a model that a clustered slope dropped: where jumps are, more may hide. */
  static final double BENEFIT_OF_DOUBT = 1;

  /** On the square of a dropped model's shift: its shrunken trend shows only part of a jump. */
  static final double UNSHRUNK = 3;

  /** With so many rows and no search, the last learning does a second round's work. */
  static final int ROWS_FOR_ONE_ROUND = 2000;

  /** Beyond so many sites the kinds and clusters are sought on a thinned network. */
  static final int SITES_SEARCHED = 1 << 17;

  private AutoConstants() {}

  /** A small network can afford more neighbours. */
  static int neighbours(int rows) {
    return rows <= 300 ? WIDE_NEIGHBOURS : 12;
  }

  /** The rows of each level of the coarse-to-fine order from which parameters are learnt. */
  static int rowsPerLevel(int rows) {
    return Math.max(400, rows / 50);
  }

  /** The same for the last learning, in which a row costs more. */
  static int wideRowsPerLevel(int rows) {
    return Math.max(300, rows / 100);
  }

  /** For each of so many drifts, the knots at which its errors are worked out. */
  static int knots(int sites, int drifts) {
    return Math.min((sites + 3) / 4, Math.max(32, Math.min(80, 400 / drifts)));
  }

  /** A squared left-out error beyond this marks an outlier. Few rows tell less surely which do. */
  static double knee(int rows) {
    return 9 * (1 + 100.0 / rows);
  }

  /** For a drift's fitted parameters. It rises with the rows, so that a null drift is dropped. */
  static double driftCost(int rows) {
    return Math.max(1, StrictMath.log(rows / 10.0) / 2);
  }

  /**
   * The sampler's prior is the refined preset's. A cluster costs less than there, as the evidence
   * already charges for its level; on a thin network it costs more, as its boundary is a guess.
   */
  static BoundaryRules rules(int rows) {
    double clusterCost = 0.5 * StrictMath.log(Math.max(1000, rows)) + 1000.0 / Math.max(60, rows);
    return new BoundaryRules(
        0.3, 0.1, 0.35, rows <= 3000 ? 30 : 16, 8, clusterCost, BORDER_COST, 0.3, 4, 400);
  }
}
