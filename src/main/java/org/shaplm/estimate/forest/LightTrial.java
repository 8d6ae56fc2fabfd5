package org.shaplm.estimate.forest;

import java.io.Serializable;
import java.util.SplittableRandom;
import org.shaplm.Internal;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.GreedyCuts;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.SpanningTree;
import org.shaplm.spline.Basis;

/**
 * One round of light trials.
 *
 * @param guide the last round's average, whose jumps the trees avoid; empty for uniform trees
 * @param guideFloor the share of the mean difference that every edge of a guided tree carries
 */
@Internal
public record LightTrial(
    long seed, int round, int cuts, double ridge, double[][] guide, double guideFloor)
    implements TrialRunner.Trial<LightTrial.Shared, double[][]> {

  /** What all rounds share: the problem under the stiff spline, and its fit with no clusters. */
  public record Shared(FusionProblem problem, Basis basis, GreedyCuts.Start overall)
      implements Serializable {}

  @Override
  public double[][] fit(Shared shared, int index) {
    return fit(shared.problem(), shared.overall(), index);
  }

  public double[][] fit(FusionProblem problem, GreedyCuts.Start overall, int index) {
    SplittableRandom random = Forest.random(seed, round, index);
    Graph graph = problem.graph();
    SpanningTree[] trees = new SpanningTree[problem.covariateCount()];
    for (int k = 0; k < trees.length; k++) {
      trees[k] =
          guide.length == 0
              ? Forest.randomTree(graph, random)
              : Forest.guidedTree(graph, guide[k], guideFloor, random);
    }
    return GreedyCuts.fit(problem, overall, trees, cuts, ridge);
  }
}
