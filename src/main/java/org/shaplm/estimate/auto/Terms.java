package org.shaplm.estimate.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.Scale;
import org.shaplm.field.FieldRows;
import org.shaplm.field.SiteSpace;
import org.shaplm.field.Stretch;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.Partition;
import org.shaplm.geometry.Graph;
import org.shaplm.model.CoefficientKind;
import org.shaplm.model.FieldParts;
import org.shaplm.model.FitOptions;

/**
 * The standardised problem with the intercept as one more term, the last, whose covariate is 1.
 *
 * @param problem has no smooth intercept
 * @param allowed the most that each term may do. A slope that may only drift always does.
 * @param spread a robust variance of the response, against which priors are set
 * @param spacing the typical distance between sites
 * @param levelVariance per term, the prior variance of its clusters' common level
 * @param stiffness the prior of the trends
 */
record Terms(
    FusionProblem problem,
    List<CoefficientKind> allowed,
    Trend trend,
    SiteSpace space,
    int[] firstRow,
    double spread,
    double spacing,
    double[] levelVariance,
    StiffnessPrior stiffness) {

  static Terms of(Design design) {
    FusionProblem plain = design.problem();
    FitOptions options = design.options();
    int p = plain.covariateCount();
    List<CoefficientKind> allowed = new ArrayList<>();
    design.data().covariateNames().forEach(name -> allowed.add(options.allowedKind(name)));
    boolean searched =
        p == 0
            || allowed.stream().anyMatch(CoefficientKind::jumps)
            || options.clusteredCovariates().contains(FitOptions.INTERCEPT);
    allowed.add(
        CoefficientKind.of(
            true, searched && !options.smoothCovariates().contains(FitOptions.INTERCEPT)));

    double[][] covariates = Arrays.copyOf(plain.covariates(), p + 1);
    covariates[p] = new double[plain.rows()];
    Arrays.fill(covariates[p], 1);
    boolean[] whole = new boolean[p + 1];
    for (int k = 0; k <= p; k++) {
      whole[k] = !allowed.get(k).jumps();
    }
    FusionProblem problem =
        new FusionProblem(
            plain.response(),
            covariates,
            whole,
            plain.siteOfRow(),
            plain.graph(),
            plain.intercept());
    // From the 10th to the 90th percentile a normal spans 2.56 standard deviations.
    double deviation = Scale.centralSpread(plain.response()) / 2.56;
    SiteSpace space = new SiteSpace(design.extent().plane(), design.sites(), Stretch.NONE);
    return new Terms(
        problem,
        List.copyOf(allowed),
        Trend.of(design),
        space,
        FieldRows.firstRows(plain.siteOfRow()),
        deviation > 0 ? deviation * deviation : 1,
        space.spacing(),
        DoubleStream.generate(() -> AutoConstants.FLAT_VARIANCE).limit(p + 1L).toArray(),
        StiffnessPrior.vague(p));
  }

  /** For slopes and trends of which something is known beforehand. */
  Terms withPriors(double[] variance, StiffnessPrior trends) {
    double[] all = levelVariance.clone();
    Arrays.setAll(all, k -> k < variance.length ? Math.min(all[k], variance[k]) : all[k]);
    return new Terms(problem, allowed, trend, space, firstRow, spread, spacing, all, trends);
  }

  /** The intercept's term, which is also the number of slopes. */
  int intercept() {
    return problem.covariateCount() - 1;
  }

  int rows() {
    return problem.rows();
  }

  Graph graph() {
    return problem.graph();
  }

  double[] covariate(int term) {
    return problem.covariates()[term];
  }

  /** In the order of {@link FieldParts}. */
  double[][] carriers(double[] amplitude) {
    double[][] carriers = new double[FieldParts.FIRST_COVARIATE + intercept()][];
    carriers[FieldParts.AMPLITUDE] = amplitude;
    carriers[FieldParts.ONES] = covariate(intercept());
    System.arraycopy(problem.covariates(), 0, carriers, FieldParts.FIRST_COVARIATE, intercept());
    return carriers;
  }

  Partition whole() {
    return Partition.whole(graph(), intercept() + 1);
  }

  /** With one cluster for a term. */
  Partition without(Partition partition, int term) {
    int[][] labels = partition.label().clone();
    labels[term] = new int[graph().size()];
    return Partition.of(graph(), labels);
  }

  static int clusters(Partition partition, int term) {
    return partition.first()[term + 1] - partition.first()[term];
  }
}
