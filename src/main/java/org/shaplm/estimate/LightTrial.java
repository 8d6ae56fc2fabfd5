package org.shaplm.estimate;

import java.io.Serializable;
import java.util.SplittableRandom;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.GreedyCuts;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.SpanningTree;
import org.shaplm.spline.Basis;

/**
 * One round of the refined estimator's trials.
 *
 * @param guide the last round's average, whose jumps the trees avoid; empty for uniform trees
 */
record LightTrial(long seed, int round, int cuts, double ridge, double[][] guide)
    implements TrialRunner.Trial<LightTrial.Design, double[][]> {

  /** What all rounds share: the problem under the stiff spline, and its fit with no clusters. */
  record Design(FusionProblem problem, Basis basis, GreedyCuts.Start overall)
      implements Serializable {}

  @Override
  public double[][] fit(Design design, int index) {
    return fit(design.problem(), design.overall(), index);
  }

  double[][] fit(FusionProblem problem, GreedyCuts.Start overall, int index) {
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
