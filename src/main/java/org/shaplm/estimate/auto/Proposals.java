package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.CUTS;
import static org.shaplm.estimate.auto.AutoConstants.GUIDE_FLOOR;
import static org.shaplm.estimate.auto.AutoConstants.RIDGE;
import static org.shaplm.estimate.auto.AutoConstants.ROWS_PER_CUT;
import static org.shaplm.estimate.auto.AutoConstants.TRIAL_DF;

import java.util.Arrays;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.RhoSearch;
import org.shaplm.estimate.forest.AdaptiveFit;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.estimate.forest.LightTrial;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.GreedyCuts;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.FitOptions;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;

/**
 * The forest's part: rounds of light trials and the adaptive fit, which propose too many clusters.
 */
final class Proposals {
  private Proposals() {}

  /** Slopes per term, then site. The smooth fit says which rows are outliers. */
  static double[][] of(Design design, FieldFit smooth, TrialRunner runner) {
    Terms terms = smooth.metric().terms();
    Basis basis = terms.trend().basis();
    FitOptions options = design.options();
    Smoother stiff = stiff(design, basis, smooth);
    FusionProblem problem = terms.problem().with(stiff);
    // The spline holds the constant, so the intercept's overall level is 0.
    PartitionFit overall = PartitionFit.overall(design.problem().with(stiff));
    double[] slope = Arrays.copyOf(overall.slope(), terms.intercept() + 1);
    double[][] average = terms.whole().bySite(slope);
    Forest.Penalty penalty;
    if (options.trees() == 0) {
      penalty = Forest.Penalty.euclidean(terms.graph(), slope.length);
    } else {
      LightTrial.Shared shared =
          new LightTrial.Shared(problem, basis, new GreedyCuts.Start(slope, overall.residual()));
      try (TrialRunner.Session<LightTrial.Shared> session = runner.open(shared)) {
        average = new double[0][];
        for (int round = 0; round < CUTS.size(); round++) {
          int cuts = cuts(terms, CUTS.get(round));
          LightTrial trial =
              new LightTrial(options.seed(), round, cuts, RIDGE, average, GUIDE_FLOOR);
          average = Forest.average(session.run(trial, options.trees()));
        }
      }
      penalty = Forest.Penalty.adaptive(terms.graph(), average);
      design.journal().lap("trials");
    }
    int cuts = cuts(terms, CUTS.get(CUTS.size() - 1));
    return AdaptiveFit.besideIntercept(design, problem, average, penalty, cuts);
  }

  /** Only far outliers lose weight: the full weights would hide the regions yet to be found. */
  private static Smoother stiff(Design design, Basis basis, FieldFit smooth) {
    double[] error = smooth.leftOutErrors();
    double[] weight = design.problem().weight().clone();
    for (int i = 0; i < weight.length; i++) {
      weight[i] *= Math.min(1, 16 * smooth.metric().leftOutVariance(i) / (error[i] * error[i]));
    }
    double df = Math.min(weight.length / 10.0, TRIAL_DF * Math.sqrt(weight.length / 1e3));
    return new Smoother(basis, weight, RhoSearch.rhoFor(df, design.extent().domain().area()));
  }

  private static int cuts(Terms terms, double rate) {
    double varying = terms.allowed().stream().filter(CoefficientKind::jumps).count();
    // The intercept seldom jumps, so it counts for half.
    varying = Math.max(1, varying - 0.5);
    return (int)
        Math.min(
            rate * varying * Math.sqrt(terms.graph().size()), (double) terms.rows() / ROWS_PER_CUT);
  }
}
