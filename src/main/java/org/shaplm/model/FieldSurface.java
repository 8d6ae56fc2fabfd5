package org.shaplm.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.field.Field;
import org.shaplm.field.Kriged;
import org.shaplm.field.Kriging;
import org.shaplm.field.SiteSpace;
import org.shaplm.geometry.Domain;
import org.shaplm.geometry.Plane;
import org.shaplm.geometry.Points;
import org.shaplm.spline.Spline;
import org.shaplm.spline.SplineStack;

/**
 * The auto preset's coefficients: the levels of the nearest site's clusters, plus kriged fields.
 * The predictors differ only in the intercept between sites of different clusters. It is a {@link
 * ClusterSurface} because release 1.0's default was one, and programs cast to it.
 *
 * @since 1.1
 */
@Internal
public final class FieldSurface extends ClusterSurface {
  private static final long serialVersionUID = 1L;

  private final Plane plane;
  private final Domain domain;
  private final FieldParts parts;
  private final transient Kriging kriging;
  private final transient ClusterDoubt doubt;

  /** Each slope's trend, and then the intercept's. */
  private final transient SplineStack splines;

  private final transient double multiplier;

  public FieldSurface(Plane plane, Domain domain, FieldParts given) {
    this(plane, domain, given.copy(), null);
  }

  private FieldSurface(Plane plane, Domain domain, FieldParts parts, @Nullable Kriging shared) {
    this.plane = plane;
    this.domain = domain;
    this.parts = parts;
    FieldParts.Errors errors = parts.errors();
    kriging =
        shared != null
            ? shared
            : new Kriging(
                new SiteSpace(plane, parts.sites(), parts.data().stretch()),
                parts.data(),
                new double[][] {errors.amplitude(), errors.noise(), errors.spread()},
                parts.barrier() ? domain : null);
    doubt = new ClusterDoubt(parts, domain);
    List<@Nullable Spline> trends = new ArrayList<>();
    parts.terms().forEach(term -> trends.add(term.trend()));
    trends.set(trends.size() - 1, parts.spline());
    splines = new SplineStack(trends);
    multiplier = Intervals.multiplier(errors.degreesOfFreedom());
  }

  /** A copy. */
  public FieldParts parts() {
    return parts.copy();
  }

  /** The same slopes, with so much of each covariate's drift counted as its level. */
  public FieldSurface withMeanDrifts(double[] mean) {
    List<FieldParts.Term> terms = new ArrayList<>(parts.terms());
    for (int k = 0; k < mean.length; k++) {
      FieldParts.Term t = terms.get(k);
      terms.set(
          k,
          new FieldParts.Term(
              t.centre(),
              t.unit(),
              t.cluster(),
              t.level(),
              t.offset(),
              t.variance(),
              t.trend(),
              mean[k]));
    }
    FieldParts p = parts;
    return new FieldSurface(
        plane,
        domain,
        new FieldParts(
            p.sites(),
            p.spline(),
            terms,
            p.data(),
            p.errors(),
            p.responseUnit(),
            p.barrier(),
            p.clipOnly(),
            p.network()),
        kriging);
  }

  /**
   * The same surface of a daily fit, with so many times a new reading's noise and then its whole
   * variance.
   */
  public FieldSurface withErrorsTimes(double ofNoise, double ofWhole) {
    FieldParts p = parts;
    FieldParts.Errors e = p.errors();
    double[] noise = Arrays.stream(e.noise()).map(variance -> ofNoise * variance).toArray();
    double[] spread = Arrays.stream(e.spread()).map(factor -> ofWhole * factor).toArray();
    FieldParts.Errors errors =
        new FieldParts.Errors(e.amplitude(), noise, spread, e.tilt(), e.degreesOfFreedom());
    return new FieldSurface(
        plane,
        domain,
        new FieldParts(
            p.sites(),
            p.spline(),
            p.terms(),
            p.data(),
            errors,
            p.responseUnit(),
            p.barrier(),
            p.clipOnly()),
        null);
  }

  @Override
  public Points sites() {
    return parts.clusterSites().copy();
  }

  @Override
  public int[][] cluster() {
    return parts.terms().stream()
        .limit(parts.terms().size() - 1L)
        .map(term -> term.cluster().clone())
        .toArray(int[][]::new);
  }

  /** The coefficients at the sites, drift included. They are kriged afresh at each call. */
  @Override
  public Layer clustered() {
    Points sites = parts.clusterSites();
    double[] offset = new double[sites.size()];
    double[][] beta = new double[parts.terms().size() - 1][offset.length];
    for (int site = 0; site < offset.length; site++) {
      LocalCoefficients local = at(sites.x()[site], sites.y()[site], domain, Predictor.CLUSTERED);
      offset[site] = local.intercept() - parts.spline().value(sites.x()[site], sites.y()[site]);
      for (int k = 0; k < beta.length; k++) {
        beta[k][site] = local.beta()[k];
      }
    }
    return new Layer(parts.spline(), offset, beta);
  }

  @Override
  public Layer blended() {
    return clustered();
  }

  /** For each covariate. */
  public List<CoefficientKind> kinds() {
    List<CoefficientKind> kinds = new ArrayList<>();
    for (FieldParts.Term term : parts.terms().subList(0, parts.terms().size() - 1)) {
      int carrier = FieldParts.FIRST_COVARIATE + kinds.size();
      boolean drifts = parts.data().fields().stream().anyMatch(field -> field.carrier() == carrier);
      kinds.add(CoefficientKind.of(drifts || term.trend() != null, term.level().length > 1));
    }
    return List.copyOf(kinds);
  }

  @Override
  public LocalCoefficients at(double u, double v, Domain unused, Predictor predictor) {
    ClusterDoubt.Around around = doubt.around(u, v);
    Kriged kriged = kriging.at(u, v, null);
    return coefficients(u, v, around.site(), hedge(around, predictor), kriged);
  }

  @Override
  public Prediction predict(
      double u, double v, Domain unused, Predictor predictor, double[] covariates) {
    return predict(u, v, predictor, covariates, -1);
  }

  @Override
  public Prediction predictAtStation(
      String id, double u, double v, Domain unused, Predictor predictor, double[] covariates) {
    StationNetwork network = parts.network();
    return predict(u, v, predictor, covariates, network == null ? -1 : network.find(id, u, v));
  }

  /** The station is one of the network's, or negative for any other. */
  private Prediction predict(
      double u, double v, Predictor predictor, double[] covariates, int station) {
    int p = parts.terms().size() - 1;
    if (covariates.length != p) {
      throw new IllegalArgumentException(
          "The model has " + p + " covariates, not " + covariates.length);
    }
    double[] carriers = new double[FieldParts.FIRST_COVARIATE + p];
    Kriging.Place place = kriging.place(u, v);
    carriers[FieldParts.AMPLITUDE] = place.average(0);
    carriers[FieldParts.ONES] = 1;
    for (int k = 0; k < p; k++) {
      FieldParts.Term term = parts.terms().get(k);
      carriers[FieldParts.FIRST_COVARIATE + k] = (covariates[k] - term.centre()) / term.unit();
    }
    ClusterDoubt.Around around = doubt.around(u, v);
    double hedge = hedge(around, predictor);
    Kriged kriged = place.kriged(carriers);
    LocalCoefficients at = coefficients(u, v, around.site(), hedge, kriged);
    StationNetwork network = parts.network();
    double beside = network == null ? 0 : network.variance();
    double noise = kriged.local(1);
    if (network != null && station >= 0) {
      at = at.raised(network.effect()[station]);
      beside = network.error()[station] * network.error()[station];
      noise = network.noise()[station];
    }
    beside += doubt.variance(around, covariates, hedge);
    double variance =
        kriged.local(2) * (kriged.variance() + noise) + meanVariance(around.site(), kriged);
    double unit = parts.responseUnit();
    double error = Math.sqrt(unit * unit * variance + beside);
    double value = at.predict(covariates);
    return new Prediction(value, error, value - multiplier * error, value + multiplier * error, at);
  }

  private double hedge(ClusterDoubt.Around around, Predictor predictor) {
    return predictor == Predictor.BLENDED ? doubt.hedge(around) : 0;
  }

  private LocalCoefficients coefficients(
      double u, double v, int site, double hedge, Kriged kriged) {
    int p = parts.terms().size() - 1;
    double amplitude = kriged.local(0);
    double[] broad = splines.at(u, v);
    double intercept = broad[p] + hedge;
    double[] drift = new double[p];
    List<Field> fields = parts.data().fields();
    for (int f = 0; f < fields.size(); f++) {
      Field field = fields.get(f);
      double value = parts.responseUnit() * kriged.mean(f);
      int k = field.carrier() - FieldParts.FIRST_COVARIATE;
      if (k < 0) {
        intercept += (field.carrier() == FieldParts.AMPLITUDE ? amplitude : 1) * value;
      } else {
        FieldParts.Term term = parts.terms().get(k);
        drift[k] += value / term.unit();
        intercept -= (term.centre() / term.unit() + field.pivot()) * value;
      }
    }
    double[] beta = new double[p];
    int[] cluster = new int[p];
    for (int k = 0; k < p; k++) {
      FieldParts.Term term = parts.terms().get(k);
      drift[k] += broad[k];
      intercept -= term.centre() * broad[k];
      cluster[k] = term.cluster()[site];
      intercept += term.offset()[cluster[k] - 1];
      beta[k] = term.level()[cluster[k] - 1] + drift[k];
      drift[k] -= term.meanDrift();
    }
    FieldParts.Term own = parts.terms().get(p);
    intercept += own.offset()[own.cluster()[site] - 1];
    return new LocalCoefficients(intercept, beta, cluster, drift, own.cluster()[site]);
  }

  /** What the levels' and the trend's errors add, where kriging does not make up for them. */
  private double meanVariance(int site, Kriged kriged) {
    int p = parts.terms().size() - 1;
    double variance = 0;
    for (int k = 0; k <= p; k++) {
      FieldParts.Term term = parts.terms().get(k);
      double left = kriged.unmatched(k < p ? FieldParts.FIRST_COVARIATE + k : FieldParts.ONES);
      variance += left * left * term.variance()[term.cluster()[site] - 1];
    }
    for (int axis = 0; axis < 2; axis++) {
      double left = kriged.unmatched(FieldParts.FIRST_COVARIATE + p + axis);
      variance += left * left * parts.errors().tilt();
    }
    return variance;
  }

  private Object readResolve() {
    return new FieldSurface(plane, domain, parts, null);
  }
}
