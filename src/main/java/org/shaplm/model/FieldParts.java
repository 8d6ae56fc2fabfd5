package org.shaplm.model;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.Internal;
import org.shaplm.field.FieldData;
import org.shaplm.geometry.Points;
import org.shaplm.spline.Spline;

/**
 * What a {@link FieldSurface} is made of, and a model file holds.
 *
 * @param sites the distinct sites in the working plane, along their Hilbert curve
 * @param spline the broad part of the intercept, in the user's units
 * @param terms one for each covariate, and last the intercept's
 * @param data the fields and their rows. The carriers are the short-range field's amplitude, 1, and
 *     then the standardised covariates.
 * @param responseUnit the user's units for each standardised one
 * @param barrier whether the domain's holes and bays stop the fields
 * @param clipOnly whether the clusters, too, take no notice of the domain
 * @param network only where days were pooled
 */
@Internal
public record FieldParts(
    Points sites,
    Spline spline,
    List<Term> terms,
    FieldData data,
    Errors errors,
    double responseUnit,
    boolean barrier,
    boolean clipOnly,
    @Nullable StationNetwork network)
    implements Serializable {
  public static final int AMPLITUDE = 0;
  public static final int ONES = 1;
  public static final int FIRST_COVARIATE = 2;

  /**
   * One coefficient's clusters.
   *
   * @param centre with {@code unit}, standardises the covariate
   * @param cluster for each of the {@link #clusterSites}, counted from 1
   * @param level per cluster, the slope in the user's units, drift apart
   * @param offset per cluster, what it adds to the intercept
   * @param variance per cluster, of the standardised level and trend
   * @param trend the broad part of the slope's drift, in the user's units, if it drifts
   * @param meanDrift the drift's mean over the sites, which is reported as part of the level
   */
  @Internal
  public record Term(
      double centre,
      double unit,
      int[] cluster,
      double[] level,
      double[] offset,
      double[] variance,
      @Nullable Spline trend,
      double meanDrift)
      implements Serializable {
    Term copy() {
      return new Term(
          centre,
          unit,
          cluster.clone(),
          level.clone(),
          offset.clone(),
          variance.clone(),
          trend,
          meanDrift);
    }
  }

  /**
   * What a prediction's error needs besides the fields, on the standardised scale.
   *
   * @param amplitude per site, of the short-range field
   * @param noise per site, the variance of a new reading
   * @param spread per site, the factor by which left-out errors exceed the model's variance
   * @param tilt the variance of the trend's gradient
   */
  @Internal
  public record Errors(
      double[] amplitude, double[] noise, double[] spread, double tilt, double degreesOfFreedom)
      implements Serializable {
    Errors copy() {
      return new Errors(amplitude.clone(), noise.clone(), spread.clone(), tilt, degreesOfFreedom);
    }
  }

  public FieldParts {
    terms = List.copyOf(terms);
  }

  /** Of a day that was fitted on its own. */
  public FieldParts(
      Points sites,
      Spline spline,
      List<Term> terms,
      FieldData data,
      Errors errors,
      double responseUnit,
      boolean barrier,
      boolean clipOnly) {
    this(sites, spline, terms, data, errors, responseUnit, barrier, clipOnly, null);
  }

  /** The sites whose clusters the terms give. */
  public Points clusterSites() {
    return network == null ? sites : network.sites();
  }

  /** One that shares no array with this. */
  FieldParts copy() {
    return new FieldParts(
        sites.copy(),
        spline,
        terms.stream().map(Term::copy).toList(),
        data.copy(),
        errors.copy(),
        responseUnit,
        barrier,
        clipOnly,
        network == null ? null : network.copy());
  }
}
