package org.shaplm.fusion;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.shaplm.Internal;
import org.shaplm.geometry.SpanningTree;

/**
 * A light trial: cuts a fixed number of tree edges, and leaves the segments all but unshrunk. Each
 * pass finds the best cut of every segment, takes the best of those, and refits all slopes with the
 * intercept. The cuts grow geometrically, so the cost is O(np log cuts).
 */
@Internal
public final class GreedyCuts {
  /** The share by which a pass multiplies the segments. */
  private static final double GROWTH = 0.4;

  private static final int MAX_ITERATIONS = 8;

  /** A refit ends when an iteration adds less than this share of what the new cuts gained. */
  private static final double ENOUGH_GAIN = 0.03;

  /** The fit with one slope per covariate. */
  public record Start(double[] slope, double[] residual) implements Serializable {
    public static Start of(FusionProblem problem) {
      PartitionFit fit = PartitionFit.overall(problem);
      return new Start(fit.slope(), fit.residual());
    }
  }

  private record Split(int covariate, int position, int segment, double gain) {}

  private final FusionProblem problem;
  private final double ridge;
  private final TreeColumns[] columns;
  private final int[][] segment;
  private final int[][] segmentOfRow;
  private final double[][] nodeMass;
  private final double[] pull;
  private final double[] mass;
  private final double[] residual;
  private final List<Split> tops = new ArrayList<>();
  private double[] shift;

  private GreedyCuts(FusionProblem problem, SpanningTree[] trees, double[] residual, double ridge) {
    this.problem = problem;
    this.ridge = ridge;
    this.residual = residual;
    int p = trees.length;
    int sites = problem.graph().size();
    columns = new TreeColumns[p];
    segment = new int[p][sites];
    segmentOfRow = new int[p][problem.rows()];
    nodeMass = new double[p][sites];
    pull = new double[sites];
    mass = new double[sites];
    shift = new double[p];
    for (int k = 0; k < p; k++) {
      columns[k] = new TreeColumns(trees[k], problem.covariates()[k], problem.siteOfRow());
      columns[k].nodeSums(problem.weight(), columns[k].x, nodeMass[k]);
      tops.add(new Split(k, 0, k, 0));
    }
    index();
  }

  /**
   * Returns the slopes per covariate, then site, starting from the fit with no clusters.
   *
   * @param ridge pulls each segment towards the overall slope, with the weight of so many typical
   *     rows
   */
  public static double[][] fit(
      FusionProblem problem, Start overall, SpanningTree[] trees, int cuts, double ridge) {
    GreedyCuts trial = new GreedyCuts(problem, trees, overall.residual().clone(), ridge);
    int left = cuts;
    while (left > 0) {
      int made = trial.pass(left);
      left = made == 0 ? 0 : left - made;
    }
    double[][] beta = new double[trees.length][];
    for (int k = 0; k < beta.length; k++) {
      double base = overall.slope()[k];
      double[] slope = Arrays.stream(trial.shift).map(s -> base + s).toArray();
      beta[k] = trial.columns[k].bySite(trial.segment[k], slope);
    }
    return beta;
  }

  private int pass(int allowed) {
    List<Split> splits = new ArrayList<>();
    for (int k = 0; k < columns.length; k++) {
      if (!problem.global()[k]) {
        addBestSplits(k, splits);
      }
    }
    splits.sort(Comparator.comparingDouble(split -> -split.gain()));
    int taken = Math.min(Math.min(allowed, splits.size()), (int) Math.ceil(GROWTH * tops.size()));
    if (taken > 0) {
      shift = Arrays.copyOf(shift, tops.size() + taken);
      double gain = 0;
      for (Split split : splits.subList(0, taken)) {
        shift[tops.size()] = shift[split.segment()];
        tops.add(split);
        gain += split.gain();
      }
      index();
      new SlopeRefit(problem, segmentOfRow)
          .improve(shift, residual, ridge, ENOUGH_GAIN * gain, MAX_ITERATIONS);
    }
    return taken;
  }

  /** The gain is the fall in the sum of squares if only the two new parts were refitted. */
  private void addBestSplits(int k, List<Split> splits) {
    int[] parent = columns[k].parent;
    int[] of = segment[k];
    columns[k].nodeSums(problem.weight(), residual, pull);
    System.arraycopy(nodeMass[k], 0, mass, 0, mass.length);
    for (int position = parent.length - 1; position > 0; position--) {
      if (of[parent[position]] == of[position]) {
        pull[parent[position]] += pull[position];
        mass[parent[position]] += mass[position];
      }
    }
    double[] wholePull = new double[tops.size()];
    double[] wholeMass = new double[tops.size()];
    double[] gain = new double[tops.size()];
    int[] best = new int[tops.size()];
    for (int position = 0; position < parent.length; position++) {
      int j = of[position];
      if (position == 0 || of[parent[position]] != j) {
        wholePull[j] = pull[position];
        wholeMass[j] = mass[position];
        continue;
      }
      double rest = wholePull[j] - pull[position];
      double candidate =
          pull[position] * pull[position] / (mass[position] + ridge)
              + rest * rest / (wholeMass[j] - mass[position] + ridge)
              - wholePull[j] * wholePull[j] / (wholeMass[j] + ridge);
      if (candidate > gain[j]) {
        gain[j] = candidate;
        best[j] = position;
      }
    }
    for (int j = 0; j < best.length; j++) {
      if (best[j] > 0) {
        splits.add(new Split(k, best[j], j, gain[j]));
      }
    }
  }

  private void index() {
    for (int[] ofNode : segment) {
      Arrays.fill(ofNode, -1);
    }
    for (int j = 0; j < tops.size(); j++) {
      segment[tops.get(j).covariate()][tops.get(j).position()] = j;
    }
    for (int k = 0; k < columns.length; k++) {
      columns[k].inherit(segment[k], segmentOfRow[k]);
    }
  }
}
