package org.shaplm.estimate.auto;

import java.util.List;
import org.shaplm.estimate.partition.BoundaryRules;

final class AutoConstants {
  static final double OFFSET_COST = Tune.t("offsetCost", 3);
  static final double TREND_VARIANCE = Tune.t("trendVar", 10);
  static final double LEVEL_VARIANCE = Tune.t("levelVar", 0.5);
  static final double FLAT_VARIANCE = 1e4;
  static final double GROSS = 15;
  static final double FIRST_DOF = Tune.t("firstDof", 10);
  static final List<Double> DOF_CHOICES =
      List.of(3.0, 4.0, 6.0, 10.0, 20.0, 50.0).stream()
          .filter(d -> d >= Tune.t("leastDof", 3))
          .toList();
  static final int ROWS_FOR_TAILS = 5000;
  static final int SITES_FOR_REGIONS = (int) Tune.t("sitesRegions", 200);
  static final double CHANCE_MARGIN = Tune.t("chance", 1.3);
  static final double QUIETEST = Tune.t("quietest", 0.1);
  static final int SMOOTHING_PASSES = (int) Tune.t("passes", 8);
  static final double DRIFT_COST = Tune.t("driftCost", 5);
  static final double PLANE_SHARE = Tune.t("planeShare", 0.3);
  static final int DRAWS = 6;
  static final List<Double> CUTS =
      List.of(Tune.t("cuts0", 2.0), Tune.t("cuts1", 1.25), Tune.t("cuts2", 0)).stream()
          .filter(d -> d > 0)
          .toList();
  static final int ROWS_PER_CUT = 5;
  static final double RIDGE = 1;
  static final double GUIDE_FLOOR = 0.1;
  static final double TRIAL_DF = Tune.t("trialDf", 12);
  static final int CYCLES = (int) Tune.t("cycles", 16);
  static final int CYCLES_PER_UPDATE = (int) Tune.t("perUpdate", 4);
  static final double FIRST_PRICE = 0.1;

  private AutoConstants() {}

  static int neighbours(int rows) {
    return (int) (rows <= 300 ? Tune.t("mSmall", 16) : Tune.t("m", 12));
  }

  static BoundaryRules rules(int rows) {
    return new BoundaryRules(
        Tune.t("edge", 0.3),
        Tune.t("walk", 0.1),
        Tune.t("leastStrength", 0.35),
        (int) Tune.t("sweeps", 20),
        8,
        Tune.t("clusterCost", 0.5) * StrictMath.log(Math.max(1000, rows)),
        Tune.t("border", 0.1),
        0.3,
        4,
        400);
  }
}
