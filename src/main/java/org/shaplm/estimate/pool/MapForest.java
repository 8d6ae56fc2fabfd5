package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.shaplm.estimate.TrialRunner;
import org.shaplm.estimate.design.RhoSearch;
import org.shaplm.estimate.design.Scale;
import org.shaplm.estimate.forest.Forest;
import org.shaplm.estimate.forest.LightTrial;
import org.shaplm.fusion.Criterion;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.fusion.GreedyCuts;
import org.shaplm.fusion.LassoPath;
import org.shaplm.fusion.TreeLasso;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.Points;
import org.shaplm.linalg.Dense;
import org.shaplm.model.FitOptions;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Intercept;
import org.shaplm.spline.Smoother;

/** The forest's part: light trials and the adaptive fit, which propose too many clusters. */
final class MapForest {
  /** Cuts in each round of trials, over the root of the sites. */
  private static final List<Double> CUTS = List.of(1.5, 1.0);

  /** These three are the daily default's, for the same reasons. */
  private static final int ROWS_PER_CUT = 5;

  private static final double RIDGE = 1;
  private static final double GUIDE_FLOOR = 0.1;

  private static final double FAINT = 1e-6;

  private record Shared(FusionProblem problem, GreedyCuts.Start overall) implements Serializable {}

  private MapForest() {}

  /**
   * For each site a slope of the rows' load, from a fit of one map that says which rows are
   * outliers.
   */
  static double[][] slopes(Network network, MapFit smooth, double[] load, TrialRunner runner) {
    FusionProblem problem = problem(network, smooth, load);
    Graph graph = network.graph();
    FitOptions options = network.options();
    Shared shared = new Shared(problem, GreedyCuts.Start.of(problem));
    double[][] average = new double[0][];
    int cuts = 0;
    try (TrialRunner.Session<Shared> session = runner.open(shared)) {
      for (int round = 0; round < CUTS.size(); round++) {
        int rows = smooth.map(0).stations().length;
        cuts = (int) Math.min(CUTS.get(round) * Math.sqrt(rows), (double) rows / ROWS_PER_CUT);
        LightTrial trial = new LightTrial(options.seed(), round, cuts, RIDGE, average, GUIDE_FLOOR);
        average =
            Forest.average(
                session.run(
                    (own, index) -> trial.fit(own.problem(), own.overall(), index),
                    Math.max(1, options.trees())));
      }
    }
    double[] target = problem.response().clone();
    Dense.add(target, -1, problem.partialResidual(average));
    Dense.add(target, 1, problem.residual(average));
    FusionProblem given = problem.withResponse(target).with(Intercept.none(problem.weight()));
    TreeLasso solver = Forest.Penalty.adaptive(graph, average).solver(given);
    return LassoPath.of(given, solver, Criterion.AIC, null, cuts).beta();
  }

  /** The lasso needs a row at every site, so a station that is not on the map gets a faint one. */
  private static FusionProblem problem(Network network, MapFit smooth, double[] given) {
    SlopeMap map = smooth.map(0);
    LinearFit fit = smooth.fits().get(0);
    double[] noise = fit.errors().data(map.response()).rows().noise();
    double typical = Scale.median(noise);
    double[] response = new double[network.size()];
    double[] load = Factor.ones(response.length);
    double[] weight = new double[response.length];
    Arrays.fill(weight, FAINT);
    for (int i = 0; i < noise.length; i++) {
      response[map.stations()[i]] = fit.residual()[i];
      load[map.stations()[i]] = given[i];
      weight[map.stations()[i]] = typical / noise[i];
    }
    Intercept intercept = Intercept.none(weight);
    if (Arrays.stream(given).anyMatch(value -> value != 1)) {
      // A flexible intercept would swallow blurred jumps.
      double df = Math.min(noise.length / 10.0, Math.sqrt(noise.length / 7.0));
      double rho = RhoSearch.rhoFor(df, network.ground().extent().domain().area());
      Points places = network.places(IntStream.range(0, response.length).toArray());
      intercept =
          new Smoother(new Basis(network.ground().space(network.options()), places), weight, rho);
    }
    return new FusionProblem(
        response,
        new double[][] {load},
        new boolean[1],
        network.site(),
        network.graph(),
        intercept);
  }
}
