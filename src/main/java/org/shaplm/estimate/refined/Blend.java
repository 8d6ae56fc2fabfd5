package org.shaplm.estimate.refined;

import static org.shaplm.estimate.refined.RefinedConstants.BLEND_RIDGE;
import static org.shaplm.estimate.refined.RefinedConstants.FOLDS;
import static org.shaplm.estimate.refined.RefinedConstants.GUIDE_FLOOR;
import static org.shaplm.estimate.refined.RefinedConstants.HEDGE_SITES;
import static org.shaplm.estimate.refined.RefinedConstants.SHARE_STEPS;

import java.io.Serializable;
import java.util.List;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.estimate.forest.LightTrial;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.estimate.result.Solution;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.GreedyCuts;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.geometry.Graph;
import org.shaplm.linalg.Dense;
import org.shaplm.spline.Smoother;

/**
 * The slopes that predict: a mixture of one overall slope, the clusters and a plain forest. Real
 * slopes also drift, which a forest's average follows better than any clusters. The shares are
 * those that best predict rows which each part did not see.
 *
 * <p>Let e be the held-out errors of one slope, and u and v what the clusters and the forest take
 * from them. Shares a and b leave {@code |e - a u - b v|^2}, which is {@code a^2 u'u + 2 a b u'v +
 * b^2 v'v - 2 (a e'u + b e'v)} plus a constant. That is minimised over {@code a, b >= 0, a + b <=
 * 1}.
 */
final class Blend {
  private final Design design;
  private final Smoother smoother;
  private final FusionProblem problem;
  private final PartitionFit overall;

  Blend(Design design, Smoother smoother) {
    this.design = design;
    this.smoother = smoother;
    problem = design.problem().with(smoother);
    overall = PartitionFit.overall(problem);
  }

  /** A trial's slopes, and how much closer than one slope they came to the rows left out. */
  private record Bagged(double[][] beta, double[] improvement) implements Serializable {}

  private record BaggedTrial(LightTrial trial, double[] fullWeight, double rho, int[] foldOfSite)
      implements TrialRunner.Trial<LightTrial.Shared, Bagged> {
    @Override
    public Bagged fit(LightTrial.Shared shared, int index) {
      int[] siteOfRow = shared.problem().siteOfRow();
      double[] weight = fullWeight.clone();
      for (int i = 0; i < weight.length; i++) {
        weight[i] *= foldOfSite[siteOfRow[i]] == index % FOLDS ? 0 : 1;
      }
      FusionProblem bag = shared.problem().with(new Smoother(shared.basis(), weight, rho));
      GreedyCuts.Start overall = GreedyCuts.Start.of(bag);
      double[][] beta = trial.fit(bag, overall, index);
      double[] improvement = overall.residual().clone();
      Dense.add(improvement, -1, bag.residual(beta));
      return new Bagged(beta, improvement);
    }
  }

  /** Runs the forest as round {@code round}, and mixes it with the clusters' averaged slopes. */
  Solution.Blended mix(
      BoundaryStep.Result<SplineFit> clustered,
      TrialRunner.Session<LightTrial.Shared> session,
      int round,
      int cuts) {
    long seed = design.options().seed();
    int[] foldOfSite = Forest.deal(design.sites().size(), FOLDS, Forest.random(seed, round, -1));
    LightTrial trial = new LightTrial(seed, round, cuts, BLEND_RIDGE, new double[0][], GUIDE_FLOOR);
    design.journal().lap("blend");
    List<Bagged> trials =
        session.run(
            new BaggedTrial(trial, smoother.weight(), smoother.rho(), foldOfSite),
            design.options().trees());
    design.journal().lap("trials");
    double[] shares =
        shares(
            clustered.mean(),
            clustered.fit().slope().length - problem.covariateCount(),
            trials,
            foldOfSite);
    design.journal().tune("cluster_weight", shares[0]);
    design.journal().tune("forest_weight", shares[1]);
    double[][] forest = Forest.average(trials.stream().map(Bagged::beta).toList());
    double[][] beta = overall.beta();
    for (int k = 0; k < beta.length; k++) {
      Dense.add(beta[k], -shares[0] - shares[1], beta[k]);
      Dense.add(beta[k], shares[0], clustered.mean()[k]);
      Dense.add(beta[k], shares[1], forest[k]);
    }
    double[] psi = smoother.coefficients(problem.partialResidual(beta));
    // A new place lies between sites, so it may be on either side of their boundary. The intercept
    // is fitted first, or it would bend to undo this hedge.
    for (int k = 0; k < beta.length; k++) {
      Dense.add(beta[k], shares[0] / HEDGE_SITES, towardsNeighbours(clustered.mean()[k]));
    }
    return new Solution.Blended(psi, beta);
  }

  /** The shares of the clusters and of the forest that have the least held-out squared error. */
  private double[] shares(
      double[][] clustered, int extraClusters, List<Bagged> trials, int[] foldOfSite) {
    double[] leverage = smoother.leverages();
    double[] error = leftOut(overall.beta(), leverage);
    double[] byClusters = error.clone();
    double[] clusterError = leftOut(clustered, leverage);
    Dense.add(byClusters, -1, clusterError);
    double[] weight = problem.weight();
    double[] byForest = new double[error.length];
    double forestSquares = 0;
    for (int i = 0; i < error.length; i++) {
      double squares = 0;
      int count = 0;
      for (int q = foldOfSite[problem.siteOfRow()[i]]; q < trials.size(); q += FOLDS) {
        double change = trials.get(q).improvement()[i];
        byForest[i] += change;
        squares += change * change;
        count++;
      }
      byForest[i] /= Math.max(1, count);
      // Few trials leave a row out, and their mean is noisier than the whole forest's.
      double spread = count < 2 ? 0 : (squares - count * byForest[i] * byForest[i]) / (count - 1);
      forestSquares +=
          weight[i]
              * (byForest[i] * byForest[i]
                  - spread * (1.0 / Math.max(1, count) - 1.0 / trials.size()));
    }
    double[] gain = {Dense.dot(weight, error, byClusters), Dense.dot(weight, error, byForest)};
    // The clusters were searched for on these very rows, which flatters each by up to 2 log n df.
    double variance = problem.rss(clusterError) / error.length;
    gain[0] -= 2 * variance * extraClusters * StrictMath.log(error.length);
    double clusterSquares = problem.rss(byClusters);
    return best(gain, clusterSquares, Dense.dot(weight, byClusters, byForest), forestSquares);
  }

  private static double[] best(double[] gain, double aa, double ab, double bb) {
    double[] best = {0, 0};
    double lowest = 0;
    for (int i = 0; i <= SHARE_STEPS; i++) {
      for (int j = 0; i + j <= SHARE_STEPS; j++) {
        double a = (double) i / SHARE_STEPS;
        double b = (double) j / SHARE_STEPS;
        double loss = a * a * aa + 2 * a * b * ab + b * b * bb - 2 * (a * gain[0] + b * gain[1]);
        if (loss < lowest - 1e-18) {
          lowest = loss;
          best = new double[] {a, b};
        }
      }
    }
    return best;
  }

  /** Each row's error with the spline refitted without it, and with its neighbours' slopes. */
  private double[] leftOut(double[][] beta, double[] leverage) {
    double[] error = problem.residual(beta);
    for (int i = 0; i < error.length; i++) {
      error[i] /= Math.max(1 - leverage[i], 1e-3);
    }
    for (int k = 0; k < beta.length; k++) {
      double[] pull = towardsNeighbours(beta[k]);
      for (int i = 0; i < error.length; i++) {
        error[i] -= problem.covariates()[k][i] * pull[problem.siteOfRow()[i]];
      }
    }
    return error;
  }

  /** The step from each site's value to its neighbours' mean, weighted by inverse distance. */
  private double[] towardsNeighbours(double[] values) {
    Graph graph = problem.graph();
    double[] step = new double[values.length];
    for (int site = 0; site < values.length; site++) {
      double total = 0;
      for (int q = graph.start()[site]; q < graph.start()[site + 1]; q++) {
        double closeness = 1 / graph.length()[graph.edge()[q]];
        step[site] += closeness * (values[graph.neighbour()[q]] - values[site]);
        total += closeness;
      }
      step[site] /= total;
    }
    return step;
  }
}
