package org.shaplm.estimate.auto;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.shaplm.estimate.partition.BoundaryStep;
import org.shaplm.estimate.partition.Memberships;
import org.shaplm.estimate.partition.SlopeInterval;

/** The doubt about each site's slopes: their levels, their drifts and the site's clusters. */
final class SiteErrors {
  private final FieldFit fit;
  private final Memberships memberships;
  private final double[] level;
  private final double[] levelVariance;
  private final double[][] driftVariance;
  private final List<Alternative> dropped;

  /** Works out all that the sites share. */
  SiteErrors(BoundaryStep.Result<FieldFit> found, List<Alternative> dropped) {
    this.dropped = dropped;
    fit = found.fit();
    memberships = found.memberships();
    level = fit.slope();
    levelVariance = new double[level.length];
    Arrays.setAll(
        levelVariance,
        c -> fit.posterior().covariance(fit.system().levelColumn(c))[fit.system().levelColumn(c)]);
    driftVariance = DriftErrors.of(fit);
  }

  double certainty(int slope, int site) {
    return memberships.certainty(slope, site);
  }

  /** On the standardised scale, were the site's cluster certain. */
  double variance(int slope, int site) {
    return owed(slope, site) + ofKeptModel(slope, site, fit.partition().label()[slope][site]);
  }

  /**
   * About an estimate, in units of which so many make a standardised one.
   *
   * @param multiplier the half-width of a 95% interval, in standard errors
   */
  SlopeInterval interval(int slope, int site, double estimate, double scale, double multiplier) {
    int own = fit.partition().label()[slope][site];
    double owed = owed(slope, site);
    IntToDoubleFunction error =
        cluster -> scale * Math.sqrt(owed + ofKeptModel(slope, site, cluster));
    return memberships.isSure(slope, site)
        ? SlopeInterval.of(estimate, error.applyAsDouble(own), multiplier)
        : SlopeInterval.of(
            estimate,
            memberships.of(slope, site),
            cluster -> scale * (level[cluster] - level[own]),
            error,
            multiplier);
  }

  /** Given the model that was kept, and the site's cluster. */
  private double ofKeptModel(int slope, int site, int cluster) {
    if (driftVariance[slope].length == 0) {
      return levelVariance[cluster];
    }
    boolean jumps = Terms.clusters(fit.partition(), slope) > 1;
    return (jumps ? AutoConstants.BOTH_INFLATION : AutoConstants.DRIFT_INFLATION)
        * driftVariance[slope][site];
  }

  private double owed(int slope, int site) {
    double sum = 0;
    for (Alternative alternative : dropped) {
      sum += alternative.slope() == slope ? alternative.variance(site) : 0;
    }
    return sum;
  }
}
