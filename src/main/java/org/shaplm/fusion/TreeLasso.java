package org.shaplm.fusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.shaplm.Internal;
import org.shaplm.geometry.SpanningTree;
import org.shaplm.linalg.Dense;

/**
 * Minimises a {@link FusionProblem} plus {@code lambda sum_k sum_(i,j) c_ij |beta_k(i) -
 * beta_k(j)|} over one spanning tree per covariate.
 *
 * <p>This is an active-set method. The cut edges divide the trees into segments. Each iteration
 * cuts the edge that most violates the optimality conditions in every segment at once, and takes a
 * {@link SignedStep}. It ends only when the true gradient meets the conditions on every edge. Each
 * solve starts from the last, so walk down a path of lambdas. Not safe for several threads.
 */
@Internal
public final class TreeLasso {
  private static final double TOLERANCE = 1e-7;
  private static final int MAX_ITERATIONS = 5000;

  /** A new factor costs about as much as this many solves. */
  private static final int SOLVES_PER_FACTOR = 16;

  private static final Comparator<Cut> PREORDER =
      Comparator.comparingLong(cut -> (long) cut.covariate << Integer.SIZE | cut.position);

  /** The top of a segment: a cut edge, or a root, whose sign is 0. */
  private static final class Cut {
    final int covariate;
    final int position;
    final int sign;
    final double[] whitened;
    double slope;
    boolean untried = true;

    Cut(int covariate, int position, int sign, double[] whitened, double slope) {
      this.covariate = covariate;
      this.position = position;
      this.sign = sign;
      this.whitened = whitened;
      this.slope = slope;
    }
  }

  private final FusionProblem problem;
  private final TreeColumns[] columns;
  private final SubtreeSmooths[] smooths;
  private final double[][] cost;
  private final double[][] gradient;
  private final int[][] segment;
  private final int[][] segmentOfRow;
  private final double[] whitenedResponse;
  private final double[] residual;
  private final double rounding;
  private final double lambdaMax;
  private List<Cut> cuts = new ArrayList<>();
  private int[] above = new int[0];

  /**
   * Starts with no cut.
   *
   * @param costs c per covariate, then graph edge; an infinite cost keeps an edge fused
   */
  public TreeLasso(FusionProblem problem, SpanningTree[] trees, double[][] costs) {
    this.problem = problem;
    int p = problem.covariateCount();
    int sites = problem.graph().size();
    columns = new TreeColumns[p];
    cost = new double[p][sites];
    gradient = new double[p][sites];
    segment = new int[p][sites];
    segmentOfRow = new int[p][problem.rows()];
    for (int k = 0; k < p; k++) {
      columns[k] = new TreeColumns(trees[k], problem.covariates()[k], problem.siteOfRow());
      for (int position = 1; position < sites; position++) {
        cost[k][position] =
            problem.global()[k] ? Double.POSITIVE_INFINITY : costs[k][trees[k].edge()[position]];
      }
    }
    smooths = new SubtreeSmooths[p];
    Arrays.setAll(smooths, k -> new SubtreeSmooths(problem.intercept(), columns[k]));
    whitenedResponse = problem.intercept().whitened(problem.response());
    residual = new double[problem.rows()];
    double largest = 0;
    for (int k = 0; k < p; k++) {
      cuts.add(new Cut(k, 0, 0, smooths[k].of(0), 0));
      largest = Math.max(largest, problem.rss(columns[k].x));
    }
    rounding = 1e-11 * Math.sqrt(largest * problem.rss(problem.response()));
    index();
    refresh();
    // The second step removes the bias of the system's ridge.
    step(0);
    step(0);
    lambdaMax = steepest() / problem.rows();
  }

  /** The least lambda at which no edge is cut; 0 if there is nothing left to explain. */
  public double lambdaMax() {
    return lambdaMax;
  }

  /** Solves at a positive lambda, and says whether the optimality conditions were met. */
  public boolean solve(double lambda) {
    double level = lambda * problem.rows();
    boolean arrived = true;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      if (arrived && !addViolators(level) && isStationary(level)) {
        return true;
      }
      arrived = step(level);
    }
    return false;
  }

  /** The slopes per covariate, then site. They are exactly equal across an uncut edge. */
  public double[][] beta() {
    double[] slope = slopes();
    double[][] beta = new double[columns.length][];
    Arrays.setAll(beta, k -> columns[k].bySite(segment[k], slope));
    return beta;
  }

  public int cutCount() {
    return cuts.size() - columns.length;
  }

  /** The weighted residual sum of squares. */
  public double rss() {
    return problem.rss(residual);
  }

  private double steepest() {
    double steepest = 0;
    for (int k = 0; k < columns.length; k++) {
      for (int position = 1; position < cost[k].length; position++) {
        if (Math.abs(gradient[k][position]) > rounding) {
          steepest = Math.max(steepest, Math.abs(gradient[k][position]) / cost[k][position]);
        }
      }
    }
    return steepest;
  }

  private double excess(Cut cut, double level) {
    return gradient[cut.covariate][cut.position]
        - level * cut.sign * cost[cut.covariate][cut.position];
  }

  private boolean isStationary(double level) {
    for (Cut cut : cuts) {
      double bound = level * (cut.sign == 0 ? 1 : cost[cut.covariate][cut.position]);
      if (Math.abs(excess(cut, level)) > TOLERANCE * bound + rounding) {
        return false;
      }
    }
    return true;
  }

  private boolean addViolators(double level) {
    int count = cuts.size();
    int[] worst = new int[count];
    double[] ratio = new double[count];
    double bound = level * (1 + TOLERANCE);
    for (int k = 0; k < columns.length; k++) {
      double[] pull = gradient[k];
      double[] price = cost[k];
      for (int position = 1; position < pull.length; position++) {
        if (Math.abs(pull[position]) > bound * price[position] + rounding) {
          int j = segment[k][position];
          double violation = Math.abs(pull[position]) / price[position];
          if (violation > ratio[j] && cuts.get(j).position != position) {
            ratio[j] = violation;
            worst[j] = position;
          }
        }
      }
    }
    for (int j = 0; j < count; j++) {
      if (worst[j] > 0) {
        int k = cuts.get(j).covariate;
        int sign = gradient[k][worst[j]] > 0 ? 1 : -1;
        cuts.add(new Cut(k, worst[j], sign, smooths[k].of(worst[j]), cuts.get(j).slope));
      }
    }
    if (cuts.size() == count) {
      return false;
    }
    cuts.sort(PREORDER);
    index();
    return true;
  }

  /** Numbers the segments in the order of their cuts. */
  private void index() {
    for (int[] ofNode : segment) {
      Arrays.fill(ofNode, -1);
    }
    for (int j = 0; j < cuts.size(); j++) {
      segment[cuts.get(j).covariate][cuts.get(j).position] = j;
    }
    for (int k = 0; k < columns.length; k++) {
      columns[k].inherit(segment[k], segmentOfRow[k]);
    }
    above = new int[cuts.size()];
    for (int j = 0; j < above.length; j++) {
      Cut cut = cuts.get(j);
      above[j] =
          cut.sign == 0 ? -1 : segment[cut.covariate][columns[cut.covariate].parent[cut.position]];
    }
  }

  private boolean step(double level) {
    SignedStep step = newton(level);
    // New cuts that start the wrong way are cheaper to drop together than one by one.
    while (true) {
      List<Cut> kept = new ArrayList<>(cuts.size());
      for (int j = 0; j < cuts.size(); j++) {
        if (!cuts.get(j).untried || !step.shrinks(j)) {
          kept.add(cuts.get(j));
        }
      }
      if (cuts.size() - kept.size() <= SOLVES_PER_FACTOR) {
        break;
      }
      keep(kept);
      step = newton(level);
    }
    double[] slope = slopes();
    boolean arrived = step.take(slope, 4 * SOLVES_PER_FACTOR);
    List<Cut> kept = new ArrayList<>(cuts.size());
    for (int j = 0; j < slope.length; j++) {
      Cut cut = cuts.get(j);
      cut.slope = slope[j];
      cut.untried = false;
      if (!step.isTied(j)) {
        kept.add(cut);
      }
    }
    keep(kept);
    refresh();
    return arrived;
  }

  private void keep(List<Cut> kept) {
    if (kept.size() < cuts.size()) {
      cuts = kept;
      index();
    }
  }

  private SignedStep newton(double level) {
    int count = cuts.size();
    double[][] whitened = new double[count][];
    double[] descent = new double[count];
    int[] sign = new int[count];
    for (int j = 0; j < count; j++) {
      Cut cut = cuts.get(j);
      whitened[j] = cut.whitened.clone();
      descent[j] = excess(cut, level);
      sign[j] = cut.sign;
      if (above[j] >= 0) {
        Dense.add(whitened[above[j]], -1, cut.whitened);
        descent[above[j]] -= descent[j];
      }
    }
    return new SignedStep(new SegmentSystem(problem, segmentOfRow, whitened), above, sign, descent);
  }

  private double[] slopes() {
    double[] slope = new double[cuts.size()];
    for (int j = 0; j < slope.length; j++) {
      slope[j] = cuts.get(j).slope;
    }
    return slope;
  }

  /** Computes the residual and the gradient afresh, so that no error carries over. */
  private void refresh() {
    double[] slope = slopes();
    double[] smooth = whitenedResponse.clone();
    for (int j = 0; j < slope.length; j++) {
      Dense.add(smooth, (above[j] < 0 ? 0 : slope[above[j]]) - slope[j], cuts.get(j).whitened);
    }
    System.arraycopy(problem.response(), 0, residual, 0, residual.length);
    for (int k = 0; k < columns.length; k++) {
      columns[k].subtract(segmentOfRow[k], slope, residual);
    }
    problem.intercept().subtract(smooth, residual);
    for (int k = 0; k < columns.length; k++) {
      columns[k].subtreeSums(problem.weight(), residual, gradient[k]);
    }
  }
}
