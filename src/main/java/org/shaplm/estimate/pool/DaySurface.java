package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.estimate.auto.StiffnessPrior;
import org.shaplm.estimate.auto.UnclusteredFit;
import org.shaplm.estimate.design.Design;
import org.shaplm.estimate.design.Journal;
import org.shaplm.estimate.design.Scale;
import org.shaplm.estimate.fill.LeftOutErrors;
import org.shaplm.field.FieldData;
import org.shaplm.geometry.Extent;
import org.shaplm.geometry.Points;
import org.shaplm.model.FieldParts;
import org.shaplm.model.Observations;
import org.shaplm.model.StationNetwork;
import org.shaplm.spline.Spline;

/**
 * One day's final surface. What the record knows is taken from the response, the daily default fits
 * the rest, and the two are put together again. A day with too few stations for that borrows its
 * slopes, its mean surface and its covariance from the other days, and kriges its own departures.
 */
final class DaySurface {
  private final Knowledge known;
  private final Network network;
  private final DayRows rows;
  private final List<Regions> regions;
  private final DaySlope[] slopes;
  private final Spline climate;
  private final double[] missed;

  /**
   * A surface, and what its fit has to say.
   *
   * @param df the trace of the hat matrix, given what the other days say
   * @param slopeVariance per covariate and site of the network, given its cluster, in the user's
   *     units
   */
  record Result(FieldParts parts, double df, Journal journal, double[][] slopeVariance) {}

  DaySurface(
      Knowledge known, int day, DayRows rows, DaySlope[] slopes, Spline climate, double[] missed) {
    this.missed = missed;
    this.known = known;
    this.rows = rows;
    this.slopes = slopes;
    this.climate = climate;
    network = known.network();
    regions = known.regions().get(known.period()[day]);
  }

  Result fit(StiffnessPrior trends) {
    if (isThin()) {
      return borrowed("Only " + rows.size() + " of the stations reported");
    }
    Design design = design();
    if (design == null) {
      return borrowed("A covariate is constant here, or collinear with others");
    }
    design.journal().retract(Extent.DISTORTED);
    UnclusteredFit own = UnclusteredFit.of(design, priorVariance(design), trends);
    int[] rowOfSite = new int[design.sites().size()];
    for (int i = 0; i < rows.size(); i++) {
      rowOfSite[design.problem().siteOfRow()[i]] = design.order()[i];
    }
    double[] effect = new double[rows.size()];
    double scale = network.responseUnit() / own.parts().responseUnit();
    Arrays.setAll(effect, i -> scale * known.effects().effect()[rows.station()[design.order()[i]]]);
    LeftOutErrors asNew =
        new LeftOutErrors(network.plane(), network.ground().clip(), own.parts(), i -> effect[i]);
    return new Result(
        whole(own.parts(), prior(), rowOfSite, asNew),
        own.df(),
        design.journal(),
        slopeVariance(own.slopeVariance(), rowOfSite));
  }

  /** How stiff its trends come out under a prior; null if the day has no fit of its own. */
  double @Nullable [] stiffness(StiffnessPrior trends) {
    Design design = isThin() ? null : design();
    return design == null ? null : UnclusteredFit.stiffness(design, priorVariance(design), trends);
  }

  private boolean isThin() {
    return rows.size() < PoolConstants.stationsForOwnFit(network.slopes());
  }

  /** Null if the day's covariates cannot be told apart. */
  private @Nullable Design design() {
    try {
      return new Design(observations(remainder(prior())), network.ground(), network.options());
    } catch (InputException e) {
      return null;
    }
  }

  /** The other days' forecast of each overall slope. */
  private double[] prior() {
    return Arrays.stream(slopes).mapToDouble(DaySlope::prior).toArray();
  }

  /** The variance of that, on the design's scale. */
  private double[] priorVariance(Design design) {
    double[] variance = new double[slopes.length];
    for (int k = 0; k < variance.length; k++) {
      double scale =
          network.slopeUnit(k) * design.covariateScales()[k].unit() / design.responseScale().unit();
      variance[k] = slopes[k].priorVariance() * scale * scale;
    }
    return variance;
  }

  /** The standardised response, less the stations' effects and the slopes' known parts. */
  private double[] remainder(double[] overall) {
    double[] left = rows.y().clone();
    for (int i = 0; i < left.length; i++) {
      int site = network.site()[rows.station()[i]];
      left[i] -= known.effects().effect()[rows.station()[i]];
      for (int k = 0; k < slopes.length; k++) {
        int c = regions.get(k).cluster()[site];
        double slope = overall[k] + slopes[k].contrast()[c] + regions.get(k).drift()[site];
        left[i] -= rows.x()[k][i] * slope + slopes[k].offset()[c];
      }
    }
    return left;
  }

  /** In the user's units, with the stations' noise in the weights. */
  private Observations observations(double[] response) {
    Observations data =
        StationKey.observations(
            Arrays.stream(rows.station()).mapToObj(network.keys()::get).toList(),
            network.plane().geographic(),
            Arrays.stream(response).map(y -> rows.level() + network.responseUnit() * y).toArray());
    for (int k = 0; k < slopes.length; k++) {
      Covariate covariate = network.covariates().get(k);
      double centre = rows.centre()[k];
      data =
          data.withCovariate(
              covariate.name(),
              Arrays.stream(rows.x()[k]).map(x -> centre + covariate.unit() * x).toArray());
    }
    double[] weight = new double[rows.size()];
    Arrays.setAll(weight, i -> rows.weight()[i] / noise(i));
    return data.withWeights(weight);
  }

  /** A row's noise, as far as the fit heeds it. */
  private double noise(int row) {
    return PoolConstants.heeded(known.effects().noise()[rows.station()[row]], network.rowsPerDay());
  }

  private Result borrowed(String reason) {
    Journal journal = new Journal();
    journal.warn(
        reason
            + ", so this day borrows its slopes, the shape of its surface and its errors from the"
            + " other days.");
    double[] overall = Arrays.stream(slopes).mapToDouble(DaySlope::overall).toArray();
    double[] left = remainder(overall);
    Points places = network.places(rows.station());
    Arrays.setAll(left, i -> left[i] - climate.value(places.x()[i], places.y()[i]));
    LinearFit fit = DayModel.fit(known, rows, left, List.of(Factor.free(Factor.ones(left.length))));
    RowCovariance.Rows own = fit.errors().rows();
    FieldData data = fit.errors().data(fit.residual());
    int sites = own.space().sites().size();
    List<FieldParts.Term> terms = new ArrayList<>();
    for (int k = 0; k < slopes.length; k++) {
      double unit = network.covariates().get(k).unit();
      terms.add(flat(rows.centre()[k], unit, sites, slopes[k].overallVariance()));
    }
    terms.add(flat(0, 1, sites, fit.covariance(0)[0]));
    double[] noise = new double[sites];
    Arrays.fill(noise, fit.errors().covariance().noise() * Scale.mean(own.share()));
    double unit = network.responseUnit();
    FieldParts parts =
        new FieldParts(
            own.space().sites(),
            Splines.raised(Splines.plus(null, unit, climate), rows.level() + unit * fit.mean(0)),
            terms,
            data,
            new FieldParts.Errors(
                Factor.ones(sites), noise, Factor.ones(sites), 0, PoolConstants.BORROWED_DF),
            unit,
            own.barred(),
            Boolean.FALSE.equals(network.options().barrier()));
    int[] rowOfSite = new int[sites];
    double df = 0;
    for (int i = 0; i < rows.size(); i++) {
      rowOfSite[own.siteOfRow()[i]] = i;
      df += 1 - Math.min(1, data.rows().noise()[i] * fit.errors().factor().precision(i));
    }
    journal.tune("noise_sd", unit * Math.sqrt(fit.errors().covariance().noise()));
    journal.tune("barrier", own.barred() ? 1 : 0);
    double[][] variance = new double[slopes.length][sites];
    for (int k = 0; k < slopes.length; k++) {
      Arrays.fill(
          variance[k], network.slopeUnit(k) * network.slopeUnit(k) * slopes[k].overallVariance());
    }
    return new Result(
        whole(parts, overall, rowOfSite, null),
        Math.max(1, df),
        journal,
        slopeVariance(variance, rowOfSite));
  }

  /**
   * Adds the doubt about what the record knows to that of the day's own fit, which is given at the
   * day's sites.
   */
  private double[][] slopeVariance(double[][] own, int[] rowOfSite) {
    double[][] variance = new double[slopes.length][network.sites().size()];
    for (int k = 0; k < slopes.length; k++) {
      Arrays.fill(variance[k], Scale.mean(own[k]));
      for (int site = 0; site < rowOfSite.length; site++) {
        variance[k][network.site()[rows.station()[rowOfSite[site]]]] = own[k][site];
      }
      Regions lasting = regions.get(k);
      double unit = network.slopeUnit(k);
      for (int site = 0; site < variance[k].length; site++) {
        variance[k][site] +=
            unit
                * unit
                * lasting
                    .errors()
                    .withDays(
                        lasting.errors().site()[site],
                        slopes[k].contrastVariance()[lasting.cluster()[site]]);
      }
    }
    return variance;
  }

  private static FieldParts.Term flat(double centre, double unit, int sites, double variance) {
    int[] cluster = new int[sites];
    Arrays.fill(cluster, 1);
    return new FieldParts.Term(
        centre, unit, cluster, new double[1], new double[1], new double[] {variance}, null, 0);
  }

  /**
   * Adds back to a fit of the {@link #remainder} all that was taken from it.
   *
   * @param asNew the day's errors if no station's effect were known, where it has the rows to tell
   */
  private FieldParts whole(
      FieldParts part, double[] overall, int[] rowOfSite, @Nullable LeftOutErrors asNew) {
    Spline intercept = part.spline();
    List<FieldParts.Term> terms = new ArrayList<>();
    for (int k = 0; k < slopes.length; k++) {
      FieldParts.Term own = part.terms().get(k);
      terms.add(term(k, own, overall[k], part.responseUnit()));
      Spline drift = regions.get(k).spline();
      if (drift != null) {
        // The surface turns a trend about the term's own centre, and ours turned about the day's.
        double moved = own.centre() - rows.centre()[k];
        intercept = Splines.plus(intercept, moved * network.slopeUnit(k), drift);
      }
    }
    FieldParts.Term last = part.terms().get(slopes.length);
    int[] one = new int[network.sites().size()];
    Arrays.fill(one, 1);
    terms.add(
        new FieldParts.Term(0, 1, one, last.level(), last.offset(), last.variance(), null, 0));
    FieldParts.Errors errors = part.errors();
    double meanNoise = IntStream.range(0, rows.size()).mapToDouble(this::noise).sum() / rows.size();
    // A new station is taken to be about as noisy as those around it, the faulty ones apart.
    double[] noise = errors.noise().clone();
    double most = PoolConstants.KNEE;
    Arrays.setAll(noise, site -> noise[site] * Math.min(most, noise(rowOfSite[site])) / meanNoise);
    // Effects have heavy tails, as on a summit, so their mean square leaves the intervals too
    // narrow.
    double missing = asNew == null ? 0 : asNew.missingVariance(Scale.mean(noise));
    return new FieldParts(
        part.sites(),
        intercept,
        terms,
        part.data(),
        new FieldParts.Errors(
            errors.amplitude(), noise, errors.spread(), errors.tilt(), errors.degreesOfFreedom()),
        part.responseUnit(),
        part.barrier(),
        part.clipOnly(),
        stations(
            Scale.mean(errors.noise())
                / Arrays.stream(rows.station())
                    .mapToDouble(s -> known.effects().noise()[s])
                    .average()
                    .orElse(1),
            part.responseUnit() * part.responseUnit() * missing));
  }

  private FieldParts.Term term(int k, FieldParts.Term own, double overall, double responseUnit) {
    Regions lasting = regions.get(k);
    double unit = network.slopeUnit(k);
    double scale = unit * own.unit() / responseUnit;
    double[] level = new double[lasting.count()];
    double[] offset = new double[level.length];
    double[] variance = new double[level.length];
    for (int c = 0; c < level.length; c++) {
      double slope = unit * (overall + slopes[k].contrast()[c]);
      level[c] = own.level()[0] + slope;
      offset[c] =
          own.offset()[0]
              + network.responseUnit() * slopes[k].offset()[c]
              - rows.centre()[k] * slope;
      variance[c] =
          own.variance()[0]
              + scale
                  * scale
                  * lasting
                      .errors()
                      .withDays(lasting.errors().cluster()[c], slopes[k].contrastVariance()[c]);
    }
    Spline drift = lasting.spline();
    return new FieldParts.Term(
        own.centre(),
        own.unit(),
        Arrays.stream(lasting.cluster()).map(c -> c + 1).toArray(),
        level,
        offset,
        variance,
        drift == null ? own.trend() : Splines.plus(own.trend(), unit, drift),
        0);
  }

  /**
   * What the day knows of each station.
   *
   * @param noise the variance that the median station has on this day
   * @param least of an unknown station's effect, in the user's units
   */
  private StationNetwork stations(double noise, double least) {
    StationEffects effects = known.effects();
    double unit = network.responseUnit();
    int[] order = network.byId();
    double[] absent = missed.clone();
    Arrays.stream(rows.station()).forEach(s -> absent[s] = 0);
    return new StationNetwork(
        network.sites(),
        Arrays.stream(order).mapToObj(s -> network.keys().get(s).id()).toList(),
        Arrays.stream(order).map(s -> network.site()[s]).toArray(),
        Arrays.stream(order).mapToDouble(s -> unit * (effects.effect()[s] + absent[s])).toArray(),
        Arrays.stream(order).mapToDouble(s -> unit * Math.sqrt(effects.doubt()[s])).toArray(),
        Arrays.stream(order).mapToDouble(s -> noise * effects.noise()[s]).toArray(),
        Math.max(least, unit * unit * effects.unknown()));
  }
}
