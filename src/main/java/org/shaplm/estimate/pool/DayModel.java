package org.shaplm.estimate.pool;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.shaplm.model.FieldParts;

/**
 * A quick fit of one day, for the passes: two fields for the intercept, and a slope and an offset
 * for each known cluster. No slope drifts, so what one region has of its own stays in the residual.
 *
 * @param fit its factors are the constant, and then each covariate's slopes, each followed by its
 *     offsets if it has several clusters
 * @param pull {@code Q r}
 * @param beyond the same for what is left of r beyond the stations' climate
 */
record DayModel(DayRows rows, LinearFit fit, double[] pull, double[] beyond) {
  static DayModel of(Knowledge known, int day, DayRows rows) {
    int[] site = known.network().site();
    double[] response = rows.y().clone();
    Arrays.setAll(response, i -> response[i] - known.effects().effect()[rows.station()[i]]);
    double[] ones = Factor.ones(rows.size());
    List<Factor> factors = new ArrayList<>(List.of(Factor.free(ones)));
    for (int k = 0; k < rows.x().length; k++) {
      double[] x = rows.x()[k];
      if (known.regions().isEmpty()) {
        factors.add(Factor.free(x));
        continue;
      }
      Regions regions = known.regions().get(known.period()[day]).get(k);
      Arrays.setAll(response, i -> response[i] - x[i] * regions.drift()[site[rows.station()[i]]]);
      int[] level = Arrays.stream(rows.station()).map(s -> regions.cluster()[site[s]]).toArray();
      factors.add(new Factor(level, regions.count(), x, PoolConstants.FREE_VARIANCE));
      if (regions.count() > 1) {
        factors.add(new Factor(level, regions.count(), ones, PoolConstants.FREE_VARIANCE));
      }
    }
    LinearFit fit = fit(known, rows, response, factors);
    double[] left = fit.residual().clone();
    Arrays.setAll(left, i -> left[i] - known.effects().climate()[rows.station()[i]]);
    return new DayModel(rows, fit, fit.errors().pull(fit.residual()), fit.errors().pull(left));
  }

  /** Learns the day's covariance beside this mean, if it has the rows for that. */
  static LinearFit fit(Knowledge known, DayRows rows, double[] response, List<Factor> factors) {
    int n = rows.size();
    double[][] carriers = new double[FieldParts.FIRST_COVARIATE + rows.x().length][];
    Arrays.fill(carriers, Factor.ones(n));
    System.arraycopy(rows.x(), 0, carriers, FieldParts.FIRST_COVARIATE, rows.x().length);
    double[] share = new double[n];
    Arrays.setAll(share, i -> known.effects().noise()[rows.station()[i]] / rows.weight()[i]);
    RowCovariance errors =
        new RowCovariance(
            RowCovariance.Rows.of(known.network(), rows.station(), carriers, share, new double[n]),
            known.priors().typical(),
            RowCovariance.gross(response));
    LinearFit fit = new LinearFit(errors, response, factors);
    return n < PoolConstants.leastStations(rows.x().length)
        ? fit
        : fit.withOutliers()
            .learnt(known.priors().priors(), PoolConstants.DAY_STEPS)
            .withOutliers();
  }

  double precision(int row) {
    return fit.errors().factor().precision(row);
  }
}
