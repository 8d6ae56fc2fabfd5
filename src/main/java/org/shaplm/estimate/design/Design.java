package org.shaplm.estimate.design;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.Internal;
import org.shaplm.fusion.FusionProblem;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Extent;
import org.shaplm.geometry.Graph;
import org.shaplm.geometry.NeighbourGraph;
import org.shaplm.geometry.Outline;
import org.shaplm.geometry.Points;
import org.shaplm.geometry.Sites;
import org.shaplm.model.FitOptions;
import org.shaplm.model.Observations;
import org.shaplm.spline.Basis;
import org.shaplm.spline.Intercept;

/** The observations as every estimator sees them: placed, ordered by site and standardised. */
@Internal
public final class Design {
  private final FitOptions options;
  private final Function<Observations, Ground> grounds;
  private final boolean dependsOnOrigin;
  private final Journal journal;
  private final Ground ground;
  private final int[] order;
  private final Observations data;
  private final Points sites;
  private final Scale responseScale;
  private final Scale[] covariateScales;
  private final FusionProblem problem;

  public Design(
      Observations input,
      @Nullable Outline outline,
      FitOptions options,
      @Nullable SplineChoice spline,
      boolean dependsOnOrigin) {
    this(
        input,
        rows -> Ground.of(rows.points(), rows.isGeographic(), outline, options, spline),
        options,
        dependsOnOrigin,
        new Journal());
  }

  /** With centred covariates, on a ground that other designs share. */
  public Design(Observations input, Ground ground, FitOptions options) {
    this(input, rows -> ground, options, false, new Journal());
  }

  private Design(
      Observations input,
      Function<Observations, Ground> grounds,
      FitOptions options,
      boolean dependsOnOrigin,
      Journal journal) {
    this.options = options;
    this.grounds = grounds;
    this.dependsOnOrigin = dependsOnOrigin;
    this.journal = journal;
    Identifiability.checkSize(input, options);
    ground = grounds.apply(input);
    Extent extent = ground.extent();
    extent.warnings().forEach(journal::warn);
    journal.lap("mesh");
    Sites distinct = Sites.of(extent.plane().project(input.points()));
    sites = distinct.points();
    order = RowOrder.of(input, distinct);
    data = input.select(order);
    int[] siteOfRow = Arrays.stream(order).map(row -> distinct.siteOfRow()[row]).toArray();
    boolean uncentred = dependsOnOrigin && !options.center();
    Identifiability.checkCovariates(
        data, ground.mesh() == null ? null : places(sites, siteOfRow), uncentred, journal);
    Graph graph = NeighbourGraph.of(sites, extent.domain());

    List<String> names = data.covariateNames();
    Identifiability.checkResponse(data, journal);
    responseScale = Scale.ofResponse(data.response());
    covariateScales = new Scale[names.size()];
    double[][] covariates = new double[names.size()][];
    boolean[] global = new boolean[names.size()];
    for (int k = 0; k < covariates.length; k++) {
      covariateScales[k] = Scale.of(data.covariate(k), options.center() || !dependsOnOrigin);
      covariates[k] = covariateScales[k].apply(data.covariate(k));
      global[k] = !options.allowedKind(names.get(k)).jumps();
    }
    double[] weight = new Scale(0, Scale.mean(data.weights())).apply(data.weights());
    // A weight that rounds to nothing still has to count for something.
    Arrays.setAll(weight, i -> Math.max(weight[i], 1e-9));
    double[] response = responseScale.apply(data.response());
    problem =
        new FusionProblem(response, covariates, global, siteOfRow, graph, Intercept.none(weight));
    journal.lap("graph");
  }

  /**
   * The rows of every so many sites, with the same journal; null if those cannot be fitted, as when
   * a rare indicator is constant on them.
   */
  public @Nullable Design thinned(int stride) {
    int[] rows =
        IntStream.range(0, data.size()).filter(i -> problem.siteOfRow()[i] % stride == 0).toArray();
    List<String> known = journal.warnings();
    try {
      return new Design(data.select(rows), grounds, options, dependsOnOrigin, journal);
    } catch (InputException e) {
      return null;
    } finally {
      // They would repeat those of all the rows, with other counts.
      journal.warnings().stream()
          .filter(warning -> !known.contains(warning))
          .forEach(journal::retract);
    }
  }

  /** What the results cover. It is the extent's domain, unless the outline merely clips. */
  public Domain clip() {
    return ground.clip();
  }

  public FitOptions options() {
    return options;
  }

  public Journal journal() {
    return journal;
  }

  public Extent extent() {
    return ground.extent();
  }

  /** The input row at each place of the canonical order, which all other arrays follow. */
  public int[] order() {
    return order;
  }

  /** In the user's units. */
  public Observations data() {
    return data;
  }

  public Points sites() {
    return sites;
  }

  public Scale responseScale() {
    return responseScale;
  }

  public Scale[] covariateScales() {
    return covariateScales;
  }

  /** Standardised, with weights of mean 1 and no intercept yet. */
  public FusionProblem problem() {
    return problem;
  }

  /** Builds the spline basis at the rows, for the methods that have one. */
  public Basis basis() {
    Basis basis = new Basis(ground.space(options), places());
    journal.lap("spline");
    return basis;
  }

  /** Each row's place in the working plane. */
  public Points places() {
    return places(sites, problem.siteOfRow());
  }

  private static Points places(Points sites, int[] siteOfRow) {
    return new Points(
        Arrays.stream(siteOfRow).mapToDouble(site -> sites.x()[site]).toArray(),
        Arrays.stream(siteOfRow).mapToDouble(site -> sites.y()[site]).toArray());
  }

  /** Puts values of the canonical order back into the input's. */
  public double[] inInputOrder(double[] values) {
    double[] restored = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      restored[order[i]] = values[i];
    }
    return restored;
  }
}
