package org.shaplm.estimate.auto;

import static org.shaplm.estimate.auto.AutoConstants.DRIFT_CENTRE;
import static org.shaplm.estimate.auto.AutoConstants.DRIFT_RANGE;
import static org.shaplm.estimate.auto.AutoConstants.FIELD_CENTRE;
import static org.shaplm.estimate.auto.AutoConstants.LEAST_VARIANCE;
import static org.shaplm.estimate.auto.AutoConstants.LONGEST_RANGE;
import static org.shaplm.estimate.auto.AutoConstants.LONGEST_SHORT_RANGE;
import static org.shaplm.estimate.auto.AutoConstants.LONG_RANGE;
import static org.shaplm.estimate.auto.AutoConstants.NOISE_CENTRE;
import static org.shaplm.estimate.auto.AutoConstants.NOISE_SPREAD;
import static org.shaplm.estimate.auto.AutoConstants.PIVOT_SPREAD;
import static org.shaplm.estimate.auto.AutoConstants.RANGE_SPREAD;
import static org.shaplm.estimate.auto.AutoConstants.ROWS_FOR_DETAIL;
import static org.shaplm.estimate.auto.AutoConstants.SHORT_RANGE_SPACINGS;
import static org.shaplm.estimate.auto.AutoConstants.VARIANCE_SPREAD;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.shaplm.field.Covariance;
import org.shaplm.field.Field;
import org.shaplm.field.Matern;
import org.shaplm.field.Prior;
import org.shaplm.model.FieldParts;

/** The weak priors on a model's parameters, set against the response's spread and the spacing. */
record FieldPriors(Terms terms) {
  private static final double MOST_VARIANCE = 1e3;

  double leastVariance() {
    return LEAST_VARIANCE * terms.spread();
  }

  double shortRange() {
    return Math.min(LONGEST_SHORT_RANGE, SHORT_RANGE_SPACINGS * terms.spacing());
  }

  /** The prior's centre for a term's trend. */
  double stiffness(int term) {
    return usualStiffness() * StrictMath.exp(terms.stiffness().centre()[term]);
  }

  /** At which a trend's broadest curved shape has a tenth of the response's deviation. */
  double usualStiffness() {
    return 100 / (terms.spread() * terms.trend().leastRoughness());
  }

  /** The most variance that the long field may have beside a smooth short one. */
  double mostBesideSmooth() {
    boolean image = terms.rows() >= AutoConstants.ROWS_FOR_IMAGE;
    return (image ? AutoConstants.IMAGE_LONG_VARIANCE : MOST_VARIANCE) * terms.spread();
  }

  private static boolean hasSmoothShortField(Covariance covariance) {
    return covariance.fields().get(0).shape() == Matern.SMOOTH;
  }

  /** For the noise, and then each field's variance, range and pivot. */
  List<Prior> of(Covariance covariance, Set<Integer> held) {
    double spread = terms.spread();
    double most = MOST_VARIANCE * spread;
    List<Prior> priors = new ArrayList<>();
    priors.add(Prior.onLog(NOISE_CENTRE * spread, NOISE_SPREAD, leastVariance(), most));
    for (Field field : covariance.fields()) {
      if (held.contains(field.carrier())) {
        priors.addAll(Collections.nCopies(3, Prior.FIXED));
        continue;
      }
      boolean slope = field.carrier() >= FieldParts.FIRST_COVARIATE;
      double range =
          slope ? DRIFT_RANGE : field.carrier() == FieldParts.AMPLITUDE ? shortRange() : LONG_RANGE;
      // A slope that changed from one site to the next would be noise, and no drift.
      double shortest = Math.min(range, (slope ? 2 : 0.5) * terms.spacing());
      priors.add(
          Prior.onLog(
              (slope ? DRIFT_CENTRE : FIELD_CENTRE) * spread,
              VARIANCE_SPREAD,
              leastVariance() / 100,
              field.carrier() == FieldParts.ONES && hasSmoothShortField(covariance)
                  ? mostBesideSmooth()
                  : most));
      priors.add(Prior.onLog(range, RANGE_SPREAD, shortest, LONGEST_RANGE));
      priors.add(
          slope && terms.rows() >= ROWS_FOR_DETAIL
              ? new Prior(0, PIVOT_SPREAD, -20, 20)
              : Prior.FIXED);
    }
    return priors;
  }
}
