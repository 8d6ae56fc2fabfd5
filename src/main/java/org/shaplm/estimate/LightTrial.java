package org.shaplm.estimate;

import java.io.Serializable;
import java.util.SplittableRandom;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.GreedyCuts;
import org.shaplm.fusion.PartitionFit;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.SpanningTree;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Smoother;

/**
 * One round of the refined estimator's trials. It carries what the round has learnt, the weights
 * and rho, so that the design is shared only once.
 *
 * @param guide the last round's average, whose jumps the trees avoid; empty for uniform trees
 */
record LightTrial(
    long seed, int round, int cuts, double ridge, double[] weight, double rho, double[][] guide)
    implements TrialRunner.Trial<LightTrial.Design, double[][]> {

  /** What no round changes. */
  record Design(FusionProblem problem, Basis basis) implements Serializable {
    FusionProblem with(double[] weight, double rho) {
      return problem.with(new Smoother(basis, weight, rho));
    }
  }

  @Override
  public double[][] fit(Design design, int index) {
    FusionProblem problem = design.with(weight, rho);
    return fit(problem, PartitionFit.overall(problem), index);
  }

  double[][] fit(FusionProblem problem, PartitionFit overall, int index) {
    SplittableRandom random = Forest.random(seed, round, index);
    Graph graph = problem.graph();
    SpanningTree[] trees = new SpanningTree[problem.covariateCount()];
    for (int k = 0; k < trees.length; k++) {
      trees[k] =
          guide.length == 0
              ? Forest.randomTree(graph, random)
              : Forest.guidedTree(graph, guide[k], random);
    }
    return GreedyCuts.fit(problem, overall, trees, cuts, ridge);
  }
}
